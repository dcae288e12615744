"""The vector files that GDAL reads for us: Shapefile, GeoPackage, KML, Esri JSON and OSM."""

import re
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from warnings import catch_warnings

import numpy as np
import shapely

from pickett.errors import InputError
from pickett.files import formats
from pickett.files.problems import brief, shown
from pickett.files.scalars import DECIMAL
from pickett.files.text import read_text
from pickett.scenario.frame import WGS84, looks_like_degrees
from pickett.scenario.schema import Grid
from pickett.terrain.crs import crs_from, read_prj
from pickett.terrain.markup import LOCAL_ONLY, parse_xml, write_xml
from pickett.terrain.records import MAX_FEATURES, MAX_TEXT_BYTES, Layer, check_count, make_record
from pickett.terrain.sidecars import OF_SHAPEFILES, sidecars

MAX_BYTES = {formats.SHAPEFILE: 256 * 2**20, formats.OSM_PBF: 8 * 2**20}
MAX_LAYERS = 200
SUFFIXES = {
    formats.SHAPEFILE: ".shp",
    formats.GEOPACKAGE: ".gpkg",
    formats.KML: ".kml",
    formats.JSON: ".json",
    formats.OSM: ".osm",
    formats.OSM_PBF: ".pbf",
}
OSM_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')


def read_gdal_layers(
    path: Path, found: str, grid: Grid, warnings: list[str], text: str = ""
) -> list[Layer]:
    """`found` is the file's format. Esri JSON comes as `text`, already checked."""
    import pyogrio

    with tempfile.TemporaryDirectory(prefix="pickett-") as folder, catch_warnings(action="ignore"):
        source = staged(path, found, text, Path(folder), warnings)
        # An editor gives new nodes negative numbers, which GDAL's own index refuses.
        options = {"USE_CUSTOM_INDEXING": "NO"} if found == formats.OSM else {}
        try:
            names = [name for name, shape in pyogrio.list_layers(source) if shape]
            if len(names) > MAX_LAYERS:
                raise InputError(f"{path}: has more layers than the limit of {MAX_LAYERS}.")
            counts = (pyogrio.read_info(source, index, **options)["features"] for index in names)
            check_count(sum(counts), path)
            tables = [
                pyogrio.raw.read(source, layer=name, max_features=MAX_FEATURES + 1, **options)
                for name in names
            ]
            check_count(sum(len(table[2]) for table in tables), path)
        except (RuntimeError, ValueError, IndexError, UnboundLocalError) as error:
            cause = brief(str(error).replace(str(Path(folder, "layer")), path.stem))
            raise InputError(
                f"{path}: this is {found}, but no features can be read from it ({cause}). "
                "Export the layer again or, if it is a raster, export it as a GeoTIFF."
            ) from None
    return [
        as_layer(path, path.stem if name == "layer" else name, len(names) > 1, table, found, grid)
        for name, table in zip(names, tables, strict=True)
        if len(table[2])
    ]


def staged(path: Path, found: str, text: str, folder: Path, warnings: list[str]) -> str:
    """The file under a plain name, since pyogrio takes some names for addresses.

    pyogrio cannot be held to one driver, so it sees text only after we have parsed it.
    """
    target = folder / f"layer{SUFFIXES[found]}"
    if found == formats.JSON:
        target.write_text(text, encoding="utf-8")
        return f"ESRIJSON:{target}"
    if found in (formats.KML, formats.OSM):
        write_xml(checked_xml(path, found, warnings), target, path)
        return str(target)
    if path.stat().st_size > MAX_BYTES.get(found, np.inf):
        raise InputError(
            f"{path}: is larger than the limit of {MAX_BYTES[found] >> 20} MB. Clip it to the map."
        )
    target.symlink_to(path.resolve())
    for suffix in OF_SHAPEFILES if found == formats.SHAPEFILE else ():
        parts = sidecars(path, (suffix,))
        if parts and suffix == ".prj":  # pyogrio fails on one that is not in UTF-8
            target.with_suffix(suffix).write_text(read_text(parts[0], 2**20), encoding="utf-8")
        elif parts:
            target.with_suffix(suffix).symlink_to(parts[0].resolve())
        elif suffix in (".shx", ".dbf"):
            raise InputError(f"{path}: {path.stem}{suffix} is missing. Keep the parts together.")
    if found == formats.SHAPEFILE:
        check_whole(target, path)
    return str(target)


def check_whole(shapefile: Path, named: Path) -> None:
    """GDAL would pass over the shapes and the rows that a part has lost."""
    for part in (shapefile, shapefile.with_suffix(".shx"), shapefile.with_suffix(".dbf")):
        with part.open("rb") as file:
            header = file.read(32).ljust(32, b"\xff")
        rows, start, width = struct.unpack("<IHH", header[4:12])
        size = start + rows * width if part.suffix == ".dbf" else 2 * int.from_bytes(header[24:28])
        if part.stat().st_size < size:
            raise InputError(f"{named}: its {part.suffix} is cut short. Copy or export it again.")


def checked_xml(path: Path, found: str, warnings: list[str]) -> Any:
    text = read_text(path, MAX_TEXT_BYTES)
    check_count(text.count("<Placemark") + text.count("<way "), path)
    root = parse_xml(text, path)
    for link in root.iter("NetworkLink"):
        address = shown((link.findtext(".//href") or "").strip())
        raise InputError(f"{path}: has a network link to the URL or file {address}. {LOCAL_ONLY}")
    for parent in list(root.iter()):  # styles and overlays name pictures by their URLs
        parent[:] = [it for it in parent if not re.search(r"(?i)style|overlay|^Model$", it.tag)]
    # GDAL would drop what it cannot draw, in silence.
    for words in ((it.text or "").replace(",", " ").split() for it in root.iter("coordinates")):
        if odd := next((word for word in words if not DECIMAL.fullmatch(word)), None):
            raise InputError(f"{path}: has {shown(odd)} among its coordinates. Give a number.")
    if lost := {it.get("ref") for it in root.iter("nd")} - {
        it.get("id") for it in root.iter("node")
    }:
        warnings.append(
            f"{path}: lacks {len(lost):,} nodes of its ways, so those ways are cut short or left "
            "out. Export it with all their nodes."
        )
    if found == formats.KML:
        root.attrib = {"xmlns": "http://www.opengis.net/kml/2.2"}
    return root


def as_layer(
    path: Path, name: str, is_one_of_many: bool, table: Any, found: str, grid: Grid
) -> Layer:
    meta, _, geometries, columns = table
    source = f"{path}[{brief(name)}]" if is_one_of_many else str(path)
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(geometries, on_invalid="fix")
    columns = [column.tolist() for column in columns]
    records = []
    for index, shape in enumerate(shapes):
        given = {key: column[index] for key, column in zip(meta["fields"], columns, strict=True)}
        given |= OSM_TAG.findall(str(given.pop("other_tags", "")))
        is_sound = np.isfinite(shapely.get_coordinates(shape)).all()
        fault = "" if is_sound else "has coordinates that are not finite numbers."
        records.append(make_record(source, index + 1, given, list(parts_of(shape)), fault))
    crs = crs_from(meta["crs"], source) if meta["crs"] else None
    if found == formats.SHAPEFILE and crs is None:
        crs = read_prj(path)[0]  # refuses one that GDAL has passed over
    if crs and crs.name.lower().startswith("undefined"):
        crs = None
    x, y = shapely.get_coordinates(shapes).T
    if crs is None and grid.origin and x.size and looks_like_degrees(x, y):
        crs = crs_from(WGS84, source)
    return Layer(source, name, crs, records)


def parts_of(shape: shapely.Geometry | None) -> Iterator[shapely.Geometry]:
    if hasattr(shape, "geoms"):
        for part in shapely.get_parts(shape):
            yield from parts_of(part)
    elif shape is not None and not shape.is_empty:
        yield shape
