"""How the page writes numbers and names."""

import re
from collections.abc import Callable
from typing import Any

from markupsafe import Markup


def output_labels(attacker: str, defender: str) -> dict[str, str]:
    return {
        "retreat_share": f"{attacker} survivors in retreat",
        "attacker_casualties": f"{attacker} casualties",
        "defender_casualties": f"{defender} casualties",
    }


def number(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    """With thousands separators and a true minus sign; a dash if there is no value."""
    if value is None:
        return "–"
    rounded = round(value, decimals)
    sign = "−" if rounded < 0 else "+" if signed and rounded > 0 else ""
    return f"{sign}{abs(rounded):,.{decimals}f}"


def percent(share: float | None) -> str:
    """Rounding never turns a rare event into "never", nor a common one into "always"."""
    if share is None:
        return "–"
    if 0 < share < 0.0005:
        return "<0.1%"
    if 0.9995 <= share < 1:
        return ">99.9%"
    return f"{number(100 * share, 1)}%"


def points(change: float | None) -> str:
    """A change of a share, in percentage points."""
    return number(None if change is None else 100 * change, 1, signed=True)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def minutes(seconds: float | None) -> str:
    return number(None if seconds is None else seconds / 60, 1)


def breakable(path: str) -> Markup:
    """Text in which a long dotted path may wrap after each dot."""
    return Markup(".<wbr>").join(re.split(r"\.(?=\D)", path))


FILTERS: dict[str, Callable[..., Any]] = {
    "breakable": breakable,
    "number": number,
    "percent": percent,
    "points": points,
    "counted": counted,
    "minutes": minutes,
}
