"""How the page sets the numbers that `files/wording.py` writes, and its own phrases."""

import re
from collections.abc import Callable
from typing import Any

from markupsafe import Markup

from pickett.files import wording
from pickett.files.wording import CASES, EXACT, Form
from pickett.results.forms import how_often
from pickett.results.reader import StudyResults
from pickett.scenario.measures import Measure

NO_VALUE = "–"
KEY_UNITS = {"at": "s", "distance": "m", "men": "men", "share": "share"}  # of a measure's keys


def output_labels(results: StudyResults) -> dict[str, str]:
    """First comes the one by which a battle is won."""
    attacker, defender = results.sides.values()
    wins = results.summary["victory"].get("attacker_wins")
    return {
        **({wins: wins} if wins else {}),
        "retreat_share": f"{attacker} survivors in retreat",
        "attacker_casualties": f"{attacker} casualties",
        "defender_casualties": f"{defender} casualties",
        **{name: name for name in results.measures},
    }


def definition(measure: Measure) -> str:
    """Much as it was written."""

    def plain(key: str, value: Any) -> str:
        if key == "inside":
            return "the area on the map"
        if isinstance(value, dict):
            return ", ".join(f"{key} {plain(key, item)}" for key, item in value.items())
        if isinstance(value, list | tuple):
            return ", ".join(plain("", item) for item in value)
        unit = measure.kind.measured_in if key.startswith("at_") else KEY_UNITS.get(key)
        return value if isinstance(value, str) else amount(value, Form(unit), EXACT)

    keys = measure.model_dump(exclude_defaults=True, warnings=False)
    parts = keys.pop(measure.key) | keys
    return "; ".join([measure.key, *(f"{key}: {plain(key, item)}" for key, item in parts.items())])


def amount(value: wording.Value, form: Form, more: int = 0) -> str:
    return NO_VALUE if value is None else wording.typeset(form.text(value, more))


def span(ends: Any, form: Form, more: int = 0) -> str:
    return (
        NO_VALUE if not ends or None in ends else wording.typeset(form.span(ends[0], ends[1], more))
    )


def number(value: float | None, decimals: int = 0) -> str:
    """For a column whose heading has the unit."""
    return NO_VALUE if value is None else wording.decimals(value, decimals)


def breakable(path: str) -> Markup:
    """Text in which a long dotted path may wrap after each dot."""
    return Markup(".<wbr>").join(re.split(r"\.(?=\D)", path))


FILTERS: dict[str, Callable[..., Any]] = {
    "amount": amount,
    "span": span,
    "percent": lambda share: amount(share, Form(CASES)),
    "number": number,
    "counted": wording.counted,
    "how_often": how_often,
    "typeset": wording.typeset,
    "definition": definition,
    "breakable": breakable,
}
