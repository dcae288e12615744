"""`flank_shock`: a steady enemy who comes at its flank or rear shakes a unit."""

import math

from pickett.compiled.kernels import formula, routine
from pickett.model.events import event, shaken
from pickett.model.situation import (
    RETREATING,
    Situation,
    distance_between,
    enemies_of,
    is_steady,
    nearness,
)

FLANK_TURNED = event("with its flank turned")


@routine
def how_turned(situation: Situation, number: int) -> float:
    """0 for an enemy within 45° of the bearing, and 1 from 90° on, times that enemy's nearness.

    The angle is seen from the rear rank, so that an enemy in the unit's midst is in front of it.
    One that watches another unit does not count, or two lines would turn each other's every flank.
    """
    unit, worst = situation.forces[number], 0.0
    for other in enemies_of(situation, unit):
        enemy = situation.forces[other]
        if enemy.watched == number and is_steady(enemy):
            near = nearness(distance_between(unit, enemy), situation.rules[0].safe_distance)
            east, north = enemy.x - unit.x, enemy.y - unit.y
            forward = east * unit.facing_x + north * unit.facing_y + 2.0 * unit.depth
            aside = abs(east * unit.facing_y - north * unit.facing_x)
            if aside > forward:
                angle = math.atan2(aside, forward)
                worst = max(worst, near * min(angle / math.radians(45.0) - 1.0, 1.0))
    return worst


@formula
def morale_shift(situation: Situation, number: int) -> float:
    shock, unit = situation.rules[0].flank_shock, situation.forces[number]
    if shock == 0.0 or unit.state == RETREATING:
        return 0.0
    return shaken(unit, shock * how_turned(situation, number), FLANK_TURNED)
