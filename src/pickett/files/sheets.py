"""The rows of a CSV file, a workbook or a Parquet table, and which of them is the header."""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pickett.errors import InputError
from pickett.files import formats
from pickett.files.layouts import Layout, read_layout
from pickett.files.problems import brief, shown
from pickett.files.text import no_such_file, read_text
from pickett.files.workbooks import MAX_CELLS, Rows, cell_text, read_sheets

MAX_BYTES = 16 * 2**20
MAX_LINES = 1_100_000  # a whole Excel sheet, empty rows included
MAX_COLUMNS = 1000
MAX_ROWS_ABOVE_HEADER = 50
DELIMITERS = ",;\t| "
END = "\x03"  # `read_text` lets no such character through
NO_DELIMITER = "\x1f"  # nor this

Records = Iterable[tuple[int, list[str]]]
Namer = Callable[[str], str | None]  # the column that a heading stands for


class Sheet(NamedTuple):
    source: str  # as messages name it
    records: Records  # each row that holds anything, with its line
    header_line: int
    delimiter: str = ""
    layout: Layout = Layout()


class Header(NamedTuple):
    line: int = 0
    columns: frozenset[str] = frozenset()
    cells: int = 0
    is_marked: bool = False  # by "#", so that it is a header only for want of a better

    @property
    def merit(self) -> float:
        return len(self.columns) - self.is_marked / 2


def open_sheet(
    path: Path, name: str, column_for: Namer, required: Collection[str], max_rows: int
) -> Sheet | None:
    """The table in a file, if it has a header. Of several sheets that fit, `name` is taken."""
    if not path.exists():
        raise InputError(f"{path}: {no_such_file(path)}")
    found = formats.format_of(path)
    if found in (formats.XLSX, formats.ODS):
        return choose_sheet(path, read_sheets(path, max_rows), name, column_for, required)
    if found == formats.PARQUET:
        return Sheet(str(path), parquet_records(path), 0)
    if found not in (formats.TEXT, formats.ASCII_GRID):
        raise InputError(f"{path}: this is {found}. Save the table as CSV, .xlsx or .ods.")
    text = read_text(path, MAX_BYTES)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: there are more lines than the limit of {MAX_LINES:,}.")
    return text_sheet(text, path, column_for)


def text_sheet(text: str, path: Path, column_for: Namer) -> Sheet | None:
    best, delimiter = Header(), ""
    for each in DELIMITERS:
        if each == " " and len(best.columns) > 1:
            break  # spaces are a last resort, since a title may well name the columns
        header = find_header(csv_records(text[:200_000], each, path), column_for)
        is_finer = each != " " and header[:1] == best[:1] and header.cells > best.cells
        if header.merit > best.merit or (header.merit == best.merit and is_finer):
            best, delimiter = header, each
    if not best.columns:
        return None
    if best.cells == 1:  # then a comma in a row is a decimal mark, or parts a list
        rows = (cells for line, cells in csv_records(text, delimiter, path) if line > best.line)
        if any(any(cells[1:]) and not is_comment(cells) for cells in rows):
            delimiter = NO_DELIMITER
    return Sheet(str(path), csv_records(text, delimiter, path), best.line, delimiter)


def is_comment(cells: list[str]) -> bool:
    # "#1 Company" may be a name, but "# a remark" is not.
    return cells[0] == "#" or cells[0][:2] == "# " or (cells[0][:1] == "#" and not any(cells[1:]))


def find_header(records: Records, column_for: Namer) -> Header:
    """The early row that names the most columns."""
    best = Header()
    with suppress(InputError):  # a wrong delimiter can pair quotes wrongly
        for line, cells in islice(records, MAX_ROWS_ABOVE_HEADER):
            columns = frozenset(column for cell in cells if cell and (column := column_for(cell)))
            header = Header(line, columns, len(cells), cells[0][:1] == "#")
            best = header if header.merit > best.merit else best
    return best


def choose_sheet(
    path: Path, sheets: dict[str, Rows], wanted: str, column_for: Namer, required: Collection[str]
) -> Sheet | None:
    headers = {name: find_header(rows, column_for) for name, rows in sheets.items()}
    headed = sorted((n for n in sheets if headers[n].columns), key=lambda n: -headers[n].merit)
    fitting = [name for name in headed if headers[name].columns >= set(required)] or headed[:1]
    fitting = [name for name in fitting if name.strip().casefold() == wanted] or fitting
    if len(fitting) > 1:
        raise InputError(
            f"{path}: the sheets {' and '.join(map(shown, fitting[:5]))} each hold such a table, "
            f'and only one is read. Gather the rows in a sheet named "{wanted}".'
        )
    for name in fitting:
        source = f"{path}[{brief(name)}]" if len(sheets) > 1 else str(path)
        return Sheet(source, sheets[name], headers[name].line, layout=read_layout(path, name))
    return None


def csv_records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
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


def parquet_records(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Rows count from 1, and the header is line 0."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with pq.ParquetFile(path) as file:
            if file.metadata.num_rows * file.metadata.num_columns > MAX_CELLS:
                raise InputError(f"{path}: has more cells than the limit of {MAX_CELLS:,}.")
            table = file.read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path}: this Parquet file is damaged ({brief(str(error))}).") from None
    yield 0, ["" if name.startswith("__index_level_") else name for name in table.column_names]
    rows = zip(*(column.to_pylist() for column in table.columns), strict=True)
    yield from ((line, [cell_text(cell) for cell in row]) for line, row in enumerate(rows, 1))
