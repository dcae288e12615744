"""A range of bearings runs clockwise, and so may pass through north, as [NW, NE] does."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pickett.files.scalars import as_quantity
from pickett.results.bearings import TURN
from pickett.study.distributions import Choice, Distribution, Interval

NEARLY_A_TURN = 350.0  # since [0, 359] is meant as the whole circle
BEARING_KEYS = ("bearing", "face")


def wrapped(bearing: Any) -> Any:
    """From 0 up to 360, for a number or an array."""
    return bearing % TURN % TURN  # once can round up to 360


def degrees(written: Iterable[Any]) -> list[float]:
    """Those of the values that are amounts."""
    numbers = []
    for value in written:
        with suppress(ValueError):
            numbers.append(as_quantity(value))
    return numbers


def is_over_north(written: Iterable[Any]) -> bool:
    numbers = degrees(written)
    return numbers != sorted(numbers)


def clockwise(written: Any, operation: str) -> Any:
    """The range with whole turns added, so that it rises. Any other value is left as it is."""
    if not isinstance(written, list | tuple) or not is_over_north(written):
        return written
    first, *others = numbers = degrees(written)
    rising = [first, *(first + (it - first) % TURN for it in others)]
    if len(numbers) < len(written) or min(numbers) < 0 or max(numbers) > TURN:
        return written
    return [it - TURN for it in rising] if operation == "add" else rising


def within_arc(distribution: Distribution, arc: Interval) -> Distribution | None:
    """The part of a distribution of bearings that lies in an arc, whichever turn each is in."""
    low, high = arc
    if isinstance(distribution, Choice):
        kept = tuple(it for it in distribution.values if (it - low) % TURN <= high - low)
        return Choice(kept) if kept else None
    start, end = distribution.support
    if end - start == TURN and distribution.family == "uniform" and not start <= low <= high <= end:
        return replace(distribution, parameters=(low, min(high, low + TURN)))
    turns = TURN * round((distribution.at(0.5) - (low + high) / 2) / TURN)
    return distribution.within(low + turns, high + turns)


def as_written(distribution: Distribution) -> Distribution:
    """For showing: without the turn that `clockwise` added."""
    if isinstance(distribution, Choice) or distribution.family == "normal":
        return distribution
    return replace(distribution, parameters=tuple(map(less_a_turn, distribution.parameters)))


def less_a_turn(bearing: float) -> float:
    return bearing - TURN if bearing > TURN else bearing
