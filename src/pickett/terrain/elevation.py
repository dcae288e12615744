"""The elevation H, from whichever kind of file holds it."""

from pathlib import Path

import numpy as np

from pickett.errors import InputError
from pickett.files.text import read_text
from pickett.scenario.schema import Grid
from pickett.terrain.ascii_grid import is_ascii_grid, read_ascii_grid
from pickett.terrain.geotiff import open_geotiff
from pickett.terrain.raster import raster_elevation
from pickett.terrain.spots import spot_elevation

TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
OTHER_RASTERS = (".adf", ".bil", ".flt", ".gpkg", ".hgt", ".img", ".jpg", ".nc", ".png", ".vrt")


def elevation_field(path: Path, grid: Grid, unit: str | None, warnings: list[str]) -> np.ndarray:
    with path.open("rb") as file:
        start = file.read(4)
    if start in TIFF_STARTS:
        with open_geotiff(path) as raster:
            return raster_elevation(raster, grid, unit, warnings)
    if path.suffix.lower() in OTHER_RASTERS:
        raise InputError(f"{path}: {path.suffix} rasters are not read. Export it as a GeoTIFF.")
    if is_ascii_grid(text := read_text(path)):
        return raster_elevation(read_ascii_grid(text, path), grid, unit, warnings)
    return spot_elevation(path, grid, unit, warnings)
