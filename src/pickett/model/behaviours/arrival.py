"""`arrives`: until then a force is not on the field."""

from typing import Any

from pickett.compiled.kernels import formula
from pickett.model.events import event, note
from pickett.model.situation import ABSENT, FOLLOWING, Situation
from pickett.scenario.schema import Battery, Scenario, Unit

ARRIVES = event("arrived")


def set_up(scenario: Scenario, members: list[Unit | Battery], forces: Any) -> None:
    forces.order_began = [member.arrives for member in members]
    forces.state[forces.order_began > 0] = ABSENT


@formula
def observe(situation: Situation, number: int) -> None:
    force = situation.forces[number]
    if force.state == ABSENT and situation.now[0].time >= force.order_began:
        force.state = FOLLOWING
        note(situation, number, ARRIVES, 0.0, 0)
