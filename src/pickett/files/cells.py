"""A table's cells as the values that YAML would have given, by the type of each column's key."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any, Literal, get_args, get_origin

from pickett.errors import InputError
from pickett.files.csv_numbers import cell_value, decimal_marks
from pickett.files.problems import Reported, shown, warn
from pickett.files.quantities import TIME, lone_unit, read_unit
from pickett.files.scalars import as_switch
from pickett.files.stated_units import take_stated_units
from pickett.files.tables import Table
from pickett.files.validate import OneOf, annotation_at, dimension_of, fields_of, members
from pickett.files.yaml_reader import MAX_VALUES, parse_value

HOURS = re.compile(r"(?:0 days )?0?([1-5]):([0-5]\d):([0-5]\d)")  # more would be a time of day
MEND = 'Mend it or, if the column is only a note, start its heading with "#".'
CURLY_QUOTES = str.maketrans("“”„", '"""')


class Names(str):
    """One name or several. Since a name may hold a comma, only the scenario can part them."""


class CellReader:
    """Reads the cells of one column. A ValueError is worded to follow the column's name."""

    def __init__(self, annotation: Any, max_values: int = MAX_VALUES) -> None:
        forms = members(annotation)
        items = [it for form in forms if get_origin(form) is list for it in get_args(form)]
        self.annotation, self.max_values = annotation, max_values
        self.dimension = dimension_of(annotation)
        self.takes_numbers = any(form in (int, float) for form in forms)
        self.is_number = self.takes_numbers and len(forms) == 1
        self.is_name, self.is_switch = forms == [str], forms == [bool]
        self.is_names = len(forms) == 1 and [members(item) for item in items] == [[str]]
        self.is_place = any(get_origin(form) is tuple for form in forms)
        self.section = items[0] if len(forms) == 1 and items and fields_of(items[0]) else None
        self.words = {w: w for form in forms if get_origin(form) is Literal for w in get_args(form)}
        self.unit, self.marks = "", "."
        self.doubts: dict[str, str] = {}  # warnings by their kind, which follow the name too

    def read(self, cell: Any, citation: str) -> Any:
        """A cell of a file is text, and one of a frame may be anything."""
        value = self._parsed(cell, citation) if isinstance(cell, str) else cell
        if isinstance(value, timedelta):
            value = f"{value.total_seconds()!r} s"
        if self.is_switch and value is not None:
            value = as_switch(value)
        if not self.unit:
            return self._converted(value, self.annotation) if isinstance(value, str) else value
        is_bare = isinstance(value, int | float) and not isinstance(value, bool)
        if is_bare and self.takes_numbers:  # if the unit does not suit, the schema will say so
            return self._converted(f"{float(value)!r} {self.unit}", self.annotation)
        converted = self._converted(value, self.annotation)
        if converted == value and not self._takes_unit(value, self.annotation):
            self.doubts["unit"] = (
                f"has the unit {shown(self.unit)}, which suits nothing in {shown(cell)}, and is "
                "not used. Remove it, or give one that suits."
            )
        return converted

    def _parsed(self, text: str, citation: str) -> Any:
        if self.is_name:
            return str(text)
        if text.lower() in ("null", "~"):
            return None
        if self.is_names:
            return Names(text.translate(CURLY_QUOTES))
        if word := self.words.get(text.lower()):
            return word
        if self.takes_numbers or self.is_switch:
            try:
                return self._number(text)
            except ValueError:
                if self.is_number:
                    raise
        if self.is_place and (parts := place_parts(text)):
            own = decimal_marks(parts, "")
            place = [cell_value(part, own if len(own) == 1 else self.marks) for part in parts]
            if not self.unit and (doubt := lone_unit(place)):
                warn(f"{citation}: {doubt}")
            return place
        if self.is_place and text[0] != "[" and ":" not in text:
            raise ValueError(f'must be a place, as in "[300, 200]", not {shown(text)}.')
        return self._structure(text, citation)

    def _number(self, text: str) -> float | str:
        if self.dimension == TIME and (found := HOURS.fullmatch(text)):
            duration = "{} h {} min {} s".format(*map(int, found.groups()))
            self.doubts["hours"] = (
                f"has {shown(text)}, which is read as {duration} since the battle began, and not "
                'as a time of day. To be sure, write it as in "1 h 10 min".'
            )
            return duration
        return cell_value(text.strip("'\"") if text[0] in "'\"" else text, self.marks)

    def _structure(self, text: str, citation: str) -> Any:
        """YAML, which in a cell may do without its outer brackets, and have an entry a line."""
        forms = [text]
        if self.section and text[0] not in "[-" and re.search(r":\s|\{", text):  # or it is a file
            is_alternative = any(issubclass(it, OneOf) for it in members(self.section))
            brackets = "[{}]" if is_alternative or text[0] == "{" else "[{{{}}}]"
            listed = re.sub(r"\s*[,;]?\s*\n\s*|;", ", ", text)
            forms = [brackets.format(text), brackets.format(listed)]
        elif fields_of(self.annotation) and ": " in text and text[0] != "{" and "\n" not in text:
            forms = [f"{{{text}}}"]
        forms = [form.translate(CURLY_QUOTES) for form in forms]
        for form in forms[1:]:
            try:
                return parse_value(forms[0], citation, self.max_values)
            except InputError:
                with suppress(InputError):
                    return parse_value(form, citation, self.max_values)
        return parse_value(forms[0], citation, self.max_values)

    def _converted(self, value: Any, annotation: Any) -> Any:
        """In metres, seconds and degrees, with the column's unit for each number that it suits."""
        if isinstance(value, dict):
            return {k: self._converted(it, inner(annotation, k)) for k, it in value.items()}
        if isinstance(value, list | tuple):
            return [self._converted(it, inner(annotation, 0)) for it in value]
        dimension = self.dimension if annotation is self.annotation else dimension_of(annotation)
        if isinstance(value, int | float) and self._takes_unit(value, annotation):
            value = f"{float(value)!r} {self.unit}"
        with suppress(ValueError):  # the schema will say what is wrong
            return dimension.convert(value) if dimension else value
        return value

    def _takes_unit(self, value: Any, annotation: Any) -> bool:
        """Or has no number that could."""
        if isinstance(value, dict):
            return any(self._takes_unit(it, inner(annotation, k)) for k, it in value.items())
        if isinstance(value, list | tuple):
            return not value or any(self._takes_unit(it, inner(annotation, 0)) for it in value)
        unit, dimension = read_unit(self.unit), dimension_of(annotation)
        return value is None or bool(unit and dimension and dimension.takes(unit.dimension))


def inner(annotation: Any, step: str | int) -> Any:
    return annotation_at(annotation, (step,))


def place_parts(text: str) -> list[str] | None:
    """The two numbers of "300, 200", "(300, 200)" or "[300,5; 200,5]"."""
    if ":" in text or (text[0] == "[" and ";" not in text):
        return None
    splits = (re.split(gap, text.strip("[]() ")) for gap in (r" *; *", r", +", ",", r" +(?=[-\d])"))
    return next((parts for parts in splits if len(parts) == 2), None)


def read_cells(
    table: Table,
    types: Mapping[str, Any],
    *,
    spare: Collection[str] = (),
    max_values: int = MAX_VALUES,
    has_rows_of_units: bool = True,
) -> None:
    """Replace the cells by their values. `types` has the schema's annotation for each column.

    A cell that cannot be read is `Reported` or, in a `spare` column, left out with a warning.
    """
    readers = {key: CellReader(types[key], max_values) for key in table.columns}
    if has_rows_of_units:
        numeric = {key: it for key, it in readers.items() if not (it.is_name or it.is_names)}
        take_stated_units(table, {key: reader.dimension for key, reader in numeric.items()})

    def marks_of(keys: list[str]) -> str:
        cells = (row.cells.get(key) for key in keys for row in table.rows)
        return decimal_marks((it for it in cells if isinstance(it, str)), table.delimiter)

    # Where a column may hold something other than numbers, it has no say in the others' mark.
    plain = [key for key, reader in readers.items() if reader.is_number and key not in spare]
    marks = marks_of(plain)
    for key, reader in readers.items():
        reader.unit = table.columns[key].unit
        reader.marks = marks if key in plain else marks_of([*plain, key])
        read_column(table, key, reader, key in spare)


def read_column(table: Table, key: str, reader: CellReader, is_spare: bool) -> None:
    name, heading, unit = table.columns[key]
    known: dict[tuple[type, str], Any] = {}
    said: set[str] = set()
    largest, unread = 0.0, dict[int, str]()
    for row in (row for row in table.rows if key in row.cells):
        cell = row.cells[key]
        try:
            if not isinstance(cell, str):
                value = reader.read(cell, "")
            elif (value := known.get((type(cell), cell))) is None:
                value = reader.read(cell, f"{table.cite(row.line)}: {name}")
                known[type(cell), cell] = value
            row.cells[key] = value
            if isinstance(value, float) and "%" not in str(cell):
                largest = max(largest, abs(value))
        except (ValueError, InputError) as error:
            fault = f"{name} {error}" if isinstance(error, ValueError) else str(error)
            fault = fault.removeprefix(f"{table.cite(row.line)}: ")
            if is_spare:
                unread[row.line] = fault.rstrip(".")
                del row.cells[key]
            elif row.label:  # it is left out, or else refused by the schema
                row.is_summary = True
            else:
                row.cells[key] = Reported(cell)
                table.complain(row.line, fault)
        for kind in reader.doubts.keys() - said if reader.doubts else ():
            table.warn(row.line, f"{name} {reader.doubts[kind]}")
            said.add(kind)
    if unread:
        table.warn_of_rows(list(unread), f"{unread[min(unread)]}. The cell is left out. {MEND}")
    # A cell that a spreadsheet shows as 90% holds 0.9.
    if unit and read_unit(unit) == read_unit("%") and 0 < largest <= 0.02:
        cure = "If they are fractions, or formatted as percentages, take % off the heading."
        table.complain(None, f"{shown(heading)} has no value above 2%. {cure}")
