"""The sheets of .xlsx and .ods workbooks, as rows of text."""

import html
import re
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

from pickett.errors import InputError
from pickett.files.archives import open_zip
from pickett.files.csv_numbers import Exact
from pickett.files.problems import brief, warn
from pickett.files.quantities import LENGTH, SPEED, TIME, read_unit

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_CELLS = 5_000_000  # from A1 to the last row and column, since calamine fills all of that
ROWS_ALWAYS_TAKEN = 20_000  # since other sheets may be longer than the table's

Rows = list[tuple[int, list[str]]]

XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
# A formula that failed, or that no spreadsheet has worked out, would be read as an empty cell.
XLSX_FAULT = re.compile(
    rb'<c r="(\w+)"(?:[^>]* t="e"|(?![^>]* t="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>)"
)
ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/?)>")
FORMAT_WORDS = re.compile(r'formatCode="([^"]*)"|<number:text>([^<]*)<')


def read_sheets(path: Path, max_rows: int) -> dict[str, Rows]:
    """Each visible sheet's rows that hold anything, with their numbers."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    inspect(path, max(max_rows, ROWS_ALWAYS_TAKEN))
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            return {
                sheet.name: list(rows_of(book.get_sheet_by_name(sheet.name)))
                for sheet in book.sheets_metadata
                if (sheet.typ, sheet.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
            }
    except CalamineError as error:
        raise InputError(
            f"{path}: cannot be read as a workbook ({brief(str(error))}). Save it as .xlsx or .ods."
        ) from None


def rows_of(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        if row.count("") < len(row) and any(cells := [cell_text(cell) for cell in row]):
            yield number, cells


def cell_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Exact(repr(value).removesuffix(".0"))
    if isinstance(value, timedelta):
        return Exact(f"{value.total_seconds()!r} s")
    return "" if value is None else str(value).strip()


def inspect(path: Path, max_rows: int) -> None:
    """Find, before calamine reads the file, what it would choke on or pass over in silence."""
    cells = 0
    with open_zip(path, MAX_UNPACKED_BYTES) as archive:
        for member in archive.infolist():
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)
            if xml.count(b"</row>") + xml.count(b"</table:table-row>") > max_rows:
                raise InputError(
                    f"{path}: has more rows than the limit of {max_rows:,}. "
                    "Copy the rows that are needed to a new workbook."
                )
            cells += ods_cells(xml) if member.filename == "content.xml" else xlsx_cells(xml)
            if cells > MAX_CELLS:
                raise InputError(
                    f"{path}: its sheets reach over more cells than the limit of {MAX_CELLS:,}. "
                    "Delete what lies far from the table, or copy the table to a new workbook."
                )
            if fault := XLSX_FAULT.search(xml):
                warn(
                    f"{path}: the formula in {fault[1].decode()} of {Path(member.filename).stem} "
                    "has no value, or an error, so it is read as empty. Mend it, and save the "
                    "workbook from a spreadsheet."
                )
            if member.filename.endswith(("styles.xml", "content.xml")):
                check_formats(xml.decode("utf-8", "replace"), path)


def xlsx_cells(xml: bytes) -> int:
    if not (places := XLSX_CELL.findall(xml)):
        return 0
    columns = (column_number(letters) for letters in {letters for letters, _ in places})
    return max(columns) * max(int(row[:12]) for _, row in places)


def column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters.upper()[::-1][:8]))


def ods_cells(xml: bytes) -> int:
    """Rows and cells may be marked as repeated, and empty ones count only before a full one."""
    total = row = column = rows = columns = 0
    for part in ODS_PART.finditer(xml):
        name, attributes = part.groups()
        repeats = re.search(rb"""-repeated\s*=\s*["']\+?(\d{1,18})""", attributes)
        count = int(repeats[1]) if repeats else 1
        if name == b"table":
            total, row, rows, columns = total + rows * columns, 0, 0, 0
        elif name == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes or b"formula" in attributes:
                rows, columns = row, max(columns, column)
        if rows * columns > MAX_CELLS:
            break
    return total + rows * columns


def check_formats(xml: str, path: Path) -> None:
    """A cell can show "200 yd" and hold only 200."""
    for code, text in FORMAT_WORDS.findall(xml):
        spelled = re.findall(r'"([^"]*)"|((?:\\.)+)', html.unescape(code))
        for word in [text, *(quoted or escaped.replace("\\", "") for quoted, escaped in spelled)]:
            unit = read_unit(word)
            if unit and unit.value != 1 and unit.dimension in (LENGTH, TIME, SPEED):
                warn(
                    f'{path}: a cell\'s format shows "{word.strip()}", which is not read. Put the '
                    f'unit in the column\'s heading, as in "NAME ({word.strip()})".'
                )
                return
