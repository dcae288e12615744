"""Tables as spreadsheets save them: any usual delimiter, decimal mark and clutter."""

import csv
import io
import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pickett.errors import InputError
from pickett.files.csv_numbers import cell_number, decimal_marks
from pickett.files.problems import MAX_REPORTED, Reported, nearest, raise_problems, shown
from pickett.files.text import read_text, tidy

MAX_BYTES = 16 * 2**20
MAX_ROWS = 200_000
MAX_LINES = 1_100_000  # a whole Excel sheet, empty rows included
MAX_COLUMNS = 1000
MAX_ROWS_ABOVE_HEADER = 50
DELIMITERS = ",;\t| "
NOTE_COLUMNS = ("note", "notes", "comment", "comments", "remarks", "source", "sources")
OUR_UNITS = re.compile(r"_(m/s|m|metres|meters|s|seconds|deg|degrees|°|men)$")
END = "\x03"  # `read_text` lets no such character through


class Row(NamedTuple):
    line: int
    cells: dict[str, str | float]  # by column; empty cells are left out


@dataclass
class Table:
    path: Path
    header_line: int
    columns: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def complain(self, line: int, complaint: str) -> None:
        self.problems.append(f"{self.path}:{line}: {complaint}")
        if len(self.problems) > 2 * MAX_REPORTED:
            raise_problems(self.problems)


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

    Headings match in any case, with spaces or hyphens for underscores. `aliases` maps other
    headings to columns. A cell of `numbers` is a finite float or, with a problem noted, text.
    """
    known = {name: name for name in (*texts, *numbers)} | dict(aliases or {})
    text = read_text(path, MAX_BYTES)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: there are more lines than the limit of {MAX_LINES:,}.")
    delimiter, header_line, header = find_header(text, known, path)
    table = Table(path, header_line)
    columns = match_columns(table, header, known, ignore_unknown)
    below = (
        (line, cells)
        for line, cells in records(text, delimiter, path)
        if line > header_line and cells != header and not is_comment(cells)
    )
    body = list(islice(below, max_rows + 1))
    if len(body) > max_rows:
        raise InputError(
            f"{path}:{body[-1][0]}: there are more rows than the limit of {max_rows:,}."
        )
    add_rows(table, body, columns, delimiter)
    convert_numbers(table, numbers, delimiter)
    return table


def records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds anything, with the line on which it starts."""
    reader = csv.reader(io.StringIO(f"{text}\n{END}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    with suppress(csv.Error):
        for cells in reader:
            if cells == [END]:
                return
            if cells and cells[-1].endswith(END):
                break  # an open quote has swallowed the rest of the file
            if "".join(cells).strip():
                if any(cells[MAX_COLUMNS:]):
                    raise InputError(f"{path}:{line}: passes the limit of {MAX_COLUMNS} columns.")
                yield line, [cell.strip() for cell in cells[:MAX_COLUMNS]]
            line = reader.line_num + 1
    raise InputError(f"{path}:{line}: a cell never ends. Close its quotes.")


def is_comment(cells: list[str]) -> bool:
    # "#1 Company" may be a name, but "# a remark" is not.
    return cells[0] == "#" or cells[0][:2] == "# " or (cells[0][:1] == "#" and not any(cells[1:]))


def column_key(heading: str) -> str:
    return re.sub(r"[\s_.()\[\]-]+", "_", tidy(heading[:200]).casefold()).strip("_#")


def column_for(heading: str, known: Mapping[str, str]) -> str | None:
    key = column_key(heading)
    return known.get(key) or known.get(OUR_UNITS.sub("", key))


def find_header(text: str, known: Mapping[str, str], path: Path) -> tuple[str, int, list[str]]:
    """The delimiter, line and cells of the early row that names the most known columns."""
    best, most = None, 0
    for delimiter in DELIMITERS:
        with suppress(InputError):  # a wrong delimiter can pair quotes wrongly
            rows = records(text[:50_000], delimiter, path)
            for line, cells in islice(rows, MAX_ROWS_ABOVE_HEADER):
                count = len({column_for(cell, known) for cell in cells if cell} - {None})
                if count > most:
                    best, most = (delimiter, line, cells), count
        if most > 1 and delimiter == "|":
            break  # spaces are a last resort, since a title may well name the columns
    if best is None:
        names = ", ".join(dict.fromkeys(known.values()))
        raise InputError(f"{path}:1: there is no header row. Name the columns, from: {names}.")
    return best


def match_columns(
    table: Table, header: list[str], known: Mapping[str, str], ignore_unknown: bool
) -> list[str | None]:
    """The column that each heading stands for, or None for one that is passed over."""
    columns = [column_for(heading, known) for heading in header]
    for heading, name in zip(header, columns, strict=True):
        key = column_key(heading)
        if name in table.columns:
            table.complain(table.header_line, f"the column {name} is repeated. Keep one of them.")
        elif name:
            table.columns.append(name)
        elif key and not (ignore_unknown or heading[0] == "#" or key in NOTE_COLUMNS):
            note_unknown(table, heading, known)
    return columns


def note_unknown(table: Table, heading: str, known: Mapping[str, str]) -> None:
    """A misspelt heading is an error. A column of the user's own is passed over, with a word."""
    unknown = f"{shown(heading)} is not a known column"
    cure = 'To pass it over quietly, start its heading with "#".'
    if near := nearest(column_key(heading), known.values(), likeness=0.75):
        table.complain(table.header_line, f'{unknown}. Did you mean "{near}"? {cure}')
    else:
        place = f"{table.path}:{table.header_line}"
        logging.getLogger("pickett").warning(
            "warning: %s: %s, and is not used. %s", place, unknown, cure
        )


def add_rows(
    table: Table, body: list[tuple[int, list[str]]], columns: list[str | None], delimiter: str
) -> None:
    width = len(columns)
    # An unquoted 1,200 pushes cells to the right. If the last was empty, only the count shows it.
    is_ragged = delimiter == "," and len({len(cells) for _, cells in body}) > 1
    for line, cells in body:
        if len(cells) > width and (any(cells[width:]) or (is_ragged and cells[width - 1])):
            table.complain(
                line,
                f"this row has {len(cells)} cells, and the header has {width}. "
                f"Put quotes round a cell that holds {shown(delimiter)}.",
            )
        elif row := {key: cell for key, cell in zip(columns, cells, strict=False) if key and cell}:
            table.rows.append(Row(line, dict(row)))


def convert_numbers(table: Table, numbers: Sequence[str], delimiter: str) -> None:
    cells = [
        (row, name, str(cell))
        for row in table.rows
        for name, cell in row.cells.items()
        if name in numbers
    ]
    marks = decimal_marks((cell for _, _, cell in cells if "." in cell or "," in cell), delimiter)
    for row, name, cell in cells:
        try:
            row.cells[name] = cell_number(cell, marks)
        except ValueError as error:
            row.cells[name] = Reported(cell)
            table.complain(row.line, f"{name} {error}")
