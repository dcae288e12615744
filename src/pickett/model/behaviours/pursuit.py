"""`pursuit`: how far a unit follows a broken enemy from where its orders had put it."""

import math
from typing import Any

from pickett.compiled.kernels import formula
from pickett.model.situation import FOLLOWING, PRESSING, RETREATING, Situation
from pickett.scenario.schema import Battery, Scenario, Unit

STATE = {"pursuit": float}


def set_up(scenario: Scenario, members: list[Unit | Battery], forces: Any) -> None:
    for number, unit in enumerate(members):
        if isinstance(unit, Unit):
            papers = math.inf if unit.side == scenario.sides.attacker else 0.0
            forces.pursuit[number] = papers if unit.pursuit is None else unit.pursuit


@formula
def state(situation: Situation, number: int, state: int) -> int:
    unit = situation.forces[number]
    if state == RETREATING:
        return state
    return PRESSING if unit.is_heartened and unit.pursuit > 0.0 else FOLLOWING


@formula
def pursuit_goal(
    situation: Situation, number: int, place: tuple[float, float]
) -> tuple[float, float]:
    unit = situation.forces[number]
    east, north = place[0] - unit.post_x, place[1] - unit.post_y
    distance = math.sqrt(east * east + north * north)
    if distance <= unit.pursuit:
        return place
    share = unit.pursuit / distance
    return unit.post_x + share * east, unit.post_y + share * north
