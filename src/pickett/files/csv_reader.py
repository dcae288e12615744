"""Tables as spreadsheets save them: any usual delimiter, decimal mark and clutter."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pickett.errors import InputError
from pickett.files.problems import MAX_REPORTED, brief, raise_problems, shown, suggest
from pickett.files.scalars import not_a_number, parse_number
from pickett.files.text import read_text, tidy

MAX_BYTES = 16 * 2**20
MAX_ROWS = 200_000
MAX_LINES_ABOVE_HEADER = 50
DELIMITERS = ",;\t|"
# For each decimal mark, a number with the thousands separators that go with it.
NUMBER_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


class Row(NamedTuple):
    line: int
    cells: dict[str, str | float]  # by column; empty cells are left out


@dataclass
class Table:
    header_line: int
    columns: list[str]
    rows: list[Row]
    problems: list[str]


def read_csv(
    path: Path,
    *,
    numbers: Sequence[str],
    texts: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
    ignore_unknown: bool = False,
    max_rows: int = MAX_ROWS,
) -> Table:
    """Read the named columns that the file has. The caller raises the table's `problems`.

    Headers match in any case, with spaces or hyphens for underscores. `aliases` maps other
    headers to columns. A cell of `numbers` is a finite float or, with a problem noted, text.
    """
    known = {name: name for name in (*texts, *numbers)} | dict(aliases or {})
    text = read_text(path, MAX_BYTES)
    delimiter, header_line, header = find_header(text, known, path)
    table = Table(header_line, [], [], [])
    columns = match_columns(header, known, ignore_unknown, table, path)
    for line, cells in records(text, delimiter, path):
        if line <= header_line or cells == header:
            continue
        if len(table.rows) == max_rows:
            raise InputError(f"{path}:{line}: there are more rows than the limit of {max_rows}.")
        if any(cells[len(header) :]):
            table.problems.append(
                f"{path}:{line}: this row has more cells than the header. "
                f'Put quotes round a cell that holds "{brief(delimiter)}".'
            )
        elif row := {
            name: cell for name, cell in zip(columns, cells, strict=False) if name and cell
        }:
            table.rows.append(Row(line, dict(row)))
    convert_numbers(table, numbers, delimiter, path)
    return table


def records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds anything, with the line on which it starts and no empty last cells."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cells):
                cells = [cell.strip() for cell in cells]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}:{line}: a cell never ends. Close its quotes.") from None


def column_key(heading: str) -> str:
    return re.sub(r"[\s_.-]+", "_", tidy(heading).casefold()).strip("_#")


def find_header(text: str, known: Mapping[str, str], path: Path) -> tuple[str, int, list[str]]:
    """The delimiter, line and cells of the early row that names the most known columns."""
    best, most = None, 0
    for delimiter in DELIMITERS:
        for line, cells in islice(records(text[:100_000], delimiter, path), MAX_LINES_ABOVE_HEADER):
            if (count := len({known.get(column_key(cell)) for cell in cells} - {None})) > most:
                best, most = (delimiter, line, cells), count
    if best is None:
        names = ", ".join(dict.fromkeys(known.values()))
        raise InputError(f"{path}:1: there is no header row. Name the columns, from: {names}.")
    return best


def match_columns(
    header: list[str], known: Mapping[str, str], ignore_unknown: bool, table: Table, path: Path
) -> list[str | None]:
    """The column that each heading stands for, or None for one that is passed over."""
    place = f"{path}:{table.header_line}"
    columns = [known.get(column_key(heading)) for heading in header]
    for heading, name in zip(header, columns, strict=True):
        if name in table.columns:
            table.problems.append(f"{place}: the column {name} is repeated. Keep one of them.")
        elif name:
            table.columns.append(name)
        elif heading and not ignore_unknown and len(table.problems) <= MAX_REPORTED:
            hint = suggest(column_key(heading), known.values())
            table.problems.append(f"{place}: {shown(heading)} is not a known column. {hint}")
    return columns


def readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark with which it is a number."""
    cell, values = tidy(cell), {}
    for mark, form in NUMBER_FORMS.items():
        if len(cell) <= 100 and form.fullmatch(cell):
            digits = re.sub(rf"[^-+−\deE{mark}]", "", cell).replace(mark, ".")
            if (number := parse_number(digits)) is not None and math.isfinite(number):
                values[mark] = float(number)
    return values


def convert_numbers(table: Table, numbers: Sequence[str], delimiter: str, path: Path) -> None:
    """Turn cells into numbers, by the decimal mark that the file's unambiguous cells use."""
    cells = [
        (row, name, readings(str(cell)))
        for row in table.rows
        for name, cell in row.cells.items()
        if name in numbers
    ]
    marks = {mark for _, _, values in cells if len(values) == 1 for mark in values}
    if not marks and delimiter == ",":
        marks = {"."}
    for row, name, values in cells:
        cell = row.cells[name]
        if len(set(values.values())) == 1:
            row.cells[name] = next(iter(values.values()))
        elif values and len(marks) == 1:
            row.cells[name] = values[next(iter(marks))]
        elif values:
            low, high = sorted(values.values())
            table.problems.append(
                f"{path}:{row.line}: {name} {shown(cell)} could be {low:g} or {high:g}, and the "
                "file's other numbers do not settle it. Write it with no thousands separator, "
                "or with a fourth decimal."
            )
        else:
            table.problems.append(f"{path}:{row.line}: {name} {not_a_number(cell)}")
        if len(table.problems) > MAX_REPORTED:
            raise_problems(table.problems)
