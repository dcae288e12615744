"""The columns and rows of a table, without the clutter that spreadsheets put round them."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from pickett.errors import InputError
from pickett.files.headings import NOTE_COLUMNS, Column, column_key
from pickett.files.layouts import Layout
from pickett.files.problems import MAX_REPORTED, brief, raise_problems, shown
from pickett.files.quantities import read_unit
from pickett.files.sheets import Sheet, is_comment, open_sheet
from pickett.files.workbooks import MAX_CELLS, Rows

MAX_ROWS = 200_000
SUMMARY = re.compile(
    r"(?i)(?:grand |sub-? ?)?(totals?|sum|average|avg|mean|median|min|minimum|max|maximum|count"
    r"|st(?:d|\.)? ?dev|summe|gesamt|mittelwert|somme|moyenne|promedio)"
    r"( (heights?|elevations?|of .*|\(.*\)))?[ .:]*"
)
NUMERIC = re.compile(r"[-+−]?[.,]?\d")
FORMULA_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")
PASS_OVER = 'To pass it over quietly, start its heading with "#".'

Keys = list[str | None]  # for each cell of a row, its column, if it is read


@dataclass(slots=True)
class Row:
    line: int
    cells: dict[str, Any]  # by column; empty cells are left out
    label: str = ""  # such as "Total" or "max", in any of its cells
    is_summary: bool | None = None  # as far as the label's column tells


@dataclass
class Table:
    source: str
    header_line: int
    delimiter: str = ""
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)  # headings
    title: str = ""  # the text above the header, and that of comments
    margins: list[Row] = field(default_factory=list)  # a title's row or a comment, by the header
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def cite(self, line: int | None = None) -> str:
        """Such as "units.csv:4". By default, the header's."""
        return f"{self.source}:{self.header_line if line is None else line}"

    def complain(self, line: int | None, complaint: str) -> None:
        self.problems.append(f"{self.cite(line)}: {complaint}")
        if len(self.problems) > 2 * MAX_REPORTED:
            raise_problems(self.problems)

    def warn(self, line: int | None, warning: str) -> None:
        self.warnings.append(f"{self.cite(line)}: {warning}")

    def warn_of_rows(self, lines: list[int], warning: str) -> None:
        """Once, at the first of them."""
        if lines:
            more = ", ".join(map(str, lines[1:9])) + ", …" * (len(lines) > 9)
            self.warn(lines[0], warning + (f" The same holds for rows {more}." if more else ""))


def read_table(
    path: Path,
    column_for: Callable[[str], Column | None],
    sheet: str,
    *,
    required: Collection[str] = (),
    never_marked: Collection[str] = (),
    may_repeat: bool = False,
    max_rows: int = MAX_ROWS,
) -> Table | None:
    """With its cells as text, or None if it has no header. The caller raises its `problems`.

    A workbook's sheet is the one with the `required` columns or, of several, the one named `sheet`.
    A heading that starts with "#" is passed over, but for those of the `never_marked` columns.
    If a column `may_repeat`, it comes again under a key of its own.
    """
    found = open_sheet(
        path, sheet, lambda text: (column_for(text) or [None])[0], required, max_rows
    )
    if found is None:
        return None
    table = Table(found.source, found.header_line, found.delimiter)
    above, header, below = split_at_header(found, table, max_rows)
    body = [row for row in below if not is_comment(row[1])]
    # numpy.savetxt puts "# " before a header, which spaces would make a cell of its own.
    if found.delimiter == " " and header[0] == "#" and all(len(c) < len(header) for _, c in body):
        header = header[1:]
    keys = add_columns(table, header, column_for, never_marked, may_repeat)
    comments = [row for row in below if is_comment(row[1])]
    table.warn_of_rows(
        [line for line, cells in comments if FORMULA_ERROR.fullmatch(cells[0])],
        "this row holds only a formula's error, so it is left out. Mend it, or delete it.",
    )
    table.title = "\n".join(" ".join(cells) for _, cells in above + comments)
    for line, cells in above[-1:] + [row for row in comments[:1] if row is below[0]]:
        cells = cells[1:] if cells[0] == "#" and found.delimiter == " " else cells
        table.margins.append(Row(line, by_column(keys, [cell.lstrip("# ") for cell in cells])))
    add_rows(table, header, body, keys, merged_cells(found.layout, body, table))
    note_strays(table, header, above, body, keys)
    note_hidden(table, found.layout, keys)
    return table


def split_at_header(sheet: Sheet, table: Table, max_rows: int) -> tuple[Rows, list[str], Rows]:
    records, above = iter(sheet.records), []
    for line, header in records:
        if line == sheet.header_line:
            break
        above.append((line, header))
    below, count = [], 0
    for line, cells in (row for row in records if row[1] != header):
        if (count := count + (not is_comment(cells))) > max_rows:
            raise InputError(
                f"{table.cite(line)}: there are more rows than the limit of {max_rows:,}."
            )
        below.append((line, cells))
    return above, header, below


def add_columns(
    table: Table,
    header: list[str],
    column_for: Callable[[str], Column | None],
    never_marked: Collection[str],
    may_repeat: bool,
) -> Keys:
    columns = [column_for(heading) if heading else None for heading in header]
    unmarked = {it.name for it in columns if it and it.heading[0] != "#"}
    marked = [it for it in columns if it and it.heading[0] == "#"]
    keys: Keys = []
    for heading, column in zip(header, columns, strict=True):
        key = None
        if column is None:
            if heading[:1] != "#" and column_key(heading) not in ("", *NOTE_COLUMNS):
                table.unknown.append(heading)
        elif heading[0] != "#" or (
            column.name not in unmarked
            and is_read_though_marked(table, column, not keys, marked, never_marked, unmarked)
        ):
            if column.name not in table.columns or may_repeat:
                key = f"{column.name} {len(keys)}" if column.name in table.columns else column.name
                table.columns[key] = column
            else:
                table.complain(None, f"the column {column.name} is repeated. Keep one of them.")
        keys.append(key)
    return keys


def is_read_though_marked(
    table: Table,
    column: Column,
    is_first: bool,
    marked: list[Column],
    never_marked: Collection[str],
    unmarked: Collection[str],
) -> bool:
    """A "#" before the first heading may mark the whole header, as numpy.savetxt's does."""
    heading = shown(column.heading)
    if column.name in never_marked:
        if not is_first:
            table.warn(None, f'{heading} is read in spite of its "#". To pass it over, rename it.')
        return True
    if is_first and len(marked) == 1 and (column.heading[:2] == "# " or not unmarked):
        return True
    if is_first:
        table.warn(
            None,
            f'{heading} is passed over. If its "#" only marks the header, remove that. '
            "If it marks the column, move the column from the first place.",
        )
    return False


def by_column(keys: Keys, cells: list[str]) -> dict[str, str]:
    return {key: cell for key, cell in zip(keys, cells, strict=False) if key and cell}


def merged_cells(layout: Layout, body: Rows, table: Table) -> dict[int, dict[int, str]]:
    """What the cells show that are merged into another, by their line and their place in it."""
    lines = [line for line, _ in body] if layout.merged else []
    merged: dict[int, dict[int, str]] = {}
    count = 0
    for rows, columns in layout.merged:
        top, end = bisect_left(lines, rows.start), bisect_left(lines, rows.stop)
        if lines[top : top + 1] != [rows.start] or not 0 <= columns.start < len(body[top][1]):
            continue
        text = body[top][1][columns.start]
        # Words that run across columns are only a label, such as "Total".
        width = len(body[top][1]) if NUMERIC.match(text) or read_unit(text) else 1
        if (count := count + (end - top) * len(columns[:width])) > MAX_CELLS:
            raise InputError(f"{table.source}: merges more cells than the limit of {MAX_CELLS:,}.")
        for line in lines[top:end]:
            merged.setdefault(line, {}).update(dict.fromkeys(columns[:width], text))
    return merged


def add_rows(
    table: Table, header: list[str], body: Rows, keys: Keys, merged: dict[int, dict[int, str]]
) -> None:
    width, blank = len(keys), []
    # An unquoted 1,200 pushes cells to the right. If the last was empty, only the count shows it.
    is_ragged = table.delimiter == "," and len({len(cells) for _, cells in body}) > 1
    labelled: dict[int, list[Row]] = {}
    for line, cells in body:
        if len(cells) > width and (any(cells[width:]) or (is_ragged and cells[width - 1])):
            table.complain(
                line,
                f"this row has {len(cells)} cells, and the header has {width}. "
                f"Put quotes round a cell that holds {shown(table.delimiter)}.",
            )
            continue
        labels = [at for at, it in enumerate(cells) if it[:1].isalpha() and SUMMARY.fullmatch(it)]
        if not (row := Row(line, by_column(keys, cells))).cells:
            blank += [line] * (not labels)
            continue
        if line in merged:
            row.cells = by_column(keys, [merged[line].get(at, it) for at, it in enumerate(cells)])
        for at in labels[:1]:
            row.label = cells[at]
            labelled.setdefault(at, []).append(row)
        table.rows.append(row)
    for at, rows in labelled.items():
        others = [c[at] for _, c in body if any(c[at : at + 1]) and not SUMMARY.fullmatch(c[at])]
        is_note = column_key(header[at]) in NOTE_COLUMNS
        # A label in place of the numbering that the other rows have, such as 7 or "p7".
        is_numbered = bool(others) and all(other[-1].isdigit() for other in others)
        for row in rows:
            row.is_summary = False if is_note else is_numbered or None
    table.warn_of_rows(
        blank,
        "this row has nothing of its own in the columns that are read, so it is left out. Fill it "
        'in, or start it with "# ".',
    )


def note_strays(table: Table, header: list[str], above: Rows, body: Rows, keys: Keys) -> None:
    """Values above the header, or under no heading."""
    least = min(len(table.columns), max(2, len(table.columns) // 2))
    table.warn_of_rows(
        [
            line
            for line, cells in above
            if not is_comment(cells)
            and sum(is_bare_number(it) for it in by_column(keys, cells).values()) >= least
        ],
        "this row is above the header, so it is left out. Move it below, or delete it.",
    )
    first = next(at for at, heading in enumerate(header) if heading)  # an index may come before it
    for at in (at for at in range(first, len(header)) if not header[at]):
        for line, cells in islice((row for row in body if any(row[1][at : at + 1])), 1):
            table.warn(
                line,
                f"{shown(cells[at])} is under no heading, and is not used. Head its column with a "
                'name, or with "notes".',
            )


def is_bare_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?\d[\d.,]*([eE][-+]?\d+)?", cell))


def note_hidden(table: Table, layout: Layout, keys: Keys) -> None:
    lines = [row.line for row in table.rows] if layout.hidden_rows else []
    spans = (map(bisect_left, [lines] * 2, (it.start, it.stop)) for it in layout.hidden_rows)
    table.warn_of_rows(
        [line for start, stop in spans for line in lines[start:stop]],
        'this row is hidden, but is read. Show it or, to leave it out, start it with "# ".',
    )
    for at, key in enumerate(keys):
        if key and any(at in columns for columns in layout.hidden_columns):
            heading = brief(table.columns[key].heading)
            table.warn(None, f"the column {heading} is hidden, but is read. Show it, or delete it.")
