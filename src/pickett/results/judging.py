"""From solved cases to their rows of outcomes: who won, and the measures."""

import json
from collections.abc import Mapping

import pyarrow as pa

from pickett.results.containers import Solved
from pickett.results.measures import Resolved, measure_fields, measure_values
from pickett.results.outcomes import OUTCOMES_SCHEMA, Row, outcome_in
from pickett.scenario.victory import Victory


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
    values = measure_values(measures, solved.history, sides) if measures else {}
    return row | {"outcome": outcome_in(row, victory)} | values


def outcomes_table(rows: list[Row], measures: Resolved) -> pa.Table:
    return pa.Table.from_pylist(rows, pa.schema([*OUTCOMES_SCHEMA, *measure_fields(measures)]))
