"""From solved cases to their rows of outcomes: who won, and the measures."""

import json
from collections.abc import Mapping

import pyarrow as pa

from pickett.results.containers import Solved
from pickett.results.measures import Resolved, measure_fields, measure_values
from pickett.results.outcomes import OUTCOMES_SCHEMA, Row, outcome_in
from pickett.results.store import Store
from pickett.results.timelines import Timelines
from pickett.results.victory import has_closed
from pickett.scenario.victory import Victory


def load_for_judging(store: Store, key: str, measures: Resolved) -> Solved:
    """With its history only where that is needed."""
    if measures or "closed" not in (solved := store.load(key, history=False)).record:
        return store.load(key)
    return solved


def outcome_row(
    number: int,
    solved: Solved,
    sides: Mapping[str, str],
    victory: Victory,
    measures: Resolved,
) -> Row:
    record = solved.record
    row = {**record, "case": number, "versions": json.dumps(record["versions"], sort_keys=True)}
    if record["status"] != "ok":
        return row | {"outcome": None} | dict.fromkeys(measures)
    if "closed" not in row:  # an earlier release solved it
        row["closed"] = has_closed(Timelines.of(solved.history), sides["attacker"])
    row |= measure_values(measures, solved.history, sides) if measures else {}
    return row | {"outcome": outcome_in(row, victory)}


def outcomes_table(rows: list[Row], measures: Resolved) -> pa.Table:
    """A measure that had a column's name before that column came keeps it."""
    ours = [field for field in OUTCOMES_SCHEMA if field.name not in measures]
    return pa.Table.from_pylist(rows, pa.schema([*ours, *measure_fields(measures)]))
