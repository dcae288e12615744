"""The studies in config/studies/ that the workflow's own targets run."""

CALIBRATION_STUDIES = ("calibration-armies", "calibration-brigades")
ENSEMBLE_CONVERGENCE = "convergence-ensemble"
BATTLE_CONVERGENCE = {
    "armies": "convergence-armies",
    "armies-flat": "convergence-flat",
    "brigades": "convergence-brigades",
}
CONVERGENCE_STUDIES = (*BATTLE_CONVERGENCE.values(), ENSEMBLE_CONVERGENCE)

# For each model that the target `history` tests: its fit, and the ensemble that is drawn from that.
HISTORY_STUDIES = {
    "options on": ("history-fit-on", "history-on"),
    "options off": ("history-fit-off", "history-off"),
}
# The same for the target `july2`, by their rules.
JULY2_STUDIES = {rules: (f"july3-{rules}", f"july2-{rules}") for rules in ("paper", "extended")}

TARGETS_STUDIES = (
    *CALIBRATION_STUDIES,
    *CONVERGENCE_STUDIES,
    *(name for pair in (HISTORY_STUDIES | JULY2_STUDIES).values() for name in pair),
)
