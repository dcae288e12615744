"""A design's table, from a file or a frame, with each column's path found and its cells read."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pickett.errors import InputError
from pickett.files.cells import read_cells
from pickett.files.headings import Column, column_key, path_column
from pickett.files.problems import Location, brief, nearest, raise_problems, shown
from pickett.files.quantities import unit_in_name
from pickett.files.summaries import drop_summaries
from pickett.files.tables import Row, Table, read_table
from pickett.files.validate import annotation_at
from pickett.scenario.paths import find, respelled
from pickett.scenario.schema import Scenario
from pickett.study.schema import MAX_RUNS
from pickett.study.targets import Data

if TYPE_CHECKING:
    import pandas as pd

PATH = re.compile(r"([A-Za-z_]{4,})\.[^\s.].*|(?i:name|terrain|units|batteries)")
NUMBERING = ("case", "id", "index", "run")


@dataclass
class FrameTable(Table):
    """Its lines count the frame's rows, which messages name by the index."""

    index: Any = None

    def cite(self, line: int | None = None) -> str:
        return self.source if line is None else f"{self.source}, row {brief(str(self.index[line]))}"


@lru_cache(maxsize=256)
def is_like_a_key(word: str) -> bool:
    return nearest(word, Scenario.model_fields, likeness=0.7) is not None


def design_column(heading: str) -> Column | None:
    found = PATH.fullmatch((column := path_column(heading)).name)
    return column if found and (not found[1] or is_like_a_key(found[1])) else None


def read_design(path: Path) -> Table:
    """With its cells as text, since only the scenario can say what each column holds."""
    if (table := read_table(path, design_column, "design", max_rows=MAX_RUNS)) is None:
        raise InputError(
            f"{path}:1: there is no header row. Head each column with a path, as in "
            "model.fire_area."
        )
    for heading in (it for it in table.unknown if column_key(it) not in NUMBERING):
        cure = 'To pass the column over, start its heading with "#".'
        table.complain(None, f"{shown(heading)} is no path such as model.fire_area. {cure}")
    raise_problems(table.problems)
    return table


def frame_table(frame: "pd.DataFrame") -> Table:
    table = FrameTable("table", 0, ",", index=frame.index)
    table.rows = [Row(line, {}) for line in range(len(frame))]
    cells = frame.astype(object).where(frame.notna(), None)
    for key, (heading, column) in enumerate(cells.items()):
        if not isinstance(heading, str):
            cure = "Name it, as in model.fire_area."
            table.complain(None, f"the column {shown(heading)} is no path. {cure}")
            continue
        table.columns[str(key)] = path_column(heading)
        for row, cell in zip(table.rows, column.tolist(), strict=True):
            cell = cell.tolist() if isinstance(cell, np.generic | np.ndarray) else cell
            row.cells[str(key)] = cell = cell.strip() if isinstance(cell, str) else cell
            if cell is None or (
                isinstance(cell, str) and not cell
            ):  # likelier a failure than meant
                cited = f"{table.cite(row.line)} (column {brief(heading)})"
                table.problems.append(f"{cited}: the cell is empty. Give it a value.")
                break
    raise_problems(table.problems)
    return table


def with_values(given: Table, data: Data) -> tuple[Table, dict[str, list[Location]]]:
    """A copy with its cells read, and what each of its columns names in the scenario."""
    rows = [Row(it.line, dict(it.cells), it.label, it.is_summary) for it in given.rows]
    table = replace(given, columns={}, rows=rows, problems=[], warnings=list(given.warnings))
    locations = {}
    for key, column in given.columns.items():
        try:
            column, locations[key] = located(column, data)
            if column.name in (earlier.name for earlier in table.columns.values()):
                raise InputError(f"{brief(column.name)} is repeated. Keep one of them.")
            table.columns[key] = column
        except InputError as error:
            table.complain(None, f"the column {error}")
    raise_problems(table.problems)
    types = {key: annotation_at(Scenario, found[0]) for key, found in locations.items()}
    read_cells(table, types, has_rows_of_units=not isinstance(table, FrameTable))
    raise_problems(table.problems)
    drop_summaries(table)
    return table, locations


def located(column: Column, data: Data) -> tuple[Column, list[Location]]:
    """The column under its path's own spelling. Its unit may be joined on, as in front_yd."""
    try:
        path = respelled(data, column.name)
        return column._replace(name=path), find(data, path)
    except InputError:
        start, dot, last = column.name.rpartition(".")
        if column.unit or not (parts := unit_in_name(column_key(last))):
            raise
    return located(Column(start + dot + parts[0], column.heading, parts[1]), data)
