"""`panic`: a neighbour's flight shakes a unit that is near the enemy."""

from pickett.compiled.kernels import formula
from pickett.model.events import event, shaken
from pickett.model.situation import (
    RETREATING,
    Situation,
    distance_between,
    enemy_distance,
    in_battle,
    nearness,
)

NEIGHBOUR_FLEES = event("as a neighbour fled")


@formula
def morale_shift(situation: Situation, number: int) -> float:
    rules, unit, worst = situation.rules[0], situation.forces[number], 0.0
    if rules.panic == 0.0 or unit.state == RETREATING:
        return 0.0
    for other in range(situation.units):
        friend = situation.forces[other]
        if friend.state == RETREATING and friend.side == unit.side and in_battle(friend):
            worst = max(worst, nearness(distance_between(unit, friend), rules.safe_distance))
    if worst == 0.0 or enemy_distance(situation, unit) >= rules.safe_distance:
        return 0.0
    return shaken(unit, rules.panic * worst, NEIGHBOUR_FLEES)
