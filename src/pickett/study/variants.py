"""A variant's changes to the baseline, which come before the draws."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pickett.errors import InputError
from pickett.files.problems import Document, Location, brief, locations_in, suggest, value_at
from pickett.files.text import tidy
from pickett.scenario.groups import members_by_name, named_by
from pickett.scenario.load import change, checked, copied
from pickett.scenario.paths import FORCES, NAMING, dimension_at, find, put
from pickett.scenario.save import scenario_data, without_advice
from pickett.scenario.schema import Scenario
from pickett.study.definition import Entry
from pickett.study.distributions import changed
from pickett.study.idle import Lever
from pickett.study.schema import Variant
from pickett.study.targets import Data, aims, is_bearing, make_room, parameters_at


@dataclass(frozen=True)
class Baseline:
    """Case 0 of the base or of a variant."""

    scenario: Scenario
    variant: str | None = None
    touched: dict[Location, str] = field(default_factory=dict)  # the variant's operations
    levers: list[Lever] = field(default_factory=list)

    def operation_on(self, location: Location) -> str | None:
        holders = (location[:length] for length in range(len(location) + 1))
        return next((self.touched[holder] for holder in holders if holder in self.touched), None)


def vary(
    base: Scenario, name: str, entry: Entry[Variant], planned: Sequence[Data] = ()
) -> Baseline:
    """The variant's baseline, or an InputError with all that is wrong with it.

    `planned` are the units and batteries whose orders it takes from a search.
    """
    touched: dict[Location, str] = {}
    levers: list[Lever] = []
    document = _document(base, entry)
    originals = copied(without_advice(document.data, base))
    _take_orders(document, planned, entry)
    _remove(document, entry)
    for force in FORCES:
        _enlist(document, force, originals[force], entry)
    _forget_removed(document.data, originals)
    for path, value in entry.value.set.items():
        citation = entry.cite("set", path)
        try:
            touched |= dict.fromkeys(found := find(document.data, path), "set")
            levers.append(Lever(f"{citation}: {brief(path)}", tuple(found), is_fixed=True))
        except InputError as error:
            document.problems.append(f"{citation}: {error}")
        else:
            change(document, path, value, citation, entry.document.source.parent)
    problems, document.problems = document.problems, []
    try:
        # Checked in between, so that what was added has its defaults and is in metres.
        document = _document(between := checked(document), entry)
        adjusted = _adjust(document, entry, levers)
        without_advice(document.data, between, adjusted)
        touched = adjusted | touched
        scenario = checked(document)
    except InputError as error:
        raise InputError("\n".join([*problems, str(error)])) from None
    if scenario.sides != base.sides:
        problems.append(f"{entry.cite()}: a variant cannot change the sides. Make another study.")
    if problems:
        raise InputError("\n".join(problems))
    return Baseline(scenario, name, touched, levers)


def _document(scenario: Scenario, entry: Entry[Variant]) -> Document:
    return Document(scenario_data(scenario), entry.document.source, {(): entry.cite()})


def _take_orders(document: Document, planned: Sequence[Data], entry: Entry[Variant]) -> None:
    for given in planned:
        members = document.data["batteries" if "guns" in given else "units"]
        if member := next((it for it in members if it["name"] == given["name"]), None):
            member |= {key: copied(given[key]) for key in ("orders", "reactions")}
        else:
            document.problems.append(
                f'{entry.cite("orders_from")}: that plan has orders for "{brief(given["name"])}", '
                "which this scenario lacks. Give the two the same names."
            )


def _remove(document: Document, entry: Entry[Variant]) -> None:
    doomed: set[Location] = set()
    for index, path in enumerate(entry.value.remove):
        try:
            found = find(document.data, path)
            if not all(_is_listed(document.data, location) for location in found):
                raise InputError(
                    f"{brief(path)} cannot be removed. Name units, batteries or orders, "
                    "as in units.NAME."
                )
            doomed.update(found)
        except InputError as error:
            document.problems.append(f"{entry.cite('remove', index)}: {error}")
    for location in sorted(doomed, reverse=True):
        del value_at(document.data, location[:-1])[location[-1]]


def _forget_removed(data: Data, originals: Data) -> None:
    """An order that waits for a unit that is gone now waits in vain, which is no fault."""
    rolls = [[members_by_name(each, each[arm]) for arm in FORCES] for each in (originals, data)]

    def is_gone(word: str) -> bool:
        was, now = (any(named_by(str(word), arm) for arm in roll) for roll in rolls)
        return was and not now

    for location in list(locations_in({force: data[force] for force in FORCES})):
        words = value_at(data, location)
        if len(location) > 2 and location[-1] in NAMING and isinstance(words, list):
            words[:] = [word for word in words if not is_gone(word)]


def _is_listed(data: Data, location: Location) -> bool:
    return isinstance(location[-1], int) and isinstance(value_at(data, location), dict)


def _enlist(document: Document, force: str, originals: list[Data], entry: Entry[Variant]) -> None:
    key, models = f"add_{force}", {member["name"]: member for member in originals}
    for index, given in enumerate(getattr(entry.value, key)):
        member: dict[str, Any] = copied(given)
        if "like" in member:
            like = tidy(str(member.pop("like")))
            if like not in models:
                document.problems.append(
                    f'{entry.cite(key, index, "like")}: like is "{brief(like)}", which is none '
                    f"of the scenario's {force}. {suggest(like, models)}"
                )
                continue
            member = copied(models[like]) | member
        location = (force, len(document.data[force]))
        document.data[force].append(member)
        for inner in locations_in(given):
            document.citations[(*location, *inner)] = entry.cite(key, index, *inner)


def _adjust(document: Document, entry: Entry[Variant], levers: list[Lever]) -> dict[Location, str]:
    data, before = document.data, copied(document.data)
    touched = {}
    for operation in ("scale", "add"):
        for path, amount in getattr(entry.value, operation).items():
            citation = entry.cite(operation, path)
            try:
                amounts = _amounts(data, path, amount)
            except InputError as error:
                document.problems.append(f"{citation}: {error}")
                continue
            entry.check_units(dimension_at(amounts[0][0], operation), operation, path)
            found, given = [it[0] for it in amounts], [it[2] for it in amounts]
            ends = (min(given), max(given)) if all(given) else None  # a factor of 0 makes its own 0
            levers.append(
                Lever(f"{citation}: {brief(path)}", tuple(found), operation, ends, is_fixed=True)
            )
            for location, value, each in amounts:
                make_room(data, location)
                value = changed(value, operation, each)
                put(data, location, value % 360 if is_bearing(location) else value)
                document.citations[location], touched[location] = citation, operation
    for toward, goal in aims(before, set(touched)):
        put(data, toward, value_at(data, goal))
    return touched


def _amounts(data: Data, path: str, amount: Any) -> list[tuple[Location, float, float]]:
    """Each location, with its value and the amount for it."""
    parameters = [
        parameter for parameter in parameters_at(data, path) if parameter.value is not None
    ]
    if not parameters:
        raise InputError(f"{brief(path)} has no number in the scenario. Give it one with set.")
    if not isinstance(amount, tuple):
        return [(parameter.location, parameter.value, amount) for parameter in parameters]
    by_part = dict(zip((".x", ".y"), amount, strict=True))
    if any(parameter.part not in by_part for parameter in parameters):
        raise InputError(f"{brief(path)} is not a point, so give it one number.")
    return [
        (parameter.location, parameter.value, by_part[parameter.part]) for parameter in parameters
    ]
