"""GeoTIFF elevation rasters."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import rasterio
from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from pickett.errors import InputError
from pickett.terrain.prj import read_prj
from pickett.terrain.raster import Raster

MAX_BLOCK_CELLS = 250_000_000  # GDAL unpacks a whole strip or tile to read any of it


@contextmanager
def open_geotiff(path: Path) -> Iterator[Raster]:
    try:
        with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning):
            # One driver only: others, such as VRT, can name further files and addresses.
            file = rasterio.open(path.absolute(), driver="GTiff")
        with file:
            yield describe(file, path)
    except (RasterioError, rasterio.errors.CRSError, CRSError, UnicodeError) as error:
        raise InputError(
            f"{path}: this GeoTIFF is damaged or cut short ({error.__cause__ or error}). "
            "Download or export it again."
        ) from None


def describe(file: rasterio.DatasetReader, path: Path) -> Raster:
    meanings = [meaning.name for meaning in file.colorinterp if meaning.name != "alpha"]
    if len(meanings) != 1 or "palette" in meanings or "complex" in file.dtypes[0]:
        raise InputError(
            f"{path}: this is a picture or has several bands ({', '.join(meanings)}). "
            "Export one band of heights; in QGIS, as raw data and not as a rendered image."
        )
    if file.transform.is_identity:
        raise InputError(f"{path}: this TIFF is not georeferenced. Export it as a GeoTIFF.")
    if np.prod(file.block_shapes[0], dtype=float) > MAX_BLOCK_CELLS:
        raise InputError(f"{path}: its strips are too large to read. Export it with tiles.")

    def read(rows: slice, columns: slice) -> np.ndarray:
        cells = file.read(1, window=Window.from_slices(rows, columns), masked=True)
        return cells.astype(float).filled(np.nan) * file.scales[0] + file.offsets[0]

    crs, prj_unit = (CRS(file.crs.to_wkt()), None) if file.crs else read_prj(path)
    return Raster(path, file.shape, file.transform, crs, file.units[0] or prj_unit, read)
