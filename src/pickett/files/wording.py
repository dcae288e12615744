"""Numbers as people read them. The terminal, the plots and the report all say them so."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

MINUTES_FROM = 120.0  # seconds
CASES = "cases"  # the unit of a share of a study's cases, which keeps a decimal
EXACT = 4  # so many more digits than usual give a typed or a rounded number as it is

Value = float | bool | None


def figures(value: float, digits: int = 3) -> str:
    """To about so many significant figures, but a count keeps all of its own."""
    if not math.isfinite(value) or not value:
        return "0" if value == 0 else str(value)
    if 1e-4 <= abs(value) < 999_999.5:
        return decimals(value, digits - 1 - math.floor(math.log10(abs(value))))
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.{digits}g}e{int(exponent)}"


def decimals(value: float, most: int = 0) -> str:
    most = max(most, 0)
    text = f"{round(value, most) + 0.0:,.{most}f}"  # adding 0 turns -0.0 into 0.0
    return text.rstrip("0").rstrip(".") if most else text


def percent(share: float | None) -> str:
    """Of cases. Rounding never turns a rare event into "never", nor a common one into "always"."""
    if share is None:
        return "none"
    if 0 < share < 0.0005:
        return "<0.1%"
    if 0.9995 <= share < 1:
        return ">99.9%"
    return f"{share:.1%}"


class Form(NamedTuple):
    """How the values of an input or a result are written: 62 min, ×0.81, +98 m or 49%."""

    unit: str | None = None
    operation: str = "set"  # or scale, or add

    @property
    def change(self) -> "Form":
        """That of a difference between two of its values."""
        return Form(self.unit, "add")

    @property
    def is_bearing(self) -> bool:
        return self == ("°", "set")

    def factor(self, values: Sequence[float]) -> float:
        """What turns these values into the numbers that are written."""
        if self.operation == "scale":
            return 1.0
        if self.unit == "s" and max(map(abs, values), default=0) >= MINUTES_FROM:
            return 1 / 60
        return 100.0 if self.unit in ("share", CASES) else 1.0

    def text(self, value: Value, more: int = 0) -> str:
        return self.texts([value], more)[0]

    def texts(self, values: Sequence[Value], more: int = 0) -> list[str]:
        """All in one unit, and with `more` digits than usual."""
        numbers, unit = self._parts(values, more)
        return [number + unit * is_number(it) for number, it in zip(numbers, values, strict=True)]

    def span(self, low: Value, high: Value, more: int = 0) -> str:
        """A bearing's runs clockwise, so its low end may be the greater."""
        (start, end), unit = self._parts([low, high], more)
        if self.is_bearing and end == "0°" and start != "0°":
            end = "360°"
        elif self.is_bearing and start == end and abs((high or 0) - (low or 0) - 360) < 180:
            return "all bearings"
        return f"{start} to {end}{unit * is_number(high)}"

    def estimate(self, value: Value, low: Value, high: Value) -> str:
        """A value, with its interval if it has one."""
        return self.text(value) + ("" if low is None else f" ({self.span(low, high)})")

    def _parts(self, values: Sequence[Value], more: int) -> tuple[list[str], str]:
        """Each number, with digits enough to tell it from the next, and the word that follows."""
        known = [value for value in values if value is not None and is_number(value)]
        factor = self.factor(known)
        for extra in range(more, max(more, 2) + 1):
            numbers = {value: self._number(value * factor, extra) for value in known}
            if all(numbers[a] != numbers[b] or math.isclose(a, b) for a, b in pairwise(known)):
                break
        else:
            numbers = {value: self._number(value * factor, more) for value in known}
        written = [
            numbers[value] if value is not None and is_number(value) else str(value).lower()
            for value in values
        ]
        if self.operation == "scale" or self.unit in (None, "°"):
            return written, ""
        if factor == 100:
            return written, " points" * (self.operation == "add")
        return written, f" {self.unit if factor == 1 else 'min'}"

    def _number(self, value: float, more: int) -> str:
        is_change = self.operation == "add"
        if self.operation == "scale":
            return f"×{figures(value, more + (2 if 0.1 <= value < 0.95 else 3))}"
        if self.unit == CASES:
            text = f"{round(value, 1) + 0.0:.1f}" if is_change else percent(value / 100)
        elif self.unit == "share":
            digits = more + (2 if abs(value) < 99 else 3)
            text = figures(round(value, 2 + more), digits) + "%" * (not is_change)
        elif self.is_bearing:
            text = decimals(round(value, more) % 360, more)
        elif self.unit in ("men", "°"):
            text = decimals(value, more + (abs(value) < 10))
        else:
            text = figures(value, 3 + more)
        sign = "+" * (is_change and value > 0 and bool(text.strip("0.")))
        return sign + text + "°" * (self.unit == "°")


def is_number(value: Value) -> bool:
    return value is not None and not isinstance(value, bool)


def amount(value: Value, unit: str | None = None, operation: str = "set") -> str:
    return Form(unit, operation).text(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def clock(seconds: float) -> str:
    """Minutes and seconds since the battle began."""
    return "{}:{:02d}".format(*divmod(round(seconds), 60))


def moment(seconds: float) -> str:
    """The same in words, for a title."""
    minutes, rest = divmod(round(seconds, 2), 60)
    return f"{minutes:.0f} min" + (f" {rest:g} s" if rest else "")


def typeset(numbers: str) -> str:
    """With true minus signs, which a page or a plot has and a terminal may lack."""
    return re.sub(r"(?<!\w)-(?=\d)", "−", numbers)
