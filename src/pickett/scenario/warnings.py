"""Input that is legal but very likely a slip."""

import math
from collections.abc import Iterable
from itertools import chain, islice, pairwise

import numpy as np

from pickett.files.problems import Document, Location, brief, key_name
from pickett.files.quantities import SHARE
from pickett.files.validate import as_percentage, dimension_of, fields_of
from pickett.scenario.dead_ends import Slips, dead_ends
from pickett.scenario.edges import near_edges
from pickett.scenario.model import Model
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import BORDER_SHARE, Battery, Scenario, Unit
from pickett.scenario.setting import LOOKS_LIKE_DEGREES

MAX_WARNINGS = 30
FIELD_OF_FIRE = math.radians(45)
POINTS_A_LEG = 9
# Shares that may pass 1, but hardly this. Larger ones were likely meant as percentages.
LARGEST_SHARE = 10
OPEN_SHARES = [key for key, it in fields_of(Model).items() if dimension_of(it) == SHARE]


def warnings_for(
    scenario: Scenario, document: Document | None = None, more: Iterable[tuple[Location, str]] = ()
) -> list[str]:
    """A line for each likely slip. It starts with the key or, given the document, its line."""
    found = list(islice(chain(slips(scenario), more), MAX_WARNINGS + 1))
    data = scenario_data(scenario) if found else {}
    lines = [
        (f"{document.cite(location)}: " if document else "") + f"{key_name(data, location)} {text}"
        for location, text in found
    ]
    if len(lines) > MAX_WARNINGS:
        lines[-1] = "there are more warnings."
    return lines


def slips(scenario: Scenario) -> Slips:
    if scenario.time.step > scenario.time.duration:
        yield ("time", "step"), "is longer than time.duration. Both are in seconds."
    if not scenario.solver.windows:
        yield (
            ("solver", "windows"),
            "is off, which serves to check the solver. It is slow, and can distort a formation "
            "that turns by more than a right angle.",
        )
    for key in OPEN_SHARES:
        yield from of_share(("model", key), getattr(scenario.model, key))
    present = {unit.side for unit in scenario.units} | {gun.side for gun in scenario.batteries}
    for role, side in scenario.sides:
        # One unit alone is a drill, not a slip.
        if side not in present and len(scenario.units) > 1:
            yield ("sides", role), f"is {brief(side)}, which has no units or batteries."
    for index, unit in enumerate(scenario.units):
        found = [*of_men(unit, scenario), *of_member(unit, scenario)]
        if ("position",) not in dict(found):  # one in the border has been told to move
            found += near_edges(unit, scenario.grid)
        yield from ((("units", index, *key), text) for key, text in found)
    attacker, defender = scenario.sides.attacker, scenario.sides.defender
    enemies = {
        attacker: route_points(scenario, defender),
        defender: route_points(scenario, attacker),
    }
    for index, battery in enumerate(scenario.batteries):
        aim = () if battery.orders or battery.reactions else of_aim(battery, enemies[battery.side])
        found = [*aim, *of_member(battery, scenario)]
        yield from ((("batteries", index, *key), text) for key, text in found)
    yield from dead_ends(scenario)


def of_share(location: Location, share: float | None) -> Slips:
    if share and LARGEST_SHARE < share < 100:
        yield location, f"is {share:g}, which is {100 * share:g}%.{as_percentage(share)}"


def of_men(unit: Unit, scenario: Scenario) -> Slips:
    spacing, model = scenario.grid.spacing, scenario.model
    shapes = {("shape",): unit.shape} | {
        (*location, "march", "shape"): order.march.shape
        for location, order in unit.every_order()
        if order.march and order.march.shape
    }
    for key, shape in shapes.items():
        for axis, width in shape:
            if width < spacing:
                cure = "Widen it, or use a finer grid."
                yield (
                    (*key, axis),
                    f"is {width:g} m, narrower than the grid's spacing of {spacing:g} m. {cure}",
                )
        if unit.strength > model.max_density * 2 * math.pi * shape.front * shape.depth:
            yield key, "packs the men past model.max_density, where they cannot walk. Widen it."
    if unit.strength < 1:
        yield ("strength",), "is less than one man, so the unit takes no part."
    elif unit.strength < 10 or (
        unit.strength < 100 and round(unit.strength, 3) == unit.strength != int(unit.strength)
    ):
        yield ("strength",), f"is only {unit.strength:g} men. Was a thousands separator meant?"
    if unit.morale < 0:
        yield ("morale",), "is below 0, so the unit retreats from the start."
    yield from of_share(("morale",), unit.morale)
    marches = ((at, order.march) for at, order in unit.every_order() if order.march)
    speeds = [((*at, "march", "speed"), march.speed or 0) for at, march in marches]
    for key, speed in [(("march_speed",), unit.march_speed), *speeds]:
        if speed > model.max_speed:
            yield key, "is above model.max_speed, so the men cannot keep up. It is in m/s."


def of_member(member: Unit | Battery, scenario: Scenario) -> Slips:
    grid = scenario.grid
    if member.name.startswith("#") and not member.name[1:2].isdigit():
        yield ("name",), 'starts with "#", but takes part. A comment starts with "#" and a space.'
    if grid.looks_like_degrees(member.position):
        yield ("position",), LOOKS_LIKE_DEGREES
    # The slack spares a study's cases, whose positions are clipped onto the border's very edge.
    elif isinstance(member, Unit) and any(
        min(value, end - value) < 0.999 * BORDER_SHARE * end
        for value, end in zip(member.position, grid.extent, strict=True)
    ):
        yield ("position",), "is in the map's border, which cuts the formation. Enlarge the grid."
    if abs(member.bearing) > 360:
        yield ("bearing",), f"is {member.bearing:g}, more than a full turn. It is in degrees."


def of_aim(battery: Battery, enemy: np.ndarray) -> Slips:
    east, north = (enemy - battery.position).T
    bearing = math.radians(battery.bearing)
    ahead = east * math.sin(bearing) + north * math.cos(bearing)
    if enemy.size and not np.any(ahead >= math.cos(FIELD_OF_FIRE) * np.hypot(east, north)):
        slip = "faces away from every enemy unit and its route. 0 is north and 90 is east."
        yield ("bearing",), f"is {battery.bearing:g}, which {slip}"


def route_points(scenario: Scenario, side: str) -> np.ndarray:
    """Points along the ordered routes of a side's units, as [point, axis]."""
    legs: list[tuple[tuple[float, float], ...]] = []
    for unit in scenario.units:
        if unit.side == side:
            goals = [order.march.to for order in unit.orders if order.march]
            legs += pairwise([unit.position, *(goals or [unit.position])])
    starts, ends = np.reshape(legs, (-1, 2, 2)).transpose(1, 0, 2)
    return np.linspace(starts, ends, POINTS_A_LEG).reshape(-1, 2)
