"""Bearings, laid along a line for the methods that need one."""

from typing import Any

import numpy as np

from pickett.study.bearings import TURN

WIDEST_GAP = 90.0  # bearings that leave none so wide go all the way round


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
