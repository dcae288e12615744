"""The columns of a table of units or batteries, which follow from the schema's keys."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_origin

from pickett.files.validate import annotation_at, fields_of, members
from pickett.scenario.orders import Order
from pickett.scenario.paths import AXES
from pickett.scenario.schema import Scenario

UNSAID = ("position", "shape", "to")  # a heading may leave these out: goal_x is march.to.x
SYNONYMS = {"lat": ("latitude",), "lon": ("longitude", "long", "lng")}
NOT_FOR_GUNS = (("attack",), ("march", "shape"))
# The columns of the released versions. They passed any other over as the user's own, and so a
# fault in one is a warning.
RELEASED = {
    force: (
        *("name", "side", "x", "y", "lat", "lon", "bearing", "march_speed", "face", "orders"),
        *("wait_until", "wait_enemy_within"),
        *("goal_x", "goal_y", "goal_lat", "goal_lon", "goal_bearing", *own),
    )
    for force, own in {
        "units": (
            "strength",
            "morale",
            "front",
            "depth",
            "close_combat",
            "goal_front",
            "goal_depth",
        ),
        "batteries": ("guns", "ammunition"),
    }.items()
}

Keys = tuple[str, ...]


class Slot(NamedTuple):
    """Where a column's cells go: under a key of the unit, or of one of the row's orders."""

    keys: Keys
    annotation: Any


@cache
def slots(force: str) -> dict[str, Slot]:
    """By the column's name."""
    keys = fields_of(annotation_at(Scenario, (force, 0))) | fields_of(Order)
    found = (slot for key, annotation in keys.items() for slot in with_parts((key,), annotation))
    barred = NOT_FOR_GUNS if force == "batteries" else ()
    return {
        name_of(slot.keys): slot
        for slot in found
        if slot.keys != ("march",) and not any(slot.keys[: len(it)] == it for it in barred)
    }


def with_parts(keys: Keys, annotation: Any) -> Iterator[Slot]:
    """A key's whole value may be in one cell, or each of its parts in its own."""
    yield Slot(keys, annotation)
    if any(get_origin(form) is tuple for form in members(annotation)):
        yield from (Slot((*keys, axis), annotation_at(annotation, (0,))) for axis in AXES)
    for key, inner in fields_of(annotation).items():
        yield from with_parts((*keys, key), inner)


def name_of(keys: Keys) -> str:
    words = [word for word in keys[:-1] if word not in UNSAID] + [keys[-1]]
    return "_".join("goal" if word == "march" else word for word in words).replace(
        "goal_to", "goal"
    )


@cache
def spellings(force: str) -> dict[str, str]:
    """The column for each heading."""
    known = {name: name for name in slots(force)}
    for name, (keys, _) in slots(force).items():
        others = [
            "_".join(keys),
            "_".join(keys).replace("march", "goal"),
            name.replace("_to_", "_"),
        ]
        if keys[0] == "march" and len(keys) == 2 and keys[1] not in UNSAID:
            others.append(keys[1])
        for other in others if len(keys) > 1 else ():
            known.setdefault(other, name)
    for spelling, name in list(known.items()):
        start, gap, last = spelling.rpartition("_")
        known |= {start + gap + word: name for word in SYNONYMS.get(last, ())}
    return known


def required(force: str, given: set[str]) -> list[str]:
    """The columns that a table must have, if it has those `given`."""
    (model,) = members(annotation_at(Scenario, (force, 0)))
    names: list[str] = []
    for key in (key for key, field in model.model_fields.items() if field.is_required()):
        parts = [name for name, it in slots(force).items() if it.keys[0] == key and name != key]
        if "lat" in parts:
            parts = ["lat", "lon"] if {"lat", "lon"} & given else list(AXES)
        names += parts if parts and (key not in given or given & set(parts)) else [key]
    return names
