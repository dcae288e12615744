"""The numbers that a path names in a scenario's data, and what sort of number each is."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from pickett.errors import InputError
from pickett.files.problems import Location, brief, key_name, value_at
from pickett.scenario.paths import AXES, FORCES, find, legal_range, put
from pickett.study.bearings import BEARING_KEYS
from pickett.study.distributions import Interval

Data = dict[str, Any]

POINTS = ("position", "to", "toward", "retreat_to")
SHAPE_PARTS = ("front", "depth")


class Parameter(NamedTuple):
    """One number, or switch, that a path names."""

    location: Location
    part: str  # ".x" or the like, where the path names a whole point or shape
    value: Any  # None where only `set` can give it one


def parameters_at(data: Data, path: str, switches: bool = False) -> list[Parameter]:
    """The numbers that `path` names or, with `switches`, the values that are true or false."""
    locations = find(data, path)
    if switches:
        parameters = [Parameter(location, "", value_at(data, location)) for location in locations]
        parameters = [parameter for parameter in parameters if isinstance(parameter.value, bool)]
    else:
        parameters = [parameter for location in locations for parameter in _numbers(data, location)]
    if not parameters:
        name, value = key_name(data, locations[0]), value_at(data, locations[0])
        if switches:
            raise InputError(f"{brief(path)} is not true or false. Give numbers to choose from.")
        if isinstance(value, bool):
            raise InputError(f"{name} is no number. Give it set: {{choice: [true, false]}}.")
        if value is None and locations[0][:-1] == ("terrain", "kinds"):
            find(data, f"{path}.going")  # raises, with the nearest kind
        inner = f" It holds: {', '.join(map(brief, value))}." if isinstance(value, dict) else ""
        raise InputError(f"{name} is no number, point or shape.{inner}")
    return [
        parameter for parameter in parameters if isinstance(parameter.value, int | float | None)
    ]


def _numbers(data: Data, location: Location) -> Iterator[Parameter]:
    parts: dict[str, Location] = {"": ()}
    if _is_in_force(location) and location[-1] in POINTS:
        parts = {f".{axis}": (index,) for index, axis in enumerate(AXES)}
    elif _is_in_force(location) and location[-1] == "shape":
        parts = {f".{key}": (key,) for key in SHAPE_PARTS}
    for part, steps in parts.items():
        if legal_values(inner := (*location, *steps)):
            yield Parameter(inner, part, current_value(data, inner))


def current_value(data: Data, location: Location) -> Any:
    """What is written there, or else what stands in for it."""
    if (value := value_at(data, location)) is not None or not _is_in_force(location):
        return value
    if location[-3:-1] == ("march", "shape") and value_at(data, location[:-2]):
        return value_at(data, (*location[:2], *location[-2:]))
    member, key = value_at(data, location[:2]), str(location[-1])
    if location[2] == "retreat_to" and len(location) == 4:
        return member["position"][location[3]]
    if location[-2] == "march" and value_at(data, location[:-1]):
        halt = data["model"]["halt_within"] if location[0] == "units" else 0.0
        return {"speed": member["march_speed"], "halt_within": halt}.get(key)
    arm = "infantry" if location[0] == "units" else "artillery"
    models = {"close_combat": key, "fire_rate": f"{arm}_fire", "fire_range": f"{arm}_range"}
    return data["model"].get(models.get(key))


def make_room(data: Data, location: Location) -> None:
    """Give a march that names no shape a copy of its unit's first, before a part is changed."""
    if location[-3:-1] == ("march", "shape") and value_at(data, location[:-1]) is None:
        put(data, location[:-1], value_at(data, (*location[:2], "shape")))


def _is_in_force(location: Location) -> bool:
    return len(location) > 2 and isinstance(location[1], int)


def legal_values(location: Location) -> Interval | None:
    return _legal_range(tuple(0 if isinstance(step, int) else step for step in location))


_legal_range = cache(legal_range)


def is_place(location: Location) -> bool:
    """Whether it is a coordinate of a position or a goal."""
    return _is_in_force(location) and location[-2] in ("position", "to", "retreat_to")


def is_bearing(location: Location) -> bool:
    return _is_in_force(location) and location[-1] in BEARING_KEYS


def is_whole(location: Location) -> bool:
    return location in (("grid", "nx"), ("grid", "ny"))


def path_of(data: Data, location: Location) -> str:
    """The path that names just this location."""
    steps = [str(step) for step in location]
    if _is_in_force(location):
        steps[1] = data[steps[0]][location[1]]["name"]
        if isinstance(location[-1], int):
            steps[-1] = AXES[location[-1]]
    return ".".join(steps)


def aims(data: Data, moved: set[Location]) -> Iterator[tuple[Location, Location]]:
    """Each coordinate of a `toward` that is to follow its next march's goal, and that goal's."""
    for holder in order_lists(data):
        goal: Location = ()
        for index in reversed(range(len(value_at(data, holder)))):
            order: Location = (*holder, index)
            toward = (*order, "face", "toward")
            if "march" in value_at(data, order):
                goal = (*order, "march", "to")
            elif goal and value_at(data, toward) == value_at(data, goal):
                for axis in range(len(AXES)):
                    if (*goal, axis) in moved and (*toward, axis) not in moved:
                        yield (*toward, axis), (*goal, axis)


def order_lists(data: Data) -> Iterator[Location]:
    for force in FORCES:
        for number, member in enumerate(data[force]):
            yield force, number, "orders"
            for index in range(len(member["reactions"])):
                yield force, number, "reactions", index, "orders"
