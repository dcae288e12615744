"""The studies in config/studies, each loaded once."""

from functools import cache
from pathlib import Path

from pickett.study.load import load_study

STUDIES = Path(__file__).parents[1] / "config/studies"


@cache
def shipped(name):
    return load_study(STUDIES / f"{name}.yaml")
