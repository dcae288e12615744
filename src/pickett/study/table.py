"""A design of the user's own: each row of a table is a case, and each column a path."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pickett.errors import InputError
from pickett.files.problems import Document, Location, brief, raise_problems, shown, value_at
from pickett.files.tables import Table
from pickett.files.text import tidy
from pickett.files.yaml_reader import parse_value
from pickett.scenario.load import checked, copied, follow_files
from pickett.scenario.paths import FORCES, dimension_at, find, put, unit_at
from pickett.scenario.save import scenario_data, without_advice
from pickett.scenario.schema import Scenario
from pickett.study.definition import Entry
from pickett.study.schema import Variant
from pickett.study.study import Column, Study
from pickett.study.targets import Data, make_room
from pickett.study.variants import vary

if TYPE_CHECKING:
    import pandas as pd

MOST_TEXTS_TRIED = 20


@dataclass(frozen=True)
class TableColumn:
    name: str
    cells: Sequence[Any]
    locations: list[Location]
    value_type: type  # float, bool or str
    at_baseline: Any
    operation = "set"

    @property
    def group(self) -> str:
        return self.name

    @property
    def unit(self) -> str | None:
        return unit_at(self.locations[0])

    def stored(self, row: int) -> Any:
        return self.value_type(self.cells[row])

    def telling_rows(self) -> list[int]:
        """The rows that are most likely to be at fault, if any is."""
        if self.value_type is float:
            return [int(np.argmin(self.cells)), int(np.argmax(self.cells))]
        rows = {str(cell): row for row, cell in enumerate(self.cells)}
        return list(rows.values())[:MOST_TEXTS_TRIED]


class Rows:
    """A scenario with the changes of any row. They act as --set does, from left to right."""

    def __init__(
        self,
        scenario: Scenario,
        columns: Sequence[tuple[Any, Sequence[Any]]],
        source: str,
        citation: Callable[[int], str],
        folder: Path,
    ) -> None:
        """Errors cite `source`, or a row's `citation`. Files are looked for in `folder`."""
        self._data, self._citation, self._folder = scenario_data(scenario), citation, folder
        self._scenario = scenario
        self.count = len(columns[0][1]) if columns else 0
        self.columns: list[TableColumn] = []
        problems = []
        for heading, cells in columns:
            try:
                self.columns.append(self._column(heading, cells, source))
            except InputError as error:
                problems.append(str(error))
        raise_problems(problems)

    def _column(self, heading: Any, cells: Sequence[Any], source: str) -> TableColumn:
        try:
            if not isinstance(heading, str):
                raise InputError(f"{shown(heading)} is no path. Name it, as in model.fire_area.")
            if tidy(heading) in (column.name for column in self.columns):
                raise InputError(f"{brief(heading)} is repeated. Keep one of them.")
            locations = find(self._data, heading)
        except InputError as error:
            raise InputError(f"{source}: the column {error}") from None
        cells, parsed, suited = list(map(_plain, cells)), {}, dimension_at(locations[0])
        for row, cell in enumerate(cells):
            if cell is None:
                raise InputError(
                    f"{self._cited(row, heading)}: the cell is empty. Give it a value."
                )
            if isinstance(cell, str):
                if cell not in parsed:
                    parsed[cell] = parse_value(cell, self._cited(row, heading))
                    with suppress(ValueError):  # the row's own check says what is wrong
                        parsed[cell] = suited.convert(parsed[cell]) if suited else parsed[cell]
                cells[row] = parsed[cell]
        value_type = _type_of(cells)
        before = [_plain(value_at(self._data, location)) for location in locations]
        is_shared = all(value == before[0] for value in before) and before[0] is not None
        fits = value_type is str or _type_of(before) is value_type
        at_baseline = value_type(before[0]) if is_shared and fits else None
        return TableColumn(tidy(heading), cells, locations, value_type, at_baseline)

    def scenario(self, row: int) -> Scenario:
        citation = self._citation(row)
        document = Document(copied(self._data), Path(citation), {(): citation})
        for column in self.columns:
            value, cited = column.cells[row], self._cited(row, column.name)
            for location in column.locations:
                try:
                    make_room(document.data, location)
                    put(document.data, location, copied(value))
                except (LookupError, TypeError):
                    raise InputError(
                        f"{cited}: an earlier column has taken away what this one sets. "
                        "Remove one of them."
                    ) from None
                document.citations[location] = cited
        changed = (location for column in self.columns for location in column.locations)
        without_advice(document.data, self._scenario, changed)
        follow_files(document, self._folder)
        return checked(document)

    def _cited(self, row: int, heading: str) -> str:
        return f"{self._citation(row)} (column {brief(heading)})"


def read_rows(table: Table, path: Path, scenario: Scenario) -> Rows:
    """With the rows that are likeliest to be at fault checked."""
    columns = [(name, [row.cells.get(name) for row in table.rows]) for name in table.columns]
    citations = [table.cite(row.line) for row in table.rows]
    # No lambda: the study is pickled.
    rows = Rows(scenario, columns, table.cite(), citations.__getitem__, path.parent)
    if not rows.count:
        raise InputError(f"{path}: has no rows. Add one for each case.")
    for row in sorted({row for column in rows.columns for row in column.telling_rows()}):
        rows.scenario(row)
    return rows


def _may_name_files(location: Location) -> bool:
    return location[0] == "terrain" or (len(location) == 1 and location[0] in FORCES)


def _plain(cell: Any) -> Any:
    """A cell in Python's own types, or None if it is empty."""
    if isinstance(cell, np.generic | np.ndarray):
        cell = cell.tolist()
    is_empty = (isinstance(cell, float) and math.isnan(cell)) or (
        isinstance(cell, str) and not cell.strip()
    )
    return None if is_empty else cell


def _type_of(cells: Sequence[Any]) -> type:
    types = set(map(type, cells))
    if types == {bool}:
        return bool
    return float if all(t is not bool and issubclass(t, int | float) for t in types) else str


def table_scenarios(scenario: Scenario, table: "pd.DataFrame") -> Iterator[Scenario]:
    """A scenario for each row, in order. Errors name a row by its label in the index."""
    cells = table.astype(object).where(table.notna(), None)
    columns = [(heading, column.tolist()) for heading, column in cells.items()]
    rows = Rows(
        scenario, columns, "table", lambda row: f"table, row {brief(str(table.index[row]))}", Path()
    )
    return map(rows.scenario, range(len(table)))


@dataclass(frozen=True, eq=False)
class TableStudy(Study):
    """Row 1 is case 1. A variant's changes come after the row's, and any inherited draws last."""

    rows: Rows
    changes: dict[str, tuple[Entry[Variant], list[Data]]]  # as `vary` takes them

    @property
    def inputs(self) -> list[Column]:
        return [*self.rows.columns, *self.draws]

    def telling_cases(self) -> list[Scenario]:
        rows = {
            (column.name, str(cell)): row
            for column in self.rows.columns
            if column.value_type is str and any(map(_may_name_files, column.locations))
            for row, cell in enumerate(column.cells)
        }
        return [*super().telling_cases(), *map(self.rows.scenario, sorted(set(rows.values())))]

    def given_values(self) -> object:
        return [(column.name, column.cells) for column in self.rows.columns]

    def _perturbed(self, number: int, variant: str | None, label: str) -> Scenario:
        scenario = self.rows.scenario(number - 1)
        try:
            if variant is not None:
                scenario = vary(scenario, variant, *self.changes[variant]).scenario
        except InputError as error:
            raise InputError(f"{label}: {error}") from None
        if not (maker := self.makers[variant]).draws:
            return scenario
        return maker.on(scenario).case(self.quantiles(number, variant), label)

    def _drawn(self, number: int) -> list[Any]:
        return [*(it.stored(number - 1) for it in self.rows.columns), *super()._drawn(number)]
