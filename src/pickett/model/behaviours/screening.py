"""`screening`: infantry cannot fire through its friends."""

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.situation import (
    HALF_WIDTH,
    Situation,
    distance_between,
    friends_of,
    in_battle,
    spread,
)


@routine
def share_clear(situation: Situation, firer: Record, target: Record) -> float:
    """Each friend between the two masks the part of the firer's front that it covers."""
    distance, clear = distance_between(firer, target), 1.0
    x, y = (target.x - firer.x) / distance, (target.y - firer.y) / distance
    first, last = spread(firer, x, y), distance - spread(target, x, y)
    half = HALF_WIDTH * spread(firer, y, -x)
    for number in friends_of(situation, firer):
        friend = situation.forces[number]
        east, north = friend.x - firer.x, friend.y - firer.y
        if first < east * x + north * y < last and in_battle(friend):
            aside, its_half = east * y - north * x, HALF_WIDTH * spread(friend, y, -x)
            covered = max(min(aside + its_half, half) - max(aside - its_half, -half), 0.0)
            clear *= 1.0 - situation.rules[0].screening * covered / (2.0 * half)
    return clear


@formula
def reach(situation: Situation, number: int, target: int) -> float:
    if situation.rules[0].screening == 0.0 or number >= situation.units:
        return 1.0
    return share_clear(situation, situation.forces[number], situation.forces[target])
