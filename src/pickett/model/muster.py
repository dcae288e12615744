"""From a scenario and its ground to the situation at time zero."""

import numpy as np

from pickett.model.behaviours.line_of_sight import relief_of
from pickett.model.forces import force_records, rules_record
from pickett.model.orders import ORDER, order_record
from pickett.model.situation import ATTACKER, MOMENT, VIEW, Situation
from pickett.scenario.schema import Battery, Scenario, Unit
from pickett.terrain.ground import Ground


def muster(scenario: Scenario, ground: Ground) -> tuple[list[Unit | Battery], Situation]:
    """The units and then the batteries, in the order of their records, and the situation."""
    members, forces = force_records(scenario)
    units, viewers = len(scenario.units), len(forces) * bool(forces["needs_sight"].any())
    relief = relief_of(ground.elevation, ground.height) if viewers else np.zeros((0, 0, 0), "f4")
    return members, Situation(
        rules=rules_record(scenario.model),
        now=np.zeros(1, MOMENT),
        forces=forces,
        orders=np.array([order_record(order) for each in members for order in each.orders], ORDER),
        attackers=int(np.sum(forces["side"][:units] == ATTACKER)),
        units=units,
        exposed=int(forces["is_exposed"].sum()),
        spacing=scenario.grid.spacing,
        relief=relief,
        views=np.zeros((viewers, viewers), VIEW),
    )
