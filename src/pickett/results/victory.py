"""Who won."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pickett.results.timelines import Timelines
from pickett.scenario.victory import Victory

OUTCOMES = ("defender_conclusive", "defender_thin", "attacker")
CLOSED_WITHIN = 300.0

Places = tuple[np.ndarray, np.ndarray]  # x and y as [time, unit], NaN while a unit is absent


def outcome_of(
    victory: Victory, retreat_share: float, surviving_share: float, measured: Mapping[str, Any]
) -> str:
    """Who won, given the shares of the attacker's survivors in retreat and of its men left."""
    if victory.attacker_wins and measured[victory.attacker_wins]:
        return "attacker"
    if retreat_share >= victory.conclusive_at_least:
        return "defender_conclusive"
    if victory.attacker_share_of == "initial":
        retreat_share *= surviving_share
    wins = retreat_share <= victory.attacker_at_most and not victory.attacker_wins
    return "attacker" if wins else "defender_thin"


def least_gap(ours: Places, theirs: Places) -> float:
    """Between a centroid of each, while both are on the field."""
    (x, y), least = ours, np.inf
    for other_x, other_y in zip(theirs[0].T, theirs[1].T, strict=True):
        squares = (x - other_x[:, None]) ** 2 + (y - other_y[:, None]) ** 2
        least = np.fmin.reduce(squares, axis=None, initial=least)
    return float(np.sqrt(least))


def has_closed(timelines: Timelines, attacker: str) -> bool:
    attacks = [side == attacker for side in timelines.labels("side")]
    defenders = timelines.of_units([not each for each in attacks])
    return least_gap(timelines.of_units(attacks).places, defenders.places) <= CLOSED_WITHIN


# The paper's criterion counts only men in retreat, so an army that stays at home wins by it.
NEVER_CLOSED = f"the attacker never closed to within {CLOSED_WITHIN:g} m of the defender"


def outcome_labels(attacker: str, defender: str) -> dict[str, str]:
    return {
        "defender_conclusive": f"Conclusive {defender} victory",
        "defender_thin": f"Thin {defender} victory",
        "attacker": f"{attacker} victory",
    }
