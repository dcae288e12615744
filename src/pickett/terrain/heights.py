"""Units of height, and the heights that land can have."""

import re
from pathlib import Path

import numpy as np

from pickett.errors import InputError

METRES_IN = {"metres": 1.0, "feet": 0.3048, "us_survey_feet": 1200 / 3937}
SPELLINGS = {
    "metres": r"m|met(er|re)s?",
    "feet": r"(international)?(ft|foot|feet)",
    "us_survey_feet": r"us(survey)?(ft|foot|feet)|(ft|foot|feet)us",
}
LOWEST, HIGHEST = -500.0, 9000.0  # metres; beyond lie undeclared marks for no data, such as -9999


def plausible(metres: np.ndarray) -> np.ndarray:
    return (metres >= LOWEST) & (metres <= HIGHEST)


def unit_length(word: str, path: Path) -> float:
    """The metres in a unit, as a file spells it."""
    letters = re.sub(r"[\W_]", "", word.lower())
    for unit, spelling in SPELLINGS.items():
        if re.fullmatch(spelling, letters):
            return METRES_IN[unit]
    raise InputError(
        f'{path}: its heights are in "{word}", which is not a known unit. '
        f"Set terrain.elevation_unit to one of {', '.join(METRES_IN)}."
    )
