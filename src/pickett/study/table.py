"""A design of the user's own: each row of a table is a case, and each column a path."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pickett.errors import InputError
from pickett.files.cells import Names
from pickett.files.problems import Document, Location, brief, collected_warnings, value_at, warn
from pickett.files.tables import Table
from pickett.scenario.groups import every_word, names_in
from pickett.scenario.load import checked, copied, follow_files
from pickett.scenario.paths import FORCES, put, unit_at
from pickett.scenario.save import scenario_data, without_advice
from pickett.scenario.schema import Scenario
from pickett.study.definition import Entry
from pickett.study.doubts import new_slips, overwritten
from pickett.study.idle import Lever, idle_levers
from pickett.study.schema import Variant
from pickett.study.study import Column, Study
from pickett.study.table_file import frame_table, with_values
from pickett.study.targets import Data, make_room
from pickett.study.variants import vary
from pickett.terrain.ground import build_ground
from pickett.terrain.inspection import inspect

if TYPE_CHECKING:
    import pandas as pd

MOST_TEXTS_TRIED = 20
LEFT_OUT = ...  # an empty cell. None is the value null.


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
        if (cell := self.cells[row]) is LEFT_OUT:
            return "left out" if self.at_baseline is None else self.at_baseline
        return self.value_type(cell)

    def telling_rows(self) -> list[int]:
        """The rows that are most likely to be at fault, if any is."""
        if self.value_type is float:
            values = list(map(self.stored, range(len(self.cells))))
            return [int(np.argmin(values)), int(np.argmax(values))]
        rows = {str(cell): row for row, cell in enumerate(self.cells)}
        return list(rows.values())[:MOST_TEXTS_TRIED]


class Rows:
    """A scenario with the changes of any row. They act as --set does, from left to right."""

    def __init__(self, scenario: Scenario, given: Table, folder: Path) -> None:
        """Files that the cells name are looked for in `folder`."""
        self._data, self._scenario, self._folder = scenario_data(scenario), scenario, folder
        table, locations = with_values(given, self._data)
        self._lines, self._table = [row.line for row in table.rows], replace(table, rows=[])
        self.count = len(table.rows)
        self.columns = [self._column(table, key, found) for key, found in locations.items()]
        full = [it for it in self.columns if not any(cell is LEFT_OUT for cell in it.cells)]
        paths = {column.name: column.locations for column in self.columns}
        for name, later in overwritten(paths, [column.name for column in full]):
            table.warn(
                None,
                f"the column {brief(name)} is overwritten by {brief(later)}, which comes after "
                "it. Remove one, or put the narrower one last.",
            )
        for warning in table.warnings:
            warn(warning)

    def _column(self, table: Table, key: str, locations: list[Location]) -> TableColumn:
        name, words = table.columns[key].name, every_word(self._data)
        cells = [row.cells.get(key, LEFT_OUT) for row in table.rows]
        cells = [names_in(cell, words) if isinstance(cell, Names) else cell for cell in cells]
        before = [value_at(self._data, location) for location in locations]
        is_shared = all(value == before[0] for value in before) and before[0] is not None
        if empty := [row.line for row in table.rows if key not in row.cells]:
            written = self._scenario.model_dump(exclude_unset=True)
            if any(value_at(written, location) is not None for location in locations):
                table.warn_of_rows(
                    empty,
                    f"{brief(name)} is empty, so this case keeps the scenario's value. Fill it in.",
                )
        value_type = _type_of(
            [(before[0] if is_shared else None) if cell is LEFT_OUT else cell for cell in cells]
        )
        fits = value_type is str or _type_of(before) is value_type
        at_baseline = value_type(before[0]) if is_shared and fits else None
        return TableColumn(name, cells, locations, value_type, at_baseline)

    def scenario(self, row: int) -> Scenario:
        with collected_warnings():  # `doubts` gives them, once
            return self._scenario_of(row)

    def _scenario_of(self, row: int) -> Scenario:
        citation = self.cite(row)
        document = Document(copied(self._data), Path(citation), {(): citation})
        filled = [column for column in self.columns if column.cells[row] is not LEFT_OUT]
        for column in filled:
            value, cited = column.cells[row], f"{citation} (column {brief(column.name)})"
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
        changed = (location for column in filled for location in column.locations)
        without_advice(document.data, self._scenario, changed)
        follow_files(document, self._folder)
        return checked(document)

    def cite(self, row: int | None = None) -> str:
        return self._table.cite(None if row is None else self._lines[row])

    def telling_rows(self) -> list[int]:
        columns = self.columns if self.count else []
        return sorted({row for column in columns for row in column.telling_rows()})

    def levers(self) -> list[Lever]:
        return [
            Lever(f"{self.cite()}: the column {brief(it.name)}", tuple(it.locations))
            for it in self.columns
        ]

    def doubts(self) -> list[str]:
        """The warnings that --set would give, from the rows that are likeliest to have any."""
        with collected_warnings() as of_files:
            cases = [(f"{self.cite(it)}:", self._scenario_of(it)) for it in self.telling_rows()]
        return [*of_files, *new_slips(self._scenario, cases)]


def read_rows(table: Table, path: Path, scenario: Scenario) -> Rows:
    """With the rows that are likeliest to be at fault checked."""
    rows = Rows(scenario, table, path.parent)
    if not rows.count:
        raise InputError(f"{path}: has no rows. Add one for each case.")
    for row in rows.telling_rows():
        rows.scenario(row)
    return rows


def _may_name_files(location: Location) -> bool:
    return location[0] == "terrain" or (len(location) == 1 and location[0] in FORCES)


def _type_of(cells: Sequence[Any]) -> type:
    types = set(map(type, cells))
    if types == {bool}:
        return bool
    return float if all(t is not bool and issubclass(t, int | float) for t in types) else str


def table_scenarios(scenario: Scenario, frame: "pd.DataFrame") -> Iterator[Scenario]:
    """A scenario for each row, in order. Errors name a row by its label in the index."""
    rows = Rows(scenario, frame_table(frame), Path())
    for warning in [*idle_levers({None: scenario}, {None: rows.levers()}), *rows.doubts()]:
        warn(warning)
    return map(rows.scenario, range(rows.count))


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

    def _levers(self, variant: str | None) -> list[Lever]:
        return [*self.rows.levers(), *super()._levers(variant)]

    def _doubts(self) -> Iterator[str]:
        yield from super()._doubts()
        yield from self.rows.doubts()
        known = inspect(self.scenario)
        for case in self.telling_cases()[len(self.makers) :]:
            of_ground: list[str] = []
            with suppress(InputError):  # the case will fail, and is filed as such
                build_ground(case, of_ground)
            yield from (warning for warning in of_ground if warning not in known)

    def _changes_nothing(self, variant: str) -> bool:
        return not self.variant_levers[variant] and super()._changes_nothing(variant)

    def _perturbed(self, number: int, variant: str | None, label: str) -> Scenario:
        scenario = self.rows.scenario(number - 1)
        try:
            if variant is not None:
                with collected_warnings():  # the variant's baseline has given them
                    scenario = vary(scenario, variant, *self.changes[variant]).scenario
        except InputError as error:
            raise InputError(f"{label}: {error}") from None
        if not (maker := self.makers[variant]).draws:
            return scenario
        return maker.on(scenario).case(self.quantiles(number, variant), label)

    def _drawn(self, number: int) -> list[Any]:
        return [*(it.stored(number - 1) for it in self.rows.columns), *super()._drawn(number)]
