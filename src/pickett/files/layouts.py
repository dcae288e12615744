"""What a sheet shows and calamine does not tell: merged cells, and hidden rows and columns."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat
from zipfile import ZipFile

from pickett.files.archives import open_zip
from pickett.files.problems import warn
from pickett.files.workbooks import column_number

MERGED = re.compile(r"([A-Za-z]+)(\d+):([A-Za-z]+)(\d+)")


@dataclass
class Layout:
    """Rows count from 1, as lines do, and columns from 0."""

    merged: list[tuple[range, range]] = field(default_factory=list)  # rows, and columns
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)


def read_layout(path: Path, sheet: str) -> Layout:
    """Of a workbook whose size `read_sheets` has checked."""
    with open_zip(path) as archive:
        is_xlsx = "xl/workbook.xml" in archive.namelist()
        try:
            return xlsx_layout(archive, sheet) if is_xlsx else ods_layout(archive, sheet)
        except (expat.ExpatError, LookupError, ValueError):
            warn(f"{path}: any merged or hidden cells cannot be found. Save the workbook again.")
            return Layout()


def elements(archive: ZipFile, member: str, *names: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Those of these names, each with its attributes, and all without their prefixes."""
    found: list[tuple[str, dict[str, str]]] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if (name := name.rpartition(":")[2]) in names:
            found.append((name, {key.rpartition(":")[2]: it for key, it in attributes.items()}))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with archive.open(member) as file:
        while block := file.read(2**16):
            parser.Parse(block)
            yield from found
            found.clear()


def xlsx_layout(archive: ZipFile, sheet: str) -> Layout:
    ids = {it["name"]: it["id"] for _, it in elements(archive, "xl/workbook.xml", "sheet")}
    links = elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    target = {it["Id"]: it["Target"] for _, it in links}[ids[sheet]]
    member = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
    layout, row = Layout(), 0
    for name, it in elements(archive, member, "row", "col", "mergeCell"):
        is_hidden = it.get("hidden") in ("1", "true")
        if name == "row":
            row = int(it.get("r", row + 1))
            layout.hidden_rows += [range(row, row + 1)] * is_hidden
        elif name == "col":
            layout.hidden_columns += [range(int(it["min"]) - 1, int(it["max"]))] * is_hidden
        elif corners := MERGED.fullmatch(it["ref"]):
            left, right = (column_number(corners[at].encode()) for at in (1, 3))
            rows = range(int(corners[2]), int(corners[4]) + 1)
            layout.merged.append((rows, range(left - 1, right)))
    return layout


def ods_layout(archive: ZipFile, sheet: str) -> Layout:
    layout, is_wanted, rows, columns = Layout(), False, range(1, 1), range(0)
    parts = ("table", "table-column", "table-row", "table-cell", "covered-table-cell")
    for name, it in elements(archive, "content.xml", *parts):
        is_hidden = it.get("visibility", "visible") != "visible"
        if name == "table":
            is_wanted = it.get("name") == sheet
        elif is_wanted and name == "table-row":
            rows = range(rows.stop, rows.stop + int(it.get("number-rows-repeated", 1)))
            layout.hidden_rows += [rows] * is_hidden
            columns = range(0)
        elif is_wanted:
            columns = range(columns.stop, columns.stop + int(it.get("number-columns-repeated", 1)))
            layout.hidden_columns += [columns] * is_hidden
            down, across = (int(it.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                top, left = rows.start, columns.start
                layout.merged.append((range(top, top + down), range(left, left + across)))
    return layout
