"""`gun_losses`: a battery loses the share that men would in its place."""

import math
from typing import Any

from pickett.compiled.kernels import formula
from pickett.model.events import event, note
from pickett.model.situation import Situation
from pickett.scenario.schema import Battery, Scenario, Unit

LAST_GUN = 0.5  # with less than this, a battery is lost
OVERRUN, SILENCED = event("fell to infantry"), event("lost the last gun to fire")


def set_up(scenario: Scenario, members: list[Unit | Battery], forces: Any) -> None:
    if scenario.model.gun_losses:
        batteries = forces[len(scenario.units) :]
        batteries.least, batteries.is_exposed = LAST_GUN, True


@formula
def suffer(
    situation: Situation, number: int, threat: float, exposure: float, seconds: float
) -> None:
    gun, rate = situation.forces[number], threat + exposure
    if rate > 0.0 and gun.strength > 0.0:
        lost = -math.expm1(-seconds * rate) * gun.strength
        lost = lost if gun.strength - lost >= gun.least else gun.strength
        gun.strength -= lost
        gun.close_losses += lost * threat / rate
        gun.ranged_losses += lost * exposure / rate
        if gun.strength == 0.0:
            note(situation, number, OVERRUN if threat > exposure else SILENCED, 0.0, 0)
