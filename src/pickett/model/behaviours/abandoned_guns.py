"""`abandon_within`: gunners with no infantry to cover them leave their guns to a near enemy."""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.events import event, note
from pickett.model.situation import (
    Situation,
    distance_between,
    enemy_distance,
    friends_of,
    is_steady,
)

ABANDONED = event("fell for want of infantry")


@routine
def is_covered(situation: Situation, gun: Record) -> bool:
    for number in friends_of(situation, gun):
        friend = situation.forces[number]
        if is_steady(friend) and distance_between(gun, friend) < situation.rules[0].safe_distance:
            return True
    return False


@formula
def suffer(
    situation: Situation, number: int, threat: float, exposure: float, seconds: float
) -> None:
    gun, within = situation.forces[number], situation.rules[0].abandon_within  # NaN for never
    is_reached = not math.isnan(within) and enemy_distance(situation, gun) <= within
    if is_reached and not is_covered(situation, gun):
        gun.close_losses, gun.strength = gun.close_losses + gun.strength, 0.0
        note(situation, number, ABANDONED, 0.0, 0)
