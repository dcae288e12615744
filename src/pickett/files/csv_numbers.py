"""Numbers in a table, whichever decimal mark and thousands separator its spreadsheet used."""

import math
import re
from collections.abc import Iterable

from pickett.files.problems import shown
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


def read_number(cell: str, mark: str) -> float | None:
    if len(cell) > 100 or not FORMS[mark].fullmatch(cell):
        return None
    number = float("".join(cell.translate(TO_PLAIN[mark]).split()))
    return number if math.isfinite(number) else None


def decimal_marks(cells: Iterable[str], delimiter: str) -> str:
    """The mark that a table's unambiguous cells agree on, or else both marks."""
    seen = set()
    for cell in cells:
        point, comma = FORMS["."].fullmatch(cell), FORMS[","].fullmatch(cell)
        if bool(point) != bool(comma):
            seen.add("." if point else ",")
    if not seen and delimiter == ",":
        return "."
    return seen.pop() if len(seen) == 1 else ".,"


def cell_number(cell: str, marks: str) -> float:
    """The cell's value. A ValueError is worded to follow the column's name."""
    values = {number for mark in marks if (number := read_number(cell, mark)) is not None}
    if len(values) == 1:
        return values.pop()
    if not values:
        raise ValueError(not_a_number(cell))
    raise ValueError(
        f"{shown(cell)} could be {min(values):g} or {max(values):g}, and the file's other numbers "
        "do not settle it. Write it with no thousands separator, or with a fourth decimal."
    )
