"""Bearings lie on a circle, so 355° is beside 5°."""

from typing import Any

import numpy as np

TURN = 360.0
WIDEST_GAP = 90.0  # bearings that leave none so wide go all the way round


def about(bearings: Any, centre: float) -> Any:
    """The same bearings, within half a turn of `centre`."""
    return unrolled(bearings, centre - TURN / 2)


def best_cut(bearings: Any) -> float:
    """Where to cut the circle so that they have the least variance: in the gap, if there is one."""
    ordered = np.sort(np.asarray(bearings, float) % TURN)
    moved = np.arange(len(ordered))  # for each cut, how many go on to the next turn
    sums = ordered.sum() + TURN * moved
    squares = 2 * TURN * (np.cumsum(ordered) - ordered) + TURN**2 * moved  # less a constant
    at = int(np.argmin(squares - sums**2 / len(ordered)))
    return float(ordered[at] - ((ordered[at] - ordered[at - 1]) % TURN or TURN) / 2)


def unrolled(bearings: Any, cut: float | None = None) -> Any:
    """Rising clockwise from the cut."""
    cut = best_cut(bearings) if cut is None else cut
    return cut + (bearings - cut) % TURN


def go_round(bearings: Any) -> bool:
    ordered = np.unique(np.asarray(bearings, float) % TURN)
    return bool(np.diff(ordered, append=ordered[0] + TURN).max() < WIDEST_GAP)


def unwrapped(bearings: np.ndarray) -> np.ndarray:
    """Unrolled, with the first of them from 0 up to 360."""
    line = unrolled(np.asarray(bearings, float)) if len(bearings) else bearings
    return line - TURN * (np.min(line, initial=2 * TURN) // TURN)
