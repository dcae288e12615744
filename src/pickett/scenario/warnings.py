"""Input that is legal but very likely a slip."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from pickett.files.problems import brief
from pickett.scenario.schema import BORDER_SHARE, Battery, Scenario, Unit

MAX_WARNINGS = 30
FIELD_OF_FIRE = math.radians(45)
POINTS_A_LEG = 9


def warnings_for(scenario: Scenario) -> list[str]:
    """A line for each likely slip, which starts with its key."""
    lines = list(islice(slips(scenario), MAX_WARNINGS + 1))
    if len(lines) > MAX_WARNINGS:
        lines[-1] = "there are more warnings."
    return [brief(line, 500) for line in lines]


def slips(scenario: Scenario) -> Iterator[str]:
    if scenario.time.step > scenario.time.duration:
        yield "time.step is longer than time.duration. Both are in seconds."
    routes = {side: route_points(scenario, side) for _, side in scenario.sides}
    for role, side in scenario.sides:
        if not routes[side].size:
            yield f"sides.{role} is {side}, which has no units."
    for unit in scenario.units:
        found = (*of_men(unit, scenario), *of_place(unit, scenario), *of_orders(unit, scenario))
        yield from (f"units.{unit.name}.{slip}" for slip in found)
    for battery in scenario.batteries:
        enemy = next(points for side, points in routes.items() if side != battery.side)
        found = (*of_aim(battery, enemy), *of_place(battery, scenario))
        yield from (f"batteries.{battery.name}.{slip}" for slip in found)


def of_men(unit: Unit, scenario: Scenario) -> Iterator[str]:
    spacing, model = scenario.grid.spacing, scenario.model
    shapes = {"shape": unit.shape} | {
        f"orders.{index}.march.shape": order.march.shape
        for index, order in enumerate(unit.orders)
        if order.march and order.march.shape
    }
    for key, shape in shapes.items():
        for axis, width in shape:
            if width < spacing:
                yield (
                    f"{key}.{axis} is {width:g} m, narrower than the grid's spacing of "
                    f"{spacing:g} m. Widen it, or use a finer grid."
                )
        if unit.strength > model.max_density * 2 * math.pi * shape.front * shape.depth:
            yield f"{key} packs the men past model.max_density, where they cannot walk. Widen it."
    if unit.strength < 1:
        yield "strength is less than one man, so the unit takes no part."
    elif unit.strength < 20 and not unit.strength.is_integer():
        yield f"strength is only {unit.strength:g} men. Is the point a thousands separator?"
    if unit.morale < 0:
        yield "morale is below 0, so the unit retreats from the start."
    if unit.march_speed > model.max_speed:
        yield "march_speed is above model.max_speed, so the men cannot keep up. Both are in m/s."


def of_place(member: Unit | Battery, scenario: Scenario) -> Iterator[str]:
    grid, (x, y) = scenario.grid, member.position
    if grid.origin and any(
        math.dist(pair, (grid.origin.lat, grid.origin.lon)) < 1 for pair in ((x, y), (y, x))
    ):
        yield "position is taken as metres, but looks like degrees. Write {lat: …, lon: …}."
    # The slack spares a study's cases, whose positions are clipped onto the border's very edge.
    elif isinstance(member, Unit) and any(
        min(value, end - value) < 0.999 * BORDER_SHARE * end
        for value, end in zip(member.position, grid.extent, strict=True)
    ):
        yield "position is in the map's border, which cuts the formation. Enlarge the grid."
    if abs(member.bearing) > 360:
        yield f"bearing is {member.bearing:g}, more than a full turn. It is in degrees."


def of_orders(unit: Unit, scenario: Scenario) -> Iterator[str]:
    for index, order in enumerate(unit.orders[:-1]):
        if order.face == "enemy":
            yield f'orders.{index} is "face: enemy", which never ends. Put it last.'
        elif order.wait and (order.wait.until or 0) >= scenario.time.duration:
            yield f"orders.{index} waits past time.duration, so no later order is carried out."


def of_aim(battery: Battery, enemy: np.ndarray) -> Iterator[str]:
    east, north = (enemy - battery.position).T
    bearing = math.radians(battery.bearing)
    ahead = east * math.sin(bearing) + north * math.cos(bearing)
    if enemy.size and not np.any(ahead >= math.cos(FIELD_OF_FIRE) * np.hypot(east, north)):
        yield (
            f"bearing is {battery.bearing:g}, which faces away from every enemy unit and its "
            "route. 0 is north and 90 is east."
        )


def route_points(scenario: Scenario, side: str) -> np.ndarray:
    """Points along the ordered routes of a side's units, as [point, axis]."""
    legs = []
    for unit in scenario.units:
        if unit.side == side:
            goals = [order.march.to for order in unit.orders if order.march]
            legs += pairwise([unit.position, *(goals or [unit.position])])
    starts, ends = np.reshape(legs, (-1, 2, 2)).transpose(1, 0, 2)
    return np.linspace(starts, ends, POINTS_A_LEG).reshape(-1, 2)
