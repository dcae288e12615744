"""Routes that press a formation against the map's edge, where its men lose their places."""

import math
from collections.abc import Iterator
from statistics import NormalDist

from pickett.files.problems import Location
from pickett.scenario.dead_ends import Slips
from pickett.scenario.orders import Shape, Toward
from pickett.scenario.schema import Grid, Unit

# Metres by which its men's places lie past the edge, on average. In runs with fronts of 25 to
# 100 m, a unit ended up to three times as far off its later goals.
MOST_OVERHANG = 2.0
SAFE_DEVIATIONS = 2.0

Place = tuple[float, float]


def stances(unit: Unit) -> Iterator[tuple[Location, Place, float, Shape]]:
    """Its place, bearing and shape at first, where a reaction starts too, and after each order."""
    if any(order.march for _, order in unit.every_order()):
        yield ("position",), unit.position, unit.bearing, unit.shape
    for location, orders in unit.order_lists():
        place, bearing, shape = unit.position, unit.bearing, unit.shape
        for index, order in enumerate(orders):
            if march := order.march:
                place, shape = march.to, march.shape or shape
                bearing = bearing if march.bearing is None else march.bearing
                yield (*location, index, "march", "to"), place, bearing, shape
            elif isinstance(face := order.face, Toward | float):
                if isinstance(face, Toward):
                    east, north = face.toward[0] - place[0], face.toward[1] - place[1]
                    face = math.degrees(math.atan2(east, north)) if east or north else bearing
                bearing = face
                yield (*location, index, "face"), place, bearing, shape
    if unit.retreat_to and "retreat_to" in unit.model_fields_set:
        yield ("retreat_to",), unit.retreat_to, unit.bearing, unit.shape


def overhang(room: float, deviation: float) -> float:
    """The mean distance past the edge of places that are normal about a centre `room` from it."""
    normal, z = NormalDist(), room / deviation
    return deviation * (normal.pdf(z) - z * normal.cdf(-z))


def near_edges(unit: Unit, grid: Grid) -> Slips:
    """The first such place, if there is one."""
    for location, place, bearing, shape in stances(unit):
        sine, cosine = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
        spreads = (
            math.hypot(shape.front * cosine, shape.depth * sine),
            math.hypot(shape.front * sine, shape.depth * cosine),
        )
        for value, end, spread in zip(place, grid.extent, spreads, strict=True):
            if overhang(room := min(value, end - value), spread) > MOST_OVERHANG:
                yield (
                    location,
                    f"puts the unit {room:.0f} m from the map's edge, where its men are pressed "
                    "out of their places, so that it stays off its goals from then on. Keep it "
                    f"{SAFE_DEVIATIONS * spread:.0f} m from the edge, or enlarge the grid.",
                )
                return
