"""Tables as spreadsheets save them: with any usual heading, decimal mark and clutter."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from pickett.errors import InputError
from pickett.files.csv_numbers import cell_value, decimal_marks
from pickett.files.problems import MAX_REPORTED, Reported, nearest, raise_problems, shown, warn
from pickett.files.quantities import read_unit, unit_in_name
from pickett.files.scalars import SWITCHES
from pickett.files.sheets import Sheet, open_sheet
from pickett.files.text import tidy

MAX_ROWS = 200_000
NOTE_COLUMNS = ("note", "notes", "comment", "comments", "remarks", "source", "sources")
SUMMARY = re.compile(
    r"(?i)(grand |sub-? ?)?(totals?|sum|average|avg|mean|median|min(imum)?|max(imum)?|count"
    r"|st(d|\.)? ?dev|summe|gesamt|mittelwert|somme|moyenne|promedio)"
    r"( (heights?|elevations?|of .*|\(.*\)))?[ .:]*"
)
UNIT_IN_TITLE = re.compile(r"(?i)(?:\bin |\()(yards|yds?|feet|ft|miles|km|minutes|min|mph)\b")
PATH = re.compile(r"[A-Za-z_]{4,}\.[^\s.].*|name|terrain|units|batteries")
NUMERIC = re.compile(r"[-+−]?[.,]?\d")
NAMING = re.compile(r"(^|\.)(name|side|elevation|features|units|batteries)$")


class Column(NamedTuple):
    name: str
    heading: str
    unit: str = ""  # as the heading spells it


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]  # by column; empty cells are left out
    summary: str = ""  # a label such as "Total", in any of its cells


@dataclass
class Table:
    source: str
    header_line: int
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def cite(self, line: int | None = None) -> str:
        """Such as "units.csv:4". By default, the header's."""
        return f"{self.source}:{self.header_line if line is None else line}"

    def complain(self, line: int | None, complaint: str) -> None:
        self.problems.append(f"{self.cite(line)}: {complaint}")
        if len(self.problems) > 2 * MAX_REPORTED:
            raise_problems(self.problems)

    def attach_units(self) -> None:
        """Write each heading's unit after the numbers below it, and give the table's warnings."""
        for key, (_, heading, unit) in self.columns.items():
            if not (size := read_unit(unit)):
                continue
            rows = [row.cells for row in self.rows if isinstance(row.cells.get(key), float)]
            # A cell that a spreadsheet shows as 90% holds 0.9.
            if size == read_unit("%") and 0 < max((abs(row[key]) for row in rows), default=0) <= 2:
                cure = "If they are fractions, or formatted as percentages, take % off the heading."
                self.complain(None, f"{shown(heading)} has no value above 2%. {cure}")
            for cells in rows:
                cells[key] = f"{cells[key]!r} {unit}"
        for warning in self.warnings:
            warn(warning)


def read_table(
    path: Path,
    *,
    numbers: Sequence[str],
    texts: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
    sheet: str = "",
    required: Collection[str] = (),
    is_loose: bool = False,
    max_rows: int = MAX_ROWS,
) -> Table:
    """Read the named columns that the file has. The caller raises the table's `problems`.

    Headings match in any case, with spaces or hyphens for underscores, and `aliases` maps others
    to columns. A cell of `numbers` is a finite float, text with a unit, or else `Reported`. A
    workbook's sheet is the one with the `required` columns. If `is_loose`, unknown columns are
    passed over, a column may come again under a key of its own, and a `Reported` cell holds its
    complaint, for the caller to make if it uses that column.
    """
    known = {name: name for name in (*texts, *numbers)} | dict(aliases or {})

    def column_for(heading: str) -> Column | None:
        return known_column(heading, known)

    found = open_sheet(
        path, sheet, lambda text: (column_for(text) or [None])[0], required, max_rows
    )
    if found is None:
        names = ", ".join(dict.fromkeys(known.values()))
        raise InputError(f"{path}:1: there is no header row. Name the columns, from: {names}.")
    table, unknown = fill_table(found, column_for, is_loose, max_rows)
    for heading in [] if is_loose else unknown:
        note_unknown(table, heading, known)
    keys = {key for key, column in table.columns.items() if column.name in numbers}
    convert_numbers(table, lambda key, cell: key in keys, found.delimiter, is_loose)
    return table


def read_design(path: Path, max_rows: int = 1_000_000) -> Table:
    """A table whose headings are dotted paths, such as "units.A.shape.front (yd)".

    A cell is a float, a bool, or text such as "200.0 yd". Any problem is raised.
    """

    def column_for(heading: str) -> Column | None:
        name, unit = tidy(heading), ""
        if (found := re.fullmatch(r"(.*?) ?[(\[]([^(\[]+)[)\]]", name)) and read_unit(found[2]):
            name, unit = found.groups()
        return Column(name, heading, unit) if PATH.fullmatch(name) else None

    found = open_sheet(path, "design", lambda text: (column_for(text) or [None])[0], (), max_rows)
    if found is None:
        raise InputError(
            f"{path}:1: there is no header row. Head each column with a path, as in "
            "model.fire_area."
        )
    table, unknown = fill_table(found, column_for, False, max_rows)
    for heading in unknown:
        if column_key(heading) not in ("case", "id", "index", "run"):
            cure = 'To pass the column over, start its heading with "#".'
            table.complain(None, f"{shown(heading)} is no path such as model.fire_area. {cure}")
    drop_summaries(table)
    keys = {key for key in table.columns if not NAMING.search(key)}
    convert_numbers(table, lambda key, cell: key in keys and NUMERIC.match(cell), found.delimiter)
    table.attach_units()
    for row in table.rows:
        texts = ((key, it.lower()) for key, it in row.cells.items() if isinstance(it, str))
        row.cells.update({key: SWITCHES[text] for key, text in texts if text in SWITCHES})
    raise_problems(table.problems)
    return table


def drop_summaries(table: Table) -> None:
    """Leave out the rows that are labelled as sums or means, with a warning."""
    if lines := {row.line: row.summary for row in table.rows if row.summary}:
        table.rows = [row for row in table.rows if row.line not in lines]
        labels = " and ".join(map(shown, list(dict.fromkeys(lines.values()))[:4]))
        table.warnings.append(f"{table.cite(min(lines))}: rows labelled {labels} are left out.")


def column_key(heading: str) -> str:
    return re.sub(r"[\s_.,()\[\]-]+", "_", tidy(heading[:200]).casefold()).strip("_#")


def known_column(heading: str, known: Mapping[str, str]) -> Column | None:
    key = column_key(heading)
    name, unit = (key, "") if key in known else unit_in_name(key) or ("", "")
    return Column(known[name], heading, unit) if name in known else None


def is_comment(cells: list[str]) -> bool:
    # "#1 Company" may be a name, but "# a remark" is not.
    return cells[0] == "#" or cells[0][:2] == "# " or (cells[0][:1] == "#" and not any(cells[1:]))


def fill_table(
    sheet: Sheet, column_for: Callable[[str], Column | None], may_repeat: bool, max_rows: int
) -> tuple[Table, list[str]]:
    """The table with its cells as text, and the headings that are not known."""
    table, records, title = Table(sheet.source, sheet.header_line), iter(sheet.records), ""
    for line, header in records:
        if line == sheet.header_line:
            break
        title += " ".join(header) + "\n"
    keys: list[str | None] = []
    unknown = []
    for heading in header:
        key = None
        if column := column_for(heading):
            key = f"{column.name} {len(keys)}" if column.name in table.columns else column.name
            if key != column.name and not may_repeat:
                table.complain(None, f"the column {column.name} is repeated. Keep one of them.")
                key = None
            else:
                table.columns[key] = column
        elif heading[:1] != "#" and column_key(heading) not in ("", *NOTE_COLUMNS):
            unknown.append(heading)
        keys.append(key)
    said = UNIT_IN_TITLE.search(title)
    if said and read_unit(said[1]) not in [read_unit(c.unit) for c in table.columns.values()]:
        table.warnings.append(
            f"{table.cite()}: the title speaks of {said[1]}, but a bare number is in metres or "
            f'seconds. Put the unit in the headings, as in "NAME ({said[1]})".'
        )
    below = (row for row in records if row[1] != header and not is_comment(row[1]))
    body = list(islice(below, max_rows + 1))
    if len(body) > max_rows:
        raise InputError(
            f"{table.cite(body[-1][0])}: there are more rows than the limit of {max_rows:,}."
        )
    add_rows(table, body, keys, sheet.delimiter)
    return table, unknown


def note_unknown(table: Table, heading: str, known: Mapping[str, str]) -> None:
    """A misspelt heading is an error. A column of the user's own is passed over, with a word."""
    unknown = f"{shown(heading)} is not a known column"
    cure = 'To pass it over quietly, start its heading with "#".'
    key = column_key(heading)
    name, unit = unit_in_name(key) or (key, "")
    if (near := nearest(name, known.values(), likeness=0.75)) is None:
        table.warnings.append(f"{table.cite()}: {unknown}, and is not used. {cure}")
    elif key.startswith(f"{near}_") and not unit:
        hint = f'If it is "{near}", convert it to a unit such as m, yd, min or deg, and name that.'
        table.complain(None, f"{unknown}. {hint} {cure}")
    else:
        meant = f"{near} ({unit})" if unit else near
        table.complain(None, f'{unknown}. Did you mean "{meant}"? {cure}')


def add_rows(
    table: Table, body: list[tuple[int, list[str]]], keys: list[str | None], delimiter: str
) -> None:
    width = len(keys)
    # An unquoted 1,200 pushes cells to the right. If the last was empty, only the count shows it.
    is_ragged = delimiter == "," and len({len(cells) for _, cells in body}) > 1
    for line, cells in body:
        if len(cells) > width and (any(cells[width:]) or (is_ragged and cells[width - 1])):
            table.complain(
                line,
                f"this row has {len(cells)} cells, and the header has {width}. "
                f"Put quotes round a cell that holds {shown(delimiter)}.",
            )
        elif row := {key: cell for key, cell in zip(keys, cells, strict=False) if key and cell}:
            labels = (cell for cell in cells if cell[:1].isalpha() and SUMMARY.fullmatch(cell))
            table.rows.append(Row(line, row, next(labels, "")))


def convert_numbers(
    table: Table, is_number: Callable[[str, str], object], delimiter: str, is_loose: bool = False
) -> None:
    cells = [
        (row, key, cell)
        for row in table.rows
        for key, cell in row.cells.items()
        if is_number(key, cell)
    ]
    marks = decimal_marks((cell for _, _, cell in cells), delimiter)
    for row, key, cell in cells:
        try:
            row.cells[key] = cell_value(cell, marks)
        except ValueError as error:
            if not row.summary:  # which is left out, or else refused by the schema
                row.cells[key] = Reported(error)
            if not (row.summary or is_loose):
                table.complain(row.line, f"{table.columns[key].name} {error}")
