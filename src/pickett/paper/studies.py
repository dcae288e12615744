"""The studies in config/studies/ that the targets `calibration` and `convergence` run."""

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
HISTORY_UNCERTAINTY = "history-uncertainty"

HISTORY_FITS = [fit for fit, _ in HISTORY_STUDIES.values()]
TARGETS_STUDIES = (*CALIBRATION_STUDIES, *CONVERGENCE_STUDIES, *HISTORY_FITS)
