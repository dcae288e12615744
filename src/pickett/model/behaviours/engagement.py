"""`engage`: a march does not pass an enemy whose line overlaps its own, nor run with his rout."""

import math

from pickett.compiled.kernels import Record, formula
from pickett.model.situation import (
    ARRIVED,
    HALF_WIDTH,
    NOBODY,
    RETREATING,
    SAME_SPOT,
    Situation,
    distance_between,
    enemies_of,
    in_battle,
    is_steady,
)


@formula
def is_in_path(unit: Record, enemy: Record, x: float, y: float, within: float) -> bool:
    """Of a march to a place. Each is as wide as its front, and one abreast is not yet passed."""
    x, y, east, north = x - unit.centre_x, y - unit.centre_y, enemy.x - unit.x, enemy.y - unit.y
    left = max(math.sqrt(x * x + y * y), SAME_SPOT)
    forward, aside = (east * x + north * y) / left, abs(east * y - north * x) / left
    return -aside < forward <= within and aside < HALF_WIDTH * (unit.front + enemy.front)


@formula
def opponent(situation: Situation, number: int, order: Record) -> int:
    unit, found, least = situation.forces[number], NOBODY, math.inf
    if situation.rules[0].engage and order.halt_within > 0.0:
        for other in enemies_of(situation, unit):
            enemy = situation.forces[other]
            if is_steady(enemy) and is_in_path(unit, enemy, order.x, order.y, order.halt_within):
                distance = distance_between(unit, enemy)
                found, least = (other, distance) if distance < least else (found, least)
    return found


@formula
def is_fleeing(unit: Record) -> bool:
    """One that has reached its refuge would hold up a march for good."""
    left = math.hypot(unit.refuge_x - unit.centre_x, unit.refuge_y - unit.centre_y)
    return unit.state == RETREATING and in_battle(unit) and left > ARRIVED


@formula
def pace(situation: Situation, number: int, x: float, y: float) -> float:
    """One that may not pursue lets fugitives get clear, or it would follow and take them all."""
    rules, unit = situation.rules[0], situation.forces[number]
    if rules.engage and unit.pursuit == 0.0 and number < situation.units:
        for other in enemies_of(situation, unit):
            enemy = situation.forces[other]
            if is_fleeing(enemy) and is_in_path(unit, enemy, x, y, rules.safe_distance):
                return 0.0
    return 1.0
