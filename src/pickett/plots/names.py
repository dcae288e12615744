"""The files that are drawn, for the workflow to name without loading matplotlib."""

FORMATS = ("png", "pdf")
STUDY_FIGURES = ("histories", "initial-forces", "final-forces", "shares", "ensemble")
