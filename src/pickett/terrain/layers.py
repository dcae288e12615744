"""Vector files of any format as layers of records, and where those lie on the map."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from pickett.errors import InputError
from pickett.files import formats
from pickett.files.archives import unpacked
from pickett.files.text import no_such_file
from pickett.scenario.frame import WGS84, describe_span, looks_like_degrees
from pickett.scenario.schema import Grid
from pickett.terrain.crs import Projection, projection
from pickett.terrain.records import EXPORT, Layer, check_count

VECTORS = (
    formats.JSON,
    formats.SHAPEFILE,
    formats.GEOPACKAGE,
    formats.KML,
    formats.OSM,
    formats.OSM_PBF,
)


def read_layers(path: Path, grid: Grid, warnings: list[str]) -> list[Layer]:
    """Every layer in a file, in its own coordinates."""
    if not path.is_file():
        raise InputError(f"{path}: {no_such_file(path)}")
    found = formats.format_of(path)
    if found == formats.ZIP:
        return zipped_layers(path, grid, warnings)
    if found == formats.TEXT and path.suffix.lower() == ".shp":
        raise InputError(f"{path}: this Shapefile is damaged. Export it again.")
    if found == formats.JSON or (found == formats.TEXT and path.suffix.lower() != ".csv"):
        from pickett.terrain.geojson import read_json_layer

        return read_json_layer(path, grid, warnings)
    if found not in VECTORS:
        raise InputError(f"{path}: this is {found}, which is not read as features. {EXPORT}")
    from pickett.terrain.gdal_layers import read_gdal_layers

    return read_gdal_layers(path, found, grid, warnings)


def zipped_layers(path: Path, grid: Grid, warnings: list[str]) -> list[Layer]:
    layers: list[Layer] = []
    with unpacked(path, warnings) as folder:
        for member in sorted(folder.rglob("*")):
            if member.is_file() and formats.format_of(member) in VECTORS:
                layers += read_layers(member, grid, warnings)
                check_count(sum(len(layer.records) for layer in layers), path)
    if not layers:
        raise InputError(f"{path}: this zip file holds no layer that is read. {EXPORT}")

    def named(text: str) -> str:
        return text.replace(str(folder), str(path))

    return [
        layer._replace(
            source=named(layer.source),
            records=[record._replace(label=named(record.label)) for record in layer.records],
        )
        for layer in layers
    ]


def place_on_map(
    layer: Layer, given: Sequence[shapely.Geometry], labels: Sequence[str], grid: Grid
) -> np.ndarray:
    """A layer's shapes in the map's metres, with None for each that is far from the map."""
    points, owners = shapely.get_coordinates(given, return_index=True)
    x, y = points.T
    project = projection(layer.crs, grid, layer.source)
    shapes = shapely.transform(np.array(given), project, interleaved=False)
    if grid.origin and layer.crs and (slips := swapped_points(project, x, y, grid)).any():
        raise InputError(
            f"{labels[owners[slips.argmax()]]} reaches far off the map, but would be "
            f"on it with latitude and longitude swapped ({slips.sum()} of the file's "
            f"{slips.size} points are so). Longitude comes first: [lon, lat]. "
            "Swap them, or correct grid.origin."
        )
    if not grid.origin and looks_like_degrees(x, y):
        raise InputError(
            f"{layer.source}: its coordinates ({describe_span(x, y)}) look like longitude and "
            "latitude. Give grid.origin, to place the map on the Earth."
        )
    shapes[~is_near(shapely.bounds(shapes), grid)] = None
    return shapes


def far_from_map(layer: Layer, grid: Grid) -> str:
    x, y = shapely.get_coordinates([it for record in layer.records for it in record.shapes]).T
    cure = "Without grid.origin they must be the map's own metres. Give one."
    if grid.origin and layer.crs:
        cure = f"Check grid.origin and its CRS, or export the layer in {WGS84}."
    elif grid.origin:
        cure = "It names no CRS: put its .prj beside it, or export it again with its CRS."
    return (
        f"{layer.source}: no feature is near the map. Its coordinates run over "
        f"{describe_span(x, y)}. {cure}"
    )


def read_area(path: Path, grid: Grid) -> list[shapely.Polygon]:
    """The polygons and closed lines in any vector file, as polygons in the map's metres."""
    polygons: list[Any] = []
    problem = f"{path}: holds no polygon. Draw the area as one."
    for layer in read_layers(path, grid, []):
        if faulty := next((record for record in layer.records if record.fault), None):
            raise InputError(f"{faulty.label} {faulty.fault}")
        found = [(as_area(it), record.label) for record in layer.records for it in record.shapes]
        if areas := [(shape, label) for shape, label in found if shape]:
            shapes, labels = zip(*areas, strict=True)
            polygons += filter(None, place_on_map(layer, shapes, labels, grid))
            problem = far_from_map(layer, grid)
    if not polygons:
        raise InputError(problem)
    return polygons


def as_area(shape: shapely.Geometry) -> shapely.Polygon | None:
    if isinstance(shape, shapely.LineString) and shape.is_closed and len(shape.coords) > 3:
        return shapely.Polygon(shape.coords)
    return shape if isinstance(shape, shapely.Polygon) else None


def swapped_points(project: Projection, x: np.ndarray, y: np.ndarray, grid: Grid) -> np.ndarray:
    """Which points are far from the map, but near it with their two coordinates exchanged."""
    as_given, swapped = (np.column_stack(project(*pair) * 2) for pair in ((x, y), (y, x)))
    near = is_near(as_given, grid)
    slips = is_near(swapped, grid) & ~near
    # Where latitude and longitude are alike, a swap can bring a few outliers near by chance.
    return slips if slips.sum() > near.sum() else slips & ~is_near(as_given, grid, 100)


def is_near(bounds: np.ndarray, grid: Grid, diagonals: float = 1.0) -> np.ndarray:
    """Whether each (west, south, east, north) comes within so many diagonals of the map."""
    margin = diagonals * math.hypot(*grid.extent)
    overlaps = (bounds[:, 2:] >= -margin) & (bounds[:, :2] <= np.add(grid.extent, margin))
    return overlaps.all(axis=1) & np.isfinite(bounds).all(axis=1)
