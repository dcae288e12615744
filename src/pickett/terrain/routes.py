"""Routes that the ground does not let men walk. They go straight, and never round an obstacle."""

import math
from collections.abc import Iterator

import numpy as np

from pickett.files.problems import Location
from pickett.scenario.schema import Scenario, Unit

IMPASSABLE = 0.02  # a going at which 30 m take a quarter of an hour
FILES = (-1.0, -0.5, 0.0, 0.5, 1.0)  # whose ways are tried, in deviations from the centre

Place = tuple[float, float]


def legs(unit: Unit) -> Iterator[tuple[Location, Place, Place]]:
    """A reaction may come anywhere, so its first march is taken from the unit's first place."""
    for location, orders in unit.order_lists():
        start = unit.position
        for index, order in enumerate(orders):
            if order.march:
                yield (*location, index, "march"), start, order.march.to
                start = order.march.to
    if unit.retreat_to:
        yield ("retreat_to",), unit.position, unit.retreat_to


def first_obstacle(
    going: np.ndarray, spacing: float, unit: Unit, start: Place, end: Place
) -> Place | None:
    """Where the route is barred, if it is to most of the unit's front."""
    way = np.linspace(start, end, int(2 * math.dist(start, end) / spacing) + 2)
    angle = math.radians(unit.bearing)
    aside = np.outer(FILES, [math.cos(angle), -math.sin(angle)]) * unit.shape.front
    points = np.rint((way + aside[:, None]) / spacing).astype(int)
    i, j = np.moveaxis(points.clip(0, np.subtract(going.shape[::-1], 1)), -1, 0)
    is_barred = going[j, i] < IMPASSABLE
    if is_barred.any(axis=1).mean() <= 0.5:
        return None
    return tuple(way[is_barred.any(axis=0).argmax()])


def barred_routes(scenario: Scenario, going: np.ndarray) -> Iterator[tuple[Location, str]]:
    for index, unit in enumerate(scenario.units) if going.min() < IMPASSABLE else ():
        for location, start, end in legs(unit):
            if place := first_obstacle(going, scenario.grid.spacing, unit, start, end):
                cure = "another retreat_to" if "retreat_to" in location else "a way round"
                yield (
                    ("units", index, *location),
                    f"leads over impassable ground at [{place[0]:.0f}, {place[1]:.0f}], where the "
                    f"men will stick. They walk straight, so give them {cure}.",
                )
