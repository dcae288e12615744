"""The files that are made from a study's results: analysis tables, figures and the report."""

import re
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa

from pickett.results.layout import FIGURES
from pickett.results.tables import read_table, write_table

REPORT = "report.html"
FORMATS = ("png", "pdf")
STUDY_FIGURES = ("histories", "initial-forces", "final-forces", "shares", "ensemble")


def _schema(**columns: pa.DataType) -> pa.Schema:
    return pa.schema(columns.items())


def _all(kind: pa.DataType, names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names.split(), kind)


TEXT, REAL, COUNT = pa.string(), pa.float64(), pa.int64()
_INDEX = {
    "output": TEXT,
    **_all(REAL, "index low high"),
    "method": TEXT,
    "noise_floor": REAL,
    "above_noise": pa.bool_(),
    **_all(REAL, "total total_low total_high"),
    "cases": COUNT,
}
ANALYSES = {
    "sensitivity": _schema(input=TEXT, **_INDEX, correlation=REAL, group=TEXT),
    "sensitivity_groups": _schema(group=TEXT, **_INDEX, inputs=COUNT),
    "win_conditions": _schema(
        condition=TEXT,
        inputs=pa.list_(TEXT),
        **_all(COUNT, "fitted_cases fitted_wins cases wins all_wins"),
        **_all(REAL, "coverage win_rate low high base_rate"),
        confirmed=pa.bool_(),
        output=TEXT,
    ),
    "variant_differences": _schema(
        variant=TEXT, output=TEXT, **_all(REAL, "base value difference low high"), pairs=COUNT
    ),
    "units": _schema(
        **_all(TEXT, "variant unit side"),
        cases=COUNT,
        **_all(REAL, "broke_share broke_low broke_high retreating_at_end_share"),
        **_all(REAL, "break_time_s break_time_p10_s break_time_p90_s"),
        **_all(REAL, "initial_strength close_losses ranged_losses captured"),
    ),
}


class Finding(NamedTuple):
    """A table's rows, and a note for people on what they rest on or why there are none."""

    rows: list[dict[str, Any]]
    note: str
    of: str = ""  # in a fit or a search, what its cases are draws of


def analysis_file(folder: Path, name: str) -> Path:
    return folder / f"{name}.parquet"


def write_finding(folder: Path, name: str, finding: Finding) -> Path:
    table = pa.Table.from_pylist(finding.rows, ANALYSES[name])
    write_table(
        path := analysis_file(folder, name), table, {"note": finding.note, "of": finding.of}
    )
    return path


def read_finding(folder: Path, name: str) -> Finding:
    if not (path := analysis_file(folder, name)).exists():
        return Finding([], f"There is no {path.name}: run pickett analyse, then pickett report.")
    table = read_table(path)
    rows = table.to_pylist()
    if name == "win_conditions":  # before there were measures, the column was not needed
        rows = [{"output": "attacker"} | row for row in rows]
    if name == "units":  # nor was anybody taken
        rows = [{"captured": 0.0} | row for row in rows]
    return Finding(rows, noted(table, "note"), noted(table, "of"))


def noted(table: pa.Table, key: str) -> str:
    return (table.schema.metadata or {}).get(key.encode(), b"").decode()


def figure_file(folder: Path, name: str, form: str) -> Path:
    return folder / FIGURES / f"{name}.{form}"


def case_figure(case: int) -> str:
    return f"case-{case:04d}"


def measure_figure(measure: str) -> str:
    """A name that every file system takes, and that no other measure shares."""
    plain = re.sub(r"[^a-z0-9_-]+", "-", measure.lower())[:80]
    return f"measure-{plain}" + ("" if plain == measure else f"-{zlib.crc32(measure.encode()):08x}")


def remove_figures(folder: Path, family: str) -> None:
    for form in FORMATS:
        for file in (folder / FIGURES).glob(f"{family}-*.{form}"):
            file.unlink()
