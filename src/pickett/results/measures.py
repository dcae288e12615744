"""Measures: what users care about in a battle, worked out from its history."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pydantic import Field, TypeAdapter, ValidationError

from pickett.errors import InputError
from pickett.files.problems import (
    Document,
    brief,
    collected_warnings,
    raise_problems,
    suggest,
    warn,
)
from pickett.files.validate import Section, as_percentage, validate
from pickett.results.added_columns import ADDED
from pickett.results.measure_kinds import Subject, value_of
from pickett.results.outcomes import OUTCOMES_SCHEMA
from pickett.results.shares import mean_interval, wilson_interval
from pickett.results.timelines import Timelines
from pickett.results.victory import OUTCOMES
from pickett.scenario.groups import Group, members_by_name, named_by
from pickett.scenario.measures import Measure, Measures
from pickett.scenario.schema import Scenario
from pickett.scenario.setting import LOOKS_LIKE_DEGREES, Origin, Point, Setting
from pickett.scenario.victory import fault_in

Value = float | bool | None


class Selection(Section):
    """Units by name, and whole sides by role, so that a variant's new units count too."""

    names: list[str] = Field(default=[])
    roles: list[str] = Field(default=[])

    def of(self, timelines: Timelines, sides: Mapping[str, str]) -> Timelines:
        whole = [sides[role] for role in self.roles]
        labels = zip(timelines.labels("unit"), timelines.labels("side"), strict=True)
        return timelines.of_units([name in self.names or side in whole for name, side in labels])

    def names_in(self, scenario: Scenario) -> set[str]:
        whole = [getattr(scenario.sides, role) for role in self.roles]
        return {*self.names, *(unit.name for unit in scenario.units if unit.side in whole)}


class ResolvedMeasure(Section):
    """A measure with all that it needs of the scenario and of other files."""

    measure: Measure
    units: Selection
    share_of: Selection | None = None
    to_units: Selection | None = None
    area: str | None = None  # as well-known text, in the map's metres
    to: tuple[float, float] | None = None

    def value(self, timelines: Timelines, sides: Mapping[str, str]) -> Value:
        measure = self.measure
        if (at := getattr(measure.kind, "at", None)) is not None:
            if at > timelines.times[-1] + 1e-6:
                return None
            timelines = timelines.until(at)
        units = self.units.of(timelines, sides)
        if not units.rows.size:
            return None
        share_of, to_units = (
            others.of(timelines, sides) if others else None
            for others in (self.share_of, self.to_units)
        )
        value = value_of(measure.kind, Subject(units, share_of, to_units, self.area, self.to))
        if value is None:
            return None
        if not measure.is_switch:
            return float(value) if math.isfinite(value) else None
        return bool(
            (measure.at_least is None or value >= measure.at_least)
            and (measure.at_most is None or value <= measure.at_most)
        )


Resolved = Mapping[str, ResolvedMeasure]


class MeasuresFile(Section):
    measures: Measures


def parse_measures(data: Any, source: str) -> dict[str, Measure]:
    """Check measures that come as plain data. `source` begins each message."""
    return validate(Document({"measures": data}, Path(source)), MeasuresFile).measures


def resolve_measures(
    measures: Mapping[str, Measure],
    scenarios: Iterable[Scenario],
    folder: Path,
    citations: Mapping[str, str] | None = None,
) -> dict[str, ResolvedMeasure]:
    """`scenarios` are the baselines, the base's first. Files are looked for in `folder`.

    `citations` says where each measure was written, such as "study.yaml:12".
    """
    scenarios = list(scenarios)
    resolvers: dict[str, tuple[str, Any]] = {
        "units": ("units", lambda words: _selection(words, scenarios)),
        "share_of": ("share_of", lambda words: _selection(words, scenarios)),
        "to_units": ("to_units", lambda words: _selection(words, scenarios)),
        "inside": ("area", lambda area: _area(area, scenarios[0], folder)),
        "to": ("to", lambda place: _point(place, scenarios[0])),
        "at": ("at", lambda time: _check_time(time, scenarios)),
    }
    resolved, problems = {}, []
    for name, measure in measures.items():
        parts, citation = {}, f"{citations[name]}: " if citations else ""
        if name in {*OUTCOMES_SCHEMA.names, *OUTCOMES} - ADDED.keys():
            problems.append(
                f"{citation}measures.{name} is the name of a result that every study has. "
                "Choose another."
            )
        for key, given in measure.kind:
            try:
                if key in resolvers and given is not None:
                    parts[resolvers[key][0]] = resolvers[key][1](given)
            except ValueError as fault:
                problems.append(f"{citation}measures.{brief(name)}.{measure.key}.{key} {fault}")
            except InputError as error:
                problems += str(error).splitlines()
        parts.pop("at", None)
        if not problems:
            resolved[name] = ResolvedMeasure(measure=measure, **parts)
            for doubt in _limits_past_a_share(resolved[name], scenarios[0]):
                warn(f"{citation}measures.{brief(name)}.{doubt}")
    raise_problems(problems)
    return resolved


def _limits_past_a_share(resolved: ResolvedMeasure, scenario: Scenario) -> Iterator[str]:
    measure, whole = resolved.measure, resolved.share_of or resolved.units
    # A share of other units' losses can pass 1.
    is_part = resolved.units.names_in(scenario) <= whole.names_in(scenario)
    for key, truth in (("at_least", "never"), ("at_most", "always")):
        if measure.kind.measured_in == "share" and is_part and (getattr(measure, key) or 0) > 1:
            limit = getattr(measure, key)
            cure = as_percentage(limit) or " Lower it."
            yield f"{key} is {limit:g}, which is {truth} met, since a share is at most 1.{cure}"


def own_measures(
    scenario: Scenario, document: Document | None = None
) -> dict[str, ResolvedMeasure]:
    """Those that the scenario itself asks, with its `victory` checked against them."""
    document = document or Document({}, Path(scenario.name))
    if fault := fault_in(scenario.victory, scenario.measures):
        raise InputError(f"{document.cite(('victory',))}: victory {fault}")
    citations = {name: document.cite(("measures", name)) for name in scenario.measures}
    with nullcontext() if document.citations else collected_warnings():  # given as it was read
        return resolve_measures(scenario.measures, [scenario], Path(), citations)


def _selection(words: list[str], scenarios: list[Scenario]) -> Selection:
    """Each word means what it would in a path, and need only match in one of the scenarios."""
    names, roles, known = set[str](), set[str](), dict[str, Any]()
    unmatched = dict.fromkeys(words)
    for scenario in scenarios:
        sides = scenario.sides.model_dump()
        units = [{"name": unit.name, "side": unit.side} for unit in scenario.units]
        choices = members_by_name({"sides": sides}, units)
        known |= choices
        for word in words:
            if found := named_by(word, choices):
                unmatched.pop(word, None)
            members = [units[int(index)] for index in found]
            if isinstance(found, Group):
                roles |= {role for role, side in sides.items() if side == members[0]["side"]}
            else:
                names |= {member["name"] for member in members}
    for word in unmatched:
        hint = suggest(word, [name for name in known if not name.startswith("side:")])
        raise ValueError(f'has "{brief(word)}", which matches no unit. {hint}')
    return Selection(names=sorted(names), roles=sorted(roles))


def _check_time(time: float, scenarios: list[Scenario]) -> None:
    if time > (end := max(scenario.time.duration for scenario in scenarios)):
        raise ValueError(f"is {time:g} s, after the battle's end at {end:g} s. Lower it.")


def _point(place: tuple[float, float] | Origin, scenario: Scenario) -> tuple[float, float]:
    if not isinstance(place, Origin):
        if not scenario.grid.holds(place) and scenario.grid.looks_like_degrees(place):
            raise ValueError(LOOKS_LIKE_DEGREES)
        return place
    try:
        setting = Setting(scenario.grid, scenario.sides)
        return TypeAdapter(Point).validate_python(place.model_dump(), context=setting)
    except ValidationError as failure:
        raise ValueError(failure.errors()[0]["ctx"]["error"]) from None


def _area(given: str | list[Any], scenario: Scenario, folder: Path) -> str:
    import shapely

    if isinstance(given, str):
        shape = _read_area(folder / given, scenario)
    else:
        shape = shapely.Polygon([_point(corner, scenario) for corner in given])
        if not shape.is_valid:
            raise ValueError("crosses itself or is flat. List the corners in order, going round.")
    if not shape.intersects(shapely.box(0, 0, *scenario.grid.extent)):
        raise ValueError("lies wholly off the map. Check its coordinates.")
    return shapely.to_wkt(shape, rounding_precision=3)


def _read_area(path: Path, scenario: Scenario) -> Any:
    import shapely

    from pickett.terrain.layers import read_area

    return shapely.union_all(shapely.make_valid(read_area(path, scenario.grid)))


def measure_fields(resolved: Resolved) -> list[pa.Field]:
    """The measures' columns in `outcomes.parquet`."""
    return [
        pa.field(name, pa.bool_() if each.measure.is_switch else pa.float64())
        for name, each in resolved.items()
    ]


def measure_values(
    resolved: Resolved, history: pa.Table, sides: Mapping[str, str]
) -> dict[str, Value]:
    """The measures of one battle. `sides` gives each role's side."""
    if not resolved or not len(history):
        return dict.fromkeys(resolved)
    timelines = Timelines.of(history)
    return {name: each.value(timelines, sides) for name, each in resolved.items()}


def measure_summaries(
    resolved: Resolved, rows: Sequence[Mapping[str, Any]] | pa.Table
) -> dict[str, dict[str, Any]]:
    """Each measure's share or mean, with a 95% interval, over the outcomes that have a value.

    `missing` counts the finished cases that have none, such as those in which no unit broke.
    """

    def column(name: str) -> list[Any]:
        return rows[name].to_pylist() if isinstance(rows, pa.Table) else [r.get(name) for r in rows]

    summaries = {}
    for name, each in resolved.items():
        values = np.array([value for value in column(name) if value is not None], float)
        cases = len(values)
        summary: dict[str, Any] = {"cases": cases, "missing": column("status").count("ok") - cases}
        average = float(values.mean()) if cases else None
        if each.measure.is_switch:
            count = int(values.sum())
            interval = list(wilson_interval(count, cases)) if cases else None
            summary |= {"count": count, "share": average}
        else:
            interval = list(mean_interval(values)) if cases > 1 else None
            summary |= {"unit": each.measure.kind.measured_in, "mean": average}
        summaries[name] = summary | {"interval": interval}
    return summaries
