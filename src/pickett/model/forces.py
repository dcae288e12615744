"""Units, batteries and orders as the records that compiled code works on."""

import math
from typing import Any

import numpy as np

from pickett.scenario.schema import Battery, Order, Scenario, Toward, Unit

FOLLOWING, RETREATING, PRESSING = range(3)
WAIT_FOR_ENEMY, WAIT_UNTIL, FACE_BEARING, FACE_POINT, FACE_ENEMY, MARCH = range(6)
ATTACKER, DEFENDER = range(2)
NOBODY = -1


def record(**fields: object) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


# Infantry and batteries share one record, since they fire alike. Angles are in radians.
FORCE = record(
    x=float,  # the centroid
    y=float,
    strength=float,  # men or guns
    side=int,
    height=float,
    bearing=float,
    facing_x=float,  # the bearing as a unit vector
    facing_y=float,
    mean_speed=float,
    fire_rate=float,
    fire_range=float,
    target=int,
    exposure=float,  # the share of our own men lost a second to ranged fire
    first_strength=float,
    first_morale=float,
    first_bearing=float,
    first_front=float,
    first_depth=float,
    home_x=float,  # y1
    home_y=float,
    centre_x=float,  # y2
    centre_y=float,
    front=float,
    depth=float,
    march_speed=float,
    order=int,  # our current order, and the one past our last
    orders_end=int,
    morale=float,
    state=int,
    next_state=int,
    close_losses=float,
    ranged_losses=float,
)

# NaN marks what an order leaves as it is.
ORDER = record(verb=int, limit=float, x=float, y=float, bearing=float, front=float, depth=float)


def order_record(order: Order) -> tuple[float, ...]:
    values = dict.fromkeys(ORDER.names or (), math.nan)
    if order.wait is not None and order.wait.until is not None:
        values.update(verb=WAIT_UNTIL, limit=order.wait.until)
    elif order.wait is not None:
        values.update(verb=WAIT_FOR_ENEMY, limit=order.wait.enemy_within or 0.0)
    elif order.march is not None:
        values.update(verb=MARCH, x=order.march.to[0], y=order.march.to[1])
        if order.march.bearing is not None:
            values.update(bearing=math.radians(order.march.bearing))
        if order.march.shape is not None:
            values.update(front=order.march.shape.front, depth=order.march.shape.depth)
    elif isinstance(order.face, Toward):
        values.update(verb=FACE_POINT, x=order.face.toward[0], y=order.face.toward[1])
    elif isinstance(order.face, float | int):
        values.update(verb=FACE_BEARING, bearing=math.radians(order.face))
    else:
        values.update(verb=FACE_ENEMY)
    return tuple(values.values())


def muster(scenario: Scenario) -> tuple[list[Unit], np.ndarray, np.ndarray]:
    """The infantry, the records of infantry and then batteries, and all their orders.

    They are sorted, attackers first, so that the order of a file's lines changes no bit.
    """
    model, attacker = scenario.model, scenario.sides.attacker
    units = sorted(scenario.units, key=lambda unit: (unit.side != attacker, unit.name))
    batteries = sorted(scenario.batteries, key=lambda battery: battery.name)
    everyone: list[Unit | Battery] = [*units, *batteries]
    records = np.zeros(len(everyone), FORCE)
    forces: Any = records.view(np.recarray)
    forces.side = [ATTACKER if force.side == attacker else DEFENDER for force in everyone]
    forces.x = forces.home_x = forces.centre_x = [force.position[0] for force in everyone]
    forces.y = forces.home_y = forces.centre_y = [force.position[1] for force in everyone]
    forces.bearing = forces.first_bearing = np.radians([force.bearing for force in everyone])
    forces.facing_x, forces.facing_y = np.sin(forces.bearing), np.cos(forces.bearing)

    infantry, guns = forces[: len(units)], forces[len(units) :]
    infantry.strength = infantry.first_strength = [unit.strength for unit in units]
    infantry.first_morale = [unit.morale for unit in units]
    infantry.front = infantry.first_front = [unit.shape.front for unit in units]
    infantry.depth = infantry.first_depth = [unit.shape.depth for unit in units]
    infantry.march_speed = [unit.march_speed for unit in units]
    infantry.fire_rate = model.infantry_fire / model.fire_area
    infantry.fire_range = model.infantry_range
    infantry.orders_end = np.cumsum([len(unit.orders) for unit in units])
    infantry.order = infantry.orders_end - [len(unit.orders) for unit in units]
    guns.strength = [battery.guns for battery in batteries]
    guns.fire_rate = model.artillery_fire / model.fire_area
    guns.fire_range = model.artillery_range

    orders = np.array([order_record(order) for unit in units for order in unit.orders], ORDER)
    return units, records, orders
