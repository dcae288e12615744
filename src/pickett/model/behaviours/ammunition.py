"""`ammunition`: a force can fire for only so many seconds."""

import math
from typing import Any

from pickett.compiled.kernels import formula
from pickett.model.events import event, note
from pickett.model.situation import Situation
from pickett.scenario.schema import Battery, Scenario, Unit

STATE = {"ammunition": float}
RUNS_OUT = event("ran out of ammunition")


def set_up(scenario: Scenario, members: list[Unit | Battery], forces: Any) -> None:
    forces.ammunition = [math.inf if it.ammunition is None else it.ammunition for it in members]


@formula
def reach(situation: Situation, number: int, target: int) -> float:
    return 1.0 if situation.forces[number].ammunition > 0.0 else 0.0


@formula
def supply(situation: Situation, number: int, seconds: float) -> float:
    force = situation.forces[number]
    seconds = min(seconds, force.ammunition)
    force.ammunition -= seconds
    if force.ammunition == 0.0:
        note(situation, number, RUNS_OUT, 0.0, 0)
    return seconds
