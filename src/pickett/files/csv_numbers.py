"""Numbers in a table, whichever decimal mark and thousands separator its spreadsheet used."""

import math
import re
from collections.abc import Iterable

from pickett.files.problems import shown
from pickett.files.quantities import read_quantity
from pickett.files.scalars import not_a_number

# For each decimal mark, a number with the thousands separators that go with it.
FORMS = {
    mark: re.compile(
        rf"[-+−]?(?:[1-9]\d{{0,2}}(?:[{group}\s'’]\d{{3}})+|\d+|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
TO_PLAIN = {
    ".": str.maketrans("−", "-", ",'’"),
    ",": str.maketrans("−,", "-.", ".'’"),
}
PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
NUMBER_THEN_UNIT = re.compile(r"([-+−]?[.,]?\d(?:[\d.,\s'’]*\d)?(?:[eE][-+]?\d+)?)\s*(\D.*)")


class Exact(str):
    """A number or a duration that a workbook or Parquet holds as such, with a decimal point."""


def split_unit(cell: str) -> tuple[str, str]:
    """The two parts of a cell such as "1,5 km"."""
    found = NUMBER_THEN_UNIT.fullmatch(cell[:101])
    return (found[1], found[2]) if found and read_quantity(f"1 {found[2]}") else (cell, "")


def read_number(cell: str, mark: str) -> float | None:
    if len(cell) > 100 or not FORMS[mark].fullmatch(cell):
        return None
    number = float("".join(cell.translate(TO_PLAIN[mark]).split()))
    return number if math.isfinite(number) else None


def decimal_marks(cells: Iterable[str], delimiter: str) -> str:
    """The mark that a table's unambiguous cells agree on, or else both marks."""
    seen = set()
    for cell in cells:
        if (
            isinstance(cell, Exact)
            or not ("." in cell or "," in cell)
            or ("." in seen and PLAIN.fullmatch(cell))
        ):
            continue
        number = cell if cell[-1].isdigit() else split_unit(cell)[0]
        point, comma = FORMS["."].fullmatch(number), FORMS[","].fullmatch(number)
        if bool(point) != bool(comma):
            seen.add("." if point else ",")
    if not seen and delimiter == ",":
        return "."
    return seen.pop() if len(seen) == 1 else ".,"


def cell_value(cell: str, marks: str) -> float | str:
    """A number or, with a unit, text as a scenario has it. A ValueError follows the column."""
    if isinstance(cell, Exact) and cell.endswith(" s"):
        return str(cell)
    if isinstance(cell, Exact) or (marks == "." and PLAIN.fullmatch(cell)):
        return value if math.isfinite(value := float(cell)) else cell_number(cell, ".")
    try:
        return cell_number(cell, marks)
    except ValueError:
        number, unit = split_unit(cell)
        if unit and read_quantity(text := f"{cell_number(number, marks):.15g} {unit}"):
            return text
        if read_quantity(cell):
            return cell
        raise


def cell_number(cell: str, marks: str) -> float:
    values = {number for mark in marks if (number := read_number(cell, mark)) is not None}
    if len(values) == 1:
        return values.pop()
    if not values:
        raise ValueError(not_a_number(cell))
    raise ValueError(
        f"{shown(cell)} could be {min(values):g} or {max(values):g}, and the file's other numbers "
        "do not settle it. Write it with no thousands separator, or with a fourth decimal."
    )
