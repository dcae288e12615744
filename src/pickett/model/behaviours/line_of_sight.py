"""`line_of_sight`: fire falls with the share of the target that the ground hides."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from pickett.compiled.kernels import Record, formula, kernel, routine
from pickett.model.situation import Situation, value_at
from pickett.scenario.schema import Battery, Scenario, Unit

STATE = {"needs_sight": bool}

EYE_HEIGHT = 1.6
CLEAR = 0.8  # a man is wholly seen if the line to his head clears everything by this
# Sixteen men stand for a formation: eight ranks of equal numbers, each with a man on either wing.
# Their places are in standard deviations along the front and along the bearing.
MEN = np.array(
    [
        [wing * NormalDist().inv_cdf((file + 8.5) / 16), NormalDist().inv_cdf((rank + 0.5) / 8)]
        for rank, file in enumerate((3, 6, 0, 5, 2, 7, 1, 4))
        for wing in (-1, 1)
    ]
)
# The man that each looks at, mixed so that a rank or a wing does not see only its like.
OPPOSITES = np.array([4, 5, 15, 14, 8, 9, 3, 2, 12, 13, 7, 6, 0, 1, 11, 10])


def set_up(scenario: Scenario, members: list[Unit | Battery], forces: Any) -> None:
    whose = scenario.model.line_of_sight
    forces.needs_sight = [
        whose == "all" or (whose == "infantry" and isinstance(member, Unit)) for member in members
    ]


@formula
def reach(situation: Situation, number: int, other: int) -> float:
    viewer, target = situation.forces[number], situation.forces[other]
    if not viewer.needs_sight:
        return 1.0
    view, travelled = situation.views[number, other], viewer.travelled + target.travelled
    if travelled >= view.until:
        edge_depth, lag = situation.rules[0].edge_depth, situation.rules[0].sight_lag
        view.seen = share_seen(viewer, target, situation.relief, edge_depth, situation.spacing)
        view.until = travelled + lag * math.hypot(target.x - viewer.x, target.y - viewer.y)
    return np.float64(view.seen)


@routine
def man_seen(
    relief: np.ndarray, edge: float, x: float, y: float, to_x: float, to_y: float
) -> float:
    """How much of a man at one place is seen from another. Places and `edge` are in grid steps.

    `relief` is the bare ground, then the ground with what stands on it. The line is tried
    wherever it crosses a column of the grid or, if it crosses more of those, a row.
    """
    _, ny, nx = relief.shape
    x, to_x = min(max(x, 0.0), nx - 1.0), min(max(to_x, 0.0), nx - 1.0)
    y, to_y = min(max(y, 0.0), ny - 1.0), min(max(to_y, 0.0), ny - 1.0)
    eye = value_at(relief[0], x, y) + EYE_HEIGHT
    rise = value_at(relief[0], to_x, to_y) + EYE_HEIGHT - eye
    near = edge / max(math.hypot(to_x - x, to_y - y), 1e-9)  # as a share of the line
    along, across, last = 1, nx, ny - 2
    if abs(to_y - y) > abs(to_x - x):
        x, y, to_x, to_y, along, across, last = y, x, to_y, to_x, nx, 1, nx - 2
    heights, least, start, end = relief.flat, CLEAR, min(x, to_x), max(x, to_x)
    first, inset = int(start) + 1, near * (end - start)
    inner = range(int(start + inset) + 1, math.ceil(end - inset))
    drift, climb = (to_y - y) / (to_x - x), rise / (to_x - x)
    aside, line = y + (first - x) * drift, eye + (first - x) * climb
    for i in range(first, math.ceil(end)):
        j = min(int(aside), last)
        here = i * along + j * across + (nx * ny if inner.start <= i < inner.stop else 0)
        low, high = heights[np.uint64(here)], heights[np.uint64(here + across)]
        if line - max(low, high) < least:
            least = min(least, line - low - (aside - j) * (high - low))
            if least <= 0.0:
                return 0.0
        aside, line = aside + drift, line + climb
    return least / CLEAR


@formula
def place_of(force: Record, man: int, spacing: float) -> tuple[float, float]:
    """Where one of the sixteen is, in grid steps. A battery has no depth, and is one point."""
    right, ahead = MEN[man, 0] * force.front * (force.depth > 0.0), MEN[man, 1] * force.depth
    return (
        (force.x + right * force.facing_y + ahead * force.facing_x) / spacing,
        (force.y - right * force.facing_x + ahead * force.facing_y) / spacing,
    )


@routine
def share_seen(
    viewer: Record, target: Record, relief: np.ndarray, edge_depth: float, spacing: float
) -> float:
    """The mean of `man_seen` over pairs of the viewer's and the target's men."""
    total, pairs = 0.0, len(MEN) if viewer.depth + target.depth > 0.0 else 1
    for man in range(pairs):
        x, y = place_of(viewer, man, spacing)
        to_x, to_y = place_of(target, OPPOSITES[man], spacing)
        total += man_seen(relief, edge_depth / spacing, x, y, to_x, to_y)
    return total / pairs


@kernel()
def fill_view(
    seen: np.ndarray, pair: np.ndarray, relief: np.ndarray, edge_depth: float, spacing: float
) -> None:
    """What the first of a pair sees of the second, as that is put at each grid point."""
    for j in range(seen.shape[0]):
        for i in range(seen.shape[1]):
            pair[1].x, pair[1].y = i * spacing, j * spacing
            seen[j, i] = share_seen(pair[0], pair[1], relief, edge_depth, spacing)


def relief_of(elevation: np.ndarray, height: np.ndarray | None) -> np.ndarray:
    return np.array([elevation, elevation if height is None else elevation + height], np.float32)
