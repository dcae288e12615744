"""Where things are in a study's folder of results."""

from pathlib import Path

CASES = "cases"
HISTORIES = "histories.parquet"
INPUTS = "inputs.parquet"
OUTCOMES = "outcomes.parquet"
SUMMARY = "summary.json"
GROUND = "ground.npz"
FIGURES = "figures"
VARIANTS = "variants"
PROPOSALS = "proposals"
SPARE = "spare"
WORK = ".work"
LOGS = "logs"


def variant_folder(results: Path, variant: str | None) -> Path:
    """The folder of a variant's results. The base's is the study's own."""
    return results if variant is None else results / VARIANTS / variant


def case_name(number: int) -> str:
    return f"{number:04d}.yaml"


def case_file(folder: Path, number: int) -> Path:
    return folder / CASES / case_name(number)
