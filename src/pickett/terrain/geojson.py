"""GeoJSON. GDAL's reader drops a faulty geometry in silence and fetches links, so we read it."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from pickett.errors import InputError
from pickett.files import formats
from pickett.files.problems import shown, suggest, value_at
from pickett.files.text import read_text
from pickett.scenario.frame import WGS84
from pickett.scenario.schema import Grid
from pickett.terrain.records import EXPORT, MAX_TEXT_BYTES, Layer, Record, check_count, make_record

MAX_NESTING = 16
MAX_COORDINATE = 1e9
SINGLE_TYPES = ("Point", "LineString", "Polygon")
TYPES = (*SINGLE_TYPES, *(f"Multi{name}" for name in SINGLE_TYPES), "GeometryCollection")


def read_json_layer(path: Path, grid: Grid, warnings: list[str]) -> list[Layer]:
    """GeoJSON, with each feature's line, or Esri's JSON."""
    text = read_text(path, MAX_TEXT_BYTES)
    check_count(text.count('"geometry"'), path)
    data = parse_json(text, path)
    entries = [data] if value_at(data, ("type",)) == "Feature" else value_at(data, ("features",))
    if value_at(data, ("type",)) in TYPES:
        entries = [{"geometry": data}]
    if not isinstance(entries, list):
        other = "TopoJSON" if value_at(data, ("type",)) == "Topology" else "some other JSON"
        other = "the Overpass API's JSON" if value_at(data, ("elements",)) else other
        raise InputError(f"{path}:1: is not a FeatureCollection, but {other}. {EXPORT}")
    if data.get("exceededTransferLimit") or value_at(data, ("properties", "exceededTransferLimit")):
        warnings.append(f"{path}: its server sent only some of the features. Ask for less at once.")
    if "type" not in data and ("geometryType" in data or value_at(entries, (0, "attributes"))):
        from pickett.terrain.gdal_layers import read_gdal_layers

        if re.search(r"://|/vsi", str(data.get("spatialReference"))):
            raise InputError(f"{path}: its spatialReference is a URL. Give its wkid.")
        for number, entry in enumerate(entries, 1):
            try:
                check_esri_geometry(value_at(entry, ("geometry",)))
            except ValueError as fault:
                raise InputError(f"{path}: feature {number} {fault}") from None
        return read_gdal_layers(path, formats.JSON, grid, warnings, text)
    starts = [found.start() for found in re.finditer(r'"type"\s*:\s*"Feature"', text)]
    places = [str(path)] * len(entries)
    if len(starts) == len(entries):  # json keeps no line numbers
        gaps = [text.count("\n", *span) for span in zip([0, *starts], starts, strict=False)]
        places = [f"{path}:{line + 1}" for line in np.cumsum(gaps)]
    records = [as_record(places[index], index + 1, entry) for index, entry in enumerate(entries)]
    return [Layer(str(path), path.stem, named_crs(data.get("crs"), grid, path), records)]


def check_esri_geometry(geometry: Any) -> None:
    parts = geometry if isinstance(geometry, dict) else {}
    if parts.keys() & {"curvePaths", "curveRings"}:
        raise ValueError("has true curves, which are not read. Export it with them densified.")
    if parts.get("x") not in (None, "NaN"):
        positions([[parts["x"], parts.get("y")]], 1)
    positions(parts.get("points", []), 0)
    for line in as_list(parts.get("paths", parts.get("rings", [])), "geometry"):
        positions(line, 2)


def as_record(place: str, number: int, entry: Any) -> Record:
    properties: dict[str, Any] = {}
    for given in (value_at(entry, ("properties", "tags")), value_at(entry, ("properties",))):
        properties |= given if isinstance(given, dict) else {}
    try:
        if not isinstance(entry, dict) or "geometry" not in entry:
            raise ValueError('has no "geometry". Give it one, or null.')
        return make_record(place, number, properties, list(single_shapes(entry["geometry"])))
    except ValueError as fault:
        return make_record(place, number, properties, [], str(fault))


def parse_json(text: str, path: Path) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for key, value in pairs:
            if members.setdefault(key, value) is not value and members[key] != value:
                raise InputError(f"{path}: {shown(key)} is given twice in one object. Keep one.")
        return members

    try:
        return json.loads(text, object_pairs_hook=without_repeats, parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}:{error.lineno}: is not valid JSON at column {error.colno}: {error.msg}. "
            "Mend it, or export the layer as GeoJSON again."
        ) from None
    except RecursionError:
        raise InputError(f"{path}: is nested far more deeply than GeoJSON can be.") from None


def named_crs(member: Any, grid: Grid, path: Path) -> CRS | None:
    """The CRS that a `crs` member gives by code. One given by a link is never fetched."""
    if member is None:
        return CRS(WGS84) if grid.origin else None
    name, code = (value_at(member, ("properties", key)) for key in ("name", "code"))
    label = f"EPSG:{code:.0f}" if isinstance(code, float) else str(name or member)[:200]
    if re.search(r"CRS:?84$", label):
        return CRS(WGS84)
    found = re.search(r"(EPSG|ESRI)\b.*\b(\d+)$", label.upper())
    try:
        crs = CRS.from_authority(*found.groups()) if found else None
    except CRSError:
        crs = None
    if crs and (crs.is_geographic or crs.is_projected):
        return crs
    if grid.origin:
        raise InputError(
            f"{path}: crs {shown(label)} is not a known CRS of maps, and a URL is never followed. "
            f"Export the layer in {WGS84}."
        )
    return None


def single_shapes(geometry: Any, depth: int = 0) -> Iterator[shapely.Geometry]:
    """A geometry's points, lines and polygons. A ValueError says what is wrong with it."""
    if geometry is None:
        return
    form = value_at(geometry, ("type",))
    if form not in TYPES:
        raise ValueError(f"has the geometry type {shown(form)}. {suggest(str(form), TYPES)}")
    if depth > MAX_NESTING:
        raise ValueError(f"nests collections more deeply than the limit of {MAX_NESTING}.")
    if form == "GeometryCollection":
        for member in as_list(geometry.get("geometries"), "geometries"):
            yield from single_shapes(member, depth + 1)
        return
    coordinates = as_list(geometry.get("coordinates"), "coordinates")
    for part in coordinates if form.startswith("Multi") else [coordinates]:
        if not as_list(part, "coordinates"):
            continue
        if form.endswith("Point"):
            yield shapely.Point(positions([part], 1)[0])
        elif form.endswith("LineString"):
            yield shapely.LineString(positions(part, 2))
        else:
            outline, *holes = (positions(ring, 3) for ring in part)
            width = min(ring.shape[1] for ring in (outline, *holes))
            yield shapely.Polygon(outline[:, :width], [hole[:, :width] for hole in holes])


def positions(points: Any, least: int) -> np.ndarray:
    """An n × 2 array, or n × 3 if each point has a height."""
    for point in as_list(points, "coordinates"):
        pair = point[:2] if isinstance(point, list) else []
        if len(pair) < 2 or not all(type(v) is float and abs(v) < MAX_COORDINATE for v in pair):
            raise ValueError(
                "has coordinates that are not finite [east, north] pairs of numbers, "
                "or are nested too much or too little for its type."
            )
    if len(points) < least:
        raise ValueError(f"has a line or ring of {len(points)} points. It needs {least} or more.")
    has_heights = all(len(point) > 2 and type(point[2]) is float for point in points)
    return np.array([point[: 2 + has_heights] for point in points])


def as_list(value: Any, key: str) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"needs a list in its {key}, not {shown(value)}.")
    return value
