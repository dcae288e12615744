"""`firers_per_metre`: friends on the same ground share one front, and only so many can fire."""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.situation import Situation, friends_of, in_battle, spread


@routine
def men_per_metre(situation: Situation, unit: Record) -> float:
    """Of front, where the unit's average man stands. A friend counts less if ahead or behind."""
    x, y, total = unit.facing_x, unit.facing_y, 0.0
    for number in friends_of(situation, unit):
        friend = situation.forces[number]
        if in_battle(friend):
            east, north = friend.x - unit.x, friend.y - unit.y
            wide = unit.front**2 + spread(friend, y, -x) ** 2
            deep = unit.depth**2 + spread(friend, x, y) ** 2
            apart = (east * y - north * x) ** 2 / wide + (east * x + north * y) ** 2 / deep
            overlap = math.exp(-0.5 * apart) * math.sqrt(2.0 * unit.depth**2 / deep)
            total += friend.strength * overlap / math.sqrt(math.tau * wide)
    return total


@formula
def reach(situation: Situation, number: int, target: int) -> float:
    most = situation.rules[0].firers_per_metre  # NaN for no limit
    if math.isnan(most) or number >= situation.units:
        return 1.0
    return min(most / men_per_metre(situation, situation.forces[number]), 1.0)
