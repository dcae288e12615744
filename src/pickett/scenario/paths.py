"""Dotted paths into a scenario's data, such as `units.*.orders.0.march.to`."""

import copy
import math
from collections.abc import Iterator
from typing import Any

from pickett.errors import InputError
from pickett.files.headings import column_key
from pickett.files.problems import Location, brief, key_name, suggest, value_at
from pickett.files.quantities import ANGLE, BEARING, LATITUDE, LONGITUDE, SHARE, SYMBOLS, Dimension
from pickett.files.text import tidy
from pickett.files.validate import annotation_at, dimension_of, fields_of, members, rules_of
from pickett.scenario.groups import Group, matching, members_by_name
from pickett.scenario.kinds import BUILT_IN_KINDS, kind_named
from pickett.scenario.orders import Condition, Order, Toward
from pickett.scenario.schema import Scenario

FORCES = ("units", "batteries")
GROUND_FILES = ("elevation", "features")
AXES = ("x", "y")
NAMING = ("moves", "breaks", "attack", "target", "units")  # keys in a unit that name others
# Lists that are no points, even with two entries.
LISTS = ("orders", "reactions", "any", "all", "omit", "crosses", *GROUND_FILES, *NAMING)
# A wildcard reaches into these, and into alternatives, only where they are written out.
OPTIONAL_PARTS = {"origin", "shape", "orders", "reactions"}
MOST_RESPELLED = 16  # words of a path

DeadEnd = tuple[
    Location, list[str], list[str]
]  # the rest of a path, and the words that could follow


def find(data: dict[str, Any], path: str) -> list[Location]:
    """Every location that `path` names, keys left at their defaults included.

    If there is none, the InputError offers the nearest name; the caller adds the file and line.
    """
    dead_ends: list[DeadEnd] = []
    if found := list(descend(data, (), tidy(path).split("."), False, dead_ends)):
        return found
    location, (part, *_), choices = max(dead_ends, key=lambda end: len(end[0]))
    holder = key_name(data, location) or "a scenario"
    hint = f" {suggest(part, choices)}" if choices else ""
    raise InputError(f'{brief(path)} matches nothing: {holder} has no "{brief(part)}".{hint}')


def respelled(data: dict[str, Any], heading: str) -> str:
    """The path that a table's heading means, in any case and with spaces for underscores."""
    parts = tidy(heading).split(".")
    for _ in range(MOST_RESPELLED):
        dead_ends: list[DeadEnd] = []
        if next(descend(data, (), parts, False, dead_ends), None):
            break
        _, rest, choices = max(dead_ends, key=lambda end: len(end[0]))
        for length in range(1, min(len(rest), MOST_RESPELLED) + 1):
            key = column_key(".".join(rest[:length]))
            if len(meant := [word for word in choices if column_key(word) == key]) == 1:
                parts = [*parts[: -len(rest)], *meant[0].split("."), *rest[length:]]
                break
        else:
            break
    return ".".join(parts)


def descend(
    data: dict[str, Any],
    location: Location,
    parts: list[str],
    wild: bool,
    dead_ends: list[DeadEnd],
) -> Iterator[Location]:
    if not parts:
        yield location
        return
    choices = steps_from(data, location, wild, len(parts) == 1)
    is_named = location in (("units",), ("batteries",), ("terrain", "kinds"))
    # A name may hold dots. The longest exact name wins, and patterns come after all of them.
    lengths = range(1, min(len(parts), 100) + 1 if is_named else 2)
    for is_pattern in (False, True):
        for length in lengths if is_pattern else reversed(lengths):
            part, rest = ".".join(parts[:length]), parts[length:]
            if location == ("terrain", "kinds") and not is_pattern:
                part = kind_named(part, choices) or part
            steps = matching(choices, part) if is_pattern else choices.get(part, [])
            is_group = wild or is_pattern or isinstance(steps, Group)
            found = [
                end
                for step in steps
                for end in descend(data, (*location, step), rest, is_group, dead_ends)
            ]
            if found:
                yield from found
                return
    if location == ("terrain", "kinds") and len(parts) == 1 and "*" not in parts[0]:
        yield (*location, parts[0])  # a whole new kind
        return
    dead_ends.append((location, parts, list(choices)))


def steps_from(
    data: dict[str, Any], location: Location, wild: bool, is_last: bool
) -> dict[str, list[str | int]]:
    """Each word that may follow `location` in a path, with the keys or indices that it means."""
    value = value_at(data, location)
    if isinstance(value, list):
        if len(location) == 1:
            return members_by_name(data, value)
        steps: dict[str, list[str | int]] = {str(index): [index] for index in range(len(value))}
        if location[-1] not in LISTS and len(value) == len(AXES):
            steps |= {axis: [index] for index, axis in enumerate(AXES)}
        return steps
    if value is None and location[-1:] == ("retreat_to",):
        return {axis: [index] for index, axis in enumerate(AXES)}
    if not isinstance(value, dict | None):
        return {}
    given = value or {}
    if location == ("terrain", "kinds"):
        built_in = (name for name in BUILT_IN_KINDS if not kind_named(name, given))
        return {name: [name] for name in (*built_in, *given)}
    if location == ("terrain", "tags"):
        return {name: [name] for name in given}
    if location == ("measures",):
        return {name: [name] for name in given}
    annotation = annotation_at(Scenario, location)
    keys = list(fields_of(annotation)) or list(given)
    absent = OPTIONAL_PARTS if wild and not is_last else set()
    if wild and {Order, Condition, Toward} & set(members(annotation)):
        absent = set(keys)
    return {key: [key] for key in keys if given.get(key) is not None or key not in absent}


def put(data: dict[str, Any], location: Location, value: Any) -> None:
    """Set a location that `find` gave to a copy of `value`, adding any section on the way."""
    holder: Any = data
    for step in location[:-1]:
        if value_at(holder, (step,)) is None:
            holder[step] = copy.copy(holder.get("position")) if step == "retreat_to" else {}
        holder = holder[step]
    holder[location[-1]] = copy.deepcopy(value)


def area_files(data: dict[str, Any]) -> Iterator[Location]:
    """Where the scenario's measures name files."""
    measures = data.get("measures")
    for name, measure in measures.items() if isinstance(measures, dict) else ():
        for kind in measure if isinstance(measure, dict) else ():
            if isinstance(value_at(measure, (kind, "inside")), str):
                yield "measures", name, kind, "inside"


def side_of(data: dict[str, Any], location: Location) -> str | None:
    """The side of the unit or battery that a location is in."""
    return value_at(data, (*location[:2], "side")) if location[0] in FORCES else None


def legal_range(location: Location) -> tuple[float, float] | None:
    """The least and greatest legal values, or None where the schema asks for no number."""
    annotation = annotation_at(Scenario, location)
    if not {int, float} & set(members(annotation)):
        return None
    low, high = -math.inf, math.inf
    for rule in rules_of(annotation):
        low = max(low, getattr(rule, "ge", low))
        high = min(high, getattr(rule, "le", high))
        if hasattr(rule, "gt"):
            low = max(low, math.nextafter(rule.gt, math.inf))
    return low, high


def dimension_at(location: Location, operation: str = "set") -> Dimension | None:
    """What an amount measures that is set at `location`, is added to it or scales it."""
    if operation == "scale":
        return SHARE
    found = dimension_of(annotation_at(Scenario, location))
    return ANGLE if operation == "add" and found in (BEARING, LATITUDE, LONGITUDE) else found


def unit_at(location: Location) -> str | None:
    """As `wording.amount` takes it. A morale may be typed as a share, but is shown as a number."""
    if (dimension := dimension_at(location)) == SHARE:
        return "share" if legal_range(location) == (0, 1) else None
    return SYMBOLS.get(dimension)
