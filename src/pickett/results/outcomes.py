"""The table with a row for each case. A study's measures follow these columns."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from pickett.results.containers import Record
from pickett.results.layout import case_file
from pickett.results.victory import outcome_of
from pickett.scenario.schema import Scenario
from pickett.scenario.victory import Victory

Row = dict[str, Any]

OUTCOMES_SCHEMA = pa.schema(
    [
        ("case", pa.int64()),
        ("status", pa.string()),
        ("attacker_casualties", pa.float64()),
        ("defender_casualties", pa.float64()),
        ("retreat_share", pa.float64()),
        ("outcome", pa.string()),
        ("attacker_initial", pa.float64()),
        ("defender_initial", pa.float64()),
        ("attacker_survivors", pa.float64()),
        ("defender_survivors", pa.float64()),
        ("solver_seconds", pa.float64()),
        ("reason", pa.string()),
        ("command", pa.string()),
        ("inputs_hash", pa.string()),
        ("solver_hash", pa.string()),
        ("cpu", pa.string()),
        ("ranks", pa.int64()),
        ("threads", pa.int64()),
        ("versions", pa.string()),
        ("closed", pa.bool_()),
    ]
)


def initial_strengths(scenario: Scenario) -> dict[str, float]:
    return {
        f"{role}_initial": sum(unit.strength for unit in scenario.units if unit.side == side)
        for role, side in scenario.sides
    }


def finished_record(scenario: Scenario, summary: dict[str, Any]) -> Record:
    """What is kept of a case beside its history: most of its row."""
    counts = {
        f"{role}_{count}": summary[count][side]
        for role, side in scenario.sides
        for count in ("casualties", "survivors")
    }
    record = {
        "status": "ok",
        **{key: summary[key] for key in ("retreat_share", "closed")},
        **counts,
    }
    return record | initial_strengths(scenario) | summary["run"]


def failed_record(scenario: Scenario, reason: str) -> Record:
    return {"status": "failed", "reason": reason, **initial_strengths(scenario)}


def outcome_in(row: Mapping[str, Any], victory: Victory) -> str:
    """Of a finished case."""
    surviving = row["attacker_survivors"] / (row["attacker_initial"] or 1.0)
    return outcome_of(victory, row["retreat_share"], surviving, row)


def repeat_command(row: Row, folder: Path) -> str:
    number = row["case"]
    words = ["mpiexec", "-n", row["ranks"]] if row["ranks"] > 1 else []
    words += ["pickett", "run", case_file(folder, number), "--out", folder / f"case-{number:04d}"]
    words += ["--threads", row["threads"]] if row["threads"] > 1 else []
    return shlex.join(map(str, words))
