"""The rasters that GDAL reads for us: GeoTIFF, SRTM and VRT."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError

from pickett.errors import InputError
from pickett.files import formats
from pickett.terrain.crs import read_prj
from pickett.terrain.gdal_settings import gdal
from pickett.terrain.markup import LOCAL_ONLY
from pickett.terrain.raster import Raster
from pickett.terrain.sidecars import sidecars
from pickett.terrain.vrt import checked_copy, vrt_files

# Each file is opened by one driver, since others can name further files and addresses.
DRIVERS = {formats.TIFF: "GTiff", formats.HGT: "SRTMHGT", formats.VRT: "VRT"}
MAX_BLOCK_CELLS = 250_000_000  # GDAL unpacks a whole strip or tile to read any of it


def open_raster(path: Path, found: str, stack: ExitStack) -> Raster:
    """`found` is the file's format. The raster can be read until `stack` closes."""
    if found != formats.VRT:
        check_opened_with(path, path)
        return describe(path, path, found)
    sources = {source: formats.format_of(source) for source in vrt_files(path)}
    for source, its_format in sources.items():
        if its_format not in (*DRIVERS, formats.ASCII_GRID):
            raise InputError(f"{path}: names {source}, which is {its_format}. Export a GeoTIFF.")
        check_opened_with(source, path, its_format != formats.VRT)
    copy = checked_copy(path, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    raster = describe(copy, path, found)
    # gdalbuildvrt leaves behind the tiles' unit of height.
    tiles = [describe(it, it, of) for it, of in sources.items() if of == formats.TIFF]
    units = {(tile.metres_a_unit() or 1.0, tile.scale, tile.offset) for tile in tiles}
    if len(units) > 1:
        raise InputError(f"{path}: its tiles differ in unit or scale. List them in its place.")
    if tiles and b"ScaleRatio" not in copy.read_bytes():
        if raster.metres_a_unit() is None:
            raster = replace(raster, height_unit=tiles[0].height_unit or tiles[0].metres_a_unit())
        if (raster.scale, raster.offset) == (1, 0):
            raster = replace(raster, scale=tiles[0].scale, offset=tiles[0].offset)
    return raster


def check_opened_with(raster: Path, named: Path, is_data: bool = True) -> None:
    """GDAL opens a mask, an overview or a VRT's source as whatever its first bytes say it is."""
    others = [path for path in sidecars(raster) if path.suffix.lower() in (".msk", ".ovr")]
    for path in [raster] * is_data + others:
        with path.open("rb") as file:
            start = file.read(2048)
        if formats.format_from(start) != formats.TIFF and (
            path in others or re.search(rb"<[A-Za-z_]{4}", start)
        ):
            raise InputError(f"{named}: {path.name} is not what its name says. {LOCAL_ONLY}")


@contextmanager
def opened(path: Path, named: Path, found: str) -> Iterator[Any]:
    with gdal() as rasterio:
        try:
            with rasterio.open(path.absolute(), driver=DRIVERS[found]) as file:
                yield file
        except (
            rasterio.errors.RasterioError,
            rasterio.errors.CRSError,
            rasterio._err.CPLE_BaseError,
            CRSError,
            UnicodeError,
        ) as error:
            cure = " It must keep a name such as N40W077.hgt." if found == formats.HGT else ""
            raise InputError(
                f"{named}: this is {found}, but damaged or cut short "
                f"({error.__cause__ or error}). Download or export it again.{cure}"
            ) from None


def describe(path: Path, named: Path, found: str) -> Raster:
    def read(rows: slice, columns: slice) -> np.ndarray:
        with opened(path, named, found) as file:
            window = (rows.start, rows.stop), (columns.start, columns.stop)
            return file.read(1, window=window, masked=True).astype(float).filled(np.nan)

    with opened(path, named, found) as file:
        meanings = [meaning.name for meaning in file.colorinterp if meaning.name != "alpha"]
        if len(meanings) != 1 or "palette" in meanings or "complex" in file.dtypes[0]:
            raise InputError(
                f"{named}: this is a picture or has several bands ({', '.join(meanings)}). "
                "Export one band of heights; in QGIS, as raw data and not as a rendered image."
            )
        if file.transform.is_identity:
            raise InputError(f"{named}: this is not georeferenced. Export it as a GeoTIFF.")
        if np.prod(file.block_shapes[0], dtype=float) > MAX_BLOCK_CELLS:
            raise InputError(f"{named}: its strips are too large to read. Export it with tiles.")
        if file.get_tag_item("OVERVIEW_FILE", "OVERVIEWS"):
            raise InputError(f"{named}: names a file or URL for its overviews. {LOCAL_ONLY}")
        crs, prj_unit = (CRS(file.crs.to_wkt()), None) if file.crs else read_prj(named)
        return Raster(
            named,
            file.shape,
            file.transform,
            crs,
            read,
            file.units[0] or prj_unit,
            file.scales[0],
            file.offsets[0],
            is_bytes=file.dtypes[0] == "uint8",
        )
