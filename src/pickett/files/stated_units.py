"""Units that a table states outside its headings: in a row of their own, or in its title."""

import re
from collections.abc import Mapping

from pickett.files.csv_numbers import cell_value
from pickett.files.problems import shown
from pickett.files.quantities import BEARING, GUNS, MEN, SHARE, Dimension, read_quantity, read_unit
from pickett.files.scalars import SWITCHES
from pickett.files.tables import Row, Table

UNIT_IN_TITLE = re.compile(
    r"(?i)(?:\bin |[(\[]|\bunits?: ?)(yards|yds?|feet|ft|miles|km|kilomet(?:re|er)s|minutes|mins?"
    r"|hours|mph|radians)\b"
)
NO_UNIT = re.compile(r"(?i)[-–—]*|n/?a|none")

Dimensions = Mapping[str, Dimension | None]  # of the columns that may hold numbers


def take_stated_units(table: Table, dimensions: Dimensions) -> None:
    """Give the columns the units of a row beside the header, which is then no row of values."""
    for row in table.margins:
        words = unit_words(row, dimensions)
        if words and all(suits(word, dimensions[key]) for key, word in words.items()):
            take_units(table, row.line, words, dimensions)
    first = table.rows[0].cells if table.rows else {}
    is_dashes = dimensions.keys() & first and all(
        re.fullmatch("[-–—]+", it) for it in first.values()
    )
    if first and ((words := unit_words(table.rows[0], dimensions)) or is_dashes):
        take_units(table, table.rows.pop(0).line, words, dimensions)
    stated = [read_unit(column.unit) for column in table.columns.values()]
    for said in [it for it in UNIT_IN_TITLE.findall(table.title) if read_unit(it) not in stated][
        :1
    ]:
        table.warn(
            None,
            f"the title speaks of {said}, but a bare number is in metres or seconds. Put the unit "
            f'in the headings, as in "NAME ({said})".',
        )


def unit_words(row: Row, dimensions: Dimensions) -> dict[str, str]:
    """By column, if the row has a unit and no value."""
    words = {}
    for key in (key for key in row.cells if key in dimensions):
        word = re.sub(r"^[(\[](?:in )?(.*)[)\]]$|^in (.+)", r"\1\2", row.cells[key])
        is_point = dimensions[key] == BEARING and read_quantity(word)  # "S" is also for seconds
        if is_point or (not read_unit(word) and is_value(word)):
            return {}
        if not NO_UNIT.fullmatch(word):
            words[key] = word
    return words if any(map(read_unit, words.values())) else {}


def is_value(cell: str) -> bool:
    try:
        cell_value(cell, ".,")
    except ValueError:
        return cell.lower() in SWITCHES or bool(re.search(r"[:,;]", cell))
    return True


def suits(word: str, dimension: Dimension | None) -> bool:
    unit = read_unit(word)
    return bool(unit and (dimension is None or dimension.takes(unit.dimension)))


def take_units(table: Table, line: int, words: dict[str, str], dimensions: Dimensions) -> None:
    for key, word in words.items():
        column, dimension = table.columns[key], dimensions[key]
        unused = f"{shown(word)} is not used as the unit of {shown(column.heading)}"
        if not suits(word, dimension):
            if dimension and (read_unit(word) or dimension not in (SHARE, MEN, GUNS)):
                table.warn(line, f"{unused}, which is {dimension.name}. Use {dimension.units}.")
        elif not column.unit:
            table.columns[key] = column._replace(unit=word)
        elif read_unit(word) != read_unit(column.unit):
            table.warn(line, f"{unused}, whose heading states another. Keep one of them.")
