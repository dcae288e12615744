"""The settings under which rasterio's GDAL runs."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pickett.errors import InputError

# Set here, so that the user's environment cannot change what a file means.
SETTINGS = {
    "GDAL_PAM_ENABLED": "YES",
    "GDAL_DISABLE_READDIR_ON_OPEN": "TRUE",  # sidecars are still found, by their names
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GTIFF_POINT_GEO_IGNORE": "NO",
    "GDAL_VRT_ENABLE_PYTHON": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_CACHEMAX": 64 * 2**20,
}


@contextmanager
def gdal() -> Iterator[Any]:
    """rasterio, with its own PROJ database: with another's, it drops a vertical CRS in silence."""
    foreign = {key: os.environ.pop(key) for key in ("PROJ_DATA", "PROJ_LIB") if key in os.environ}
    try:
        import rasterio

        with rasterio.Env(**SETTINGS), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            try:
                rasterio.CRS.from_epsg(6360)
            except rasterio.errors.CRSError:
                raise InputError(
                    "rasterio cannot use its PROJ database, proj.db, so no CRS can be trusted. "
                    "Unset PROJ_DATA and PROJ_LIB, or install rasterio again."
                ) from None
            yield rasterio
    finally:
        os.environ.update(foreign)
