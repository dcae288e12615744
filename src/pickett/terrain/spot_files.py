"""Spot heights from a table or from a layer of points or contours."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import CRS

from pickett.errors import InputError
from pickett.files.csv_numbers import cell_value, decimal_marks
from pickett.files.headings import Column, known_column
from pickett.files.problems import Reported, raise_problems, shown
from pickett.files.quantities import LATITUDE, LENGTH, LONGITUDE, read_unit
from pickett.files.stated_units import take_stated_units
from pickett.files.summaries import drop_summaries
from pickett.files.tables import Table, read_table
from pickett.files.workbooks import cell_text
from pickett.scenario.frame import WGS84
from pickett.scenario.schema import Grid
from pickett.scenario.terrain import METRES_IN
from pickett.terrain.crs import doubt_of_feet, vertical_unit
from pickett.terrain.layers import read_layers
from pickett.terrain.records import Layer

# Where columns disagree, an earlier word is trusted before a later one.
HEIGHT_WORDS = ("elevation", "elev", "height", "altitude", "z", "h", "ele", "alt", "contour")
PLACES = {"x": LENGTH, "y": LENGTH, "lon": LONGITUDE, "lat": LATITUDE}
ALIASES = {
    **dict.fromkeys(("east", "easting"), "x"),
    **dict.fromkeys(("north", "northing"), "y"),
    **dict.fromkeys(("longitude", "long", "lng"), "lon"),
    "latitude": "lat",
}
AGREE_WITHIN = 1.0  # metres, since either column may be rounded


class Spots(NamedTuple):
    source: str
    x: np.ndarray
    y: np.ndarray
    crs: CRS | None  # None for the map's metres
    heights: np.ndarray  # metres
    labels: Sequence[str]  # how a message names each


class Heights(NamedTuple):
    """One column that may hold the heights."""

    column: Column
    cells: list[Any]  # numbers, text with a unit, or None

    def size(self) -> float | None:
        unit = read_unit(self.column.unit)
        return unit.value if unit else None

    def metres(self, size: float) -> np.ndarray:
        """NaN for a cell that is empty or no length."""
        return np.array([in_base_unit(cell, size, LENGTH) for cell in self.cells], float)


def in_base_unit(cell: Any, size: float, dimension: Any) -> float:
    if isinstance(cell, float):
        return cell * size
    try:
        value = dimension.convert(cell)
    except ValueError:
        return np.nan
    return value if isinstance(value, float) else np.nan


def choose_heights(
    candidates: list[Heights], unit: str | None, place: str, warnings: list[str]
) -> tuple[Heights, float]:
    """The column to use and the metres in its unit. The others must agree, or be warned of."""
    told = METRES_IN[unit] if unit else None

    def is_told(it: Heights) -> bool:
        return told is not None and abs((it.size() or 0) / told - 1) < 1e-3

    def size(it: Heights) -> float:
        return told if told and (is_told(it) or not it.size()) else it.size() or 1.0

    def rank(it: Heights) -> tuple[Any, ...]:
        values = it.metres(1.0)
        # A column with no unit that repeats one with a unit is in that unit.
        is_copy = not it.size() and any(o.size() and o.cells == it.cells for o in candidates)
        is_blank = not np.nan_to_num(values).any()
        is_late = (word := HEIGHT_WORDS.index(it.column.name)) > HEIGHT_WORDS.index("h")
        return is_blank, is_copy, is_late, not is_told(it), (it.size() or 1) != 1, word

    best, *others = sorted(candidates, key=rank) if len(candidates) > 1 else candidates
    heading = shown(best.column.heading)
    for other in (other for other in others if other.cells != best.cells):
        if (np.abs(other.metres(size(other)) - best.metres(size(best))) > AGREE_WITHIN).any():
            warnings.append(
                f"{place}: the columns {heading} and {shown(other.column.heading)} give different "
                f"heights, and {heading} is used. Delete or rename the one that is wrong."
            )
    if told and best.size() and not is_told(best):
        warnings.append(
            f"{place}: {heading} is read in {unit}, as terrain.elevation_unit says. "
            "Remove that key if the heading is right."
        )
    return best, told or size(best)


def spot_table(path: Path) -> Table:
    """A cell that is no number holds its complaint, which is made only if its column is used."""
    names = [*PLACES, *HEIGHT_WORDS]
    known = {name: name for name in names} | ALIASES
    table = read_table(
        path, lambda it: known_column(it, known), "elevation", never_marked=names, may_repeat=True
    )
    if table is None:
        raise InputError(
            f"{path}:1: there is no header row. Name the columns, from: {', '.join(names)}."
        )
    take_stated_units(table, {k: PLACES.get(it.name, LENGTH) for k, it in table.columns.items()})
    cells = (cell for row in table.rows for cell in row.cells.values())
    marks = decimal_marks(cells, table.delimiter)
    for row in table.rows:
        for key, cell in row.cells.items():
            try:
                row.cells[key] = cell_value(cell, marks)
            except ValueError as error:
                row.cells[key], row.is_summary = Reported(error), True
    drop_summaries(table)
    return table


def table_spots(path: Path, grid: Grid, unit: str | None, warnings: list[str]) -> Spots:
    table = spot_table(path)
    names = choose_places(table, grid)
    candidates = [
        Heights(column, [row.cells.get(key) for row in table.rows])
        for key, column in table.columns.items()
        if column.name in HEIGHT_WORDS and suits(column, LENGTH)
    ]
    if missing := [n for n in names if n not in table.columns] + ["elevation"] * (not candidates):
        raise InputError(
            f"{table.cite()}: there is no column for {' or '.join(missing)}. "
            "Spot heights need x, y and elevation, or lat, lon and elevation."
        )
    best, size = choose_heights(candidates, unit, table.cite(), table.warnings)
    x, y = (place_column(table, name) for name in names)
    heights = numbers_in(table, best.cells, size, LENGTH, "elevation")
    raise_problems(table.problems)
    warnings += table.warnings
    crs = CRS(WGS84) if "lon" in names else None
    return Spots(table.source, x, y, crs, heights, [table.cite(row.line) for row in table.rows])


def suits(column: Column, dimension: Any) -> bool:
    unit = read_unit(column.unit)
    return unit is None or dimension.takes(unit.dimension)


def choose_places(table: Table, grid: Grid) -> tuple[str, str]:
    has_degrees = {"lon", "lat"} <= table.columns.keys()
    if has_degrees and not grid.origin and "x" not in table.columns:
        raise InputError(f"{table.cite()}: lat and lon need a grid.origin. Give one.")
    return ("lon", "lat") if has_degrees and grid.origin else ("x", "y")


def place_column(table: Table, name: str) -> np.ndarray:
    """Of columns for the same axis in several units, that in the nearest to metres."""
    sizes = {
        key: unit.value if (unit := read_unit(column.unit)) else 1.0
        for key, column in table.columns.items()
        if column.name == name and suits(column, PLACES[name])
    }
    if len(set(sizes.values())) != max(1, len(sizes)):
        units = PLACES[name].units
        raise InputError(f"{table.cite()}: there must be one column for {name}, in {units}.")
    key = min(sizes, key=lambda key: abs(sizes[key] - 1))
    cells = [row.cells.get(key) for row in table.rows]
    return numbers_in(table, cells, sizes[key], PLACES[name], name)


def numbers_in(
    table: Table, cells: list[Any], size: float, dimension: Any, name: str
) -> np.ndarray:
    values = np.array([in_base_unit(cell, size, dimension) for cell in cells], float)
    for index in np.flatnonzero(np.isnan(values)):
        line, cell = table.rows[index].line, cells[index]
        if cell is None:
            table.complain(line, f"{name} is empty. Fill it in, or delete the row.")
        elif isinstance(cell, Reported):
            table.complain(line, f"{name} {cell}")
        else:
            table.complain(line, f"{name} must be {dimension.name}, not {shown(cell)}.")
    return values


def layer_spots(path: Path, grid: Grid, unit: str | None, warnings: list[str]) -> Iterator[Spots]:
    """Every vertex of the layers that have a field of heights or, failing those, a Z."""
    layers = [(layer, height_fields(layer)) for layer in read_layers(path, grid, warnings)]
    with_z = [pair for pair in layers if any(vertices(pair[0])[0][:, 2] > 0)]
    if not (chosen := [pair for pair in layers if pair[1]] or with_z):
        raise InputError(
            f'{path}: has no points or contours with a field "elevation", or with a Z other than '
            "0. Add the field. If it holds a raster, export it as a GeoTIFF."
        )
    for layer, fields in chosen:
        points, owners = vertices(layer)
        candidates = [Heights(column, [cells[i] for i in owners]) for column, cells in fields]
        if not candidates or np.nan_to_num(points[:, 2]).any():
            candidates.append(Heights(Column("contour", "the points' Z"), points[:, 2].tolist()))
        best, size = choose_heights(candidates, unit, layer.source, warnings)
        if not (unit or best.size()):
            size = vertical_unit(layer.crs) or 1.0
            warnings += [] if vertical_unit(layer.crs) else doubt_of_feet(layer.crs, layer.source)
            if best.column.heading == "elevation_":
                warnings.append(
                    f'{layer.source}: the field "elevation_" may have lost its unit, and is read '
                    "as metres. Set terrain.elevation_unit to feet or metres."
                )
        heights = best.metres(size)
        labels = [layer.records[index].label for index in owners]
        raise_problems(
            f"{labels[index]} has no number for its {best.column.heading}. Give one, or delete it."
            for index in np.flatnonzero(np.isnan(heights))
        )
        yield Spots(layer.source, points[:, 0], points[:, 1], layer.crs, heights, labels)


def vertices(layer: Layer) -> tuple[np.ndarray, np.ndarray]:
    """The x, y and z of each, and the index of its record."""
    shapes = [shapely.GeometryCollection(record.shapes) for record in layer.records]
    return shapely.get_coordinates(shapes, include_z=True, return_index=True)


def height_fields(layer: Layer) -> list[tuple[Column, list[Any]]]:
    fields = []
    for key in dict.fromkeys(key for record in layer.records for key in record.properties):
        column = known_column(key, {word: word for word in HEIGHT_WORDS})
        if column and suits(column, LENGTH):
            texts = [cell_text(record.properties.get(key)) for record in layer.records]
            marks = decimal_marks(texts, ",")
            fields.append((column, [number_or_none(text, marks) for text in texts]))
    return fields


def number_or_none(text: str, marks: str) -> Any:
    try:
        return cell_value(text, marks)
    except ValueError:
        return None
