"""A file's coordinate reference system: where it is written, and what it says of the map."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError, ProjError

from pickett.errors import InputError
from pickett.files.text import read_text
from pickett.scenario.frame import frame_transformer
from pickett.scenario.schema import Grid
from pickett.terrain.gdal_settings import gdal
from pickett.terrain.sidecars import sidecars

Projection = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def projection(crs: CRS | None, grid: Grid, path: Any, direction: str = "FORWARD") -> Projection:
    """From a file's coordinates to the map's metres, or the "INVERSE".

    Without an origin or without a CRS, the file is on the map's own axes, in its CRS's unit.
    """
    if grid.origin and crs:
        try:
            transformer = frame_transformer(grid.origin, crs.to_2d().to_wkt())
        except ProjError:
            raise InputError(
                f'{path}: its CRS, "{crs.name}", has no place on the Earth. '
                "Assign the right CRS, or remove grid.origin if it is on the map's own axes."
            ) from None
        return lambda x, y: transformer.transform(x, y, direction=direction)
    axes = crs.axis_info if crs and not crs.is_geographic else []
    metres = axes[0].unit_conversion_factor if axes else 1.0
    factor = metres if direction == "FORWARD" else 1 / metres
    return lambda x, y: (x * factor, y * factor)


def vertical_unit(crs: CRS | None) -> float | None:
    """The metres in a unit of height, if the CRS has one."""
    axes = crs.axis_info if crs else []
    return next((axis.unit_conversion_factor for axis in axes if axis.direction == "up"), None)


def doubt_of_feet(crs: CRS | None, path: Any) -> list[str]:
    """The warning for heights that have no unit of their own."""
    if not (crs and any("foot" in axis.unit_name.lower() for axis in crs.axis_info)):
        return []
    return [
        f"{path}: its CRS is in feet, but it names no unit for heights, so they are "
        "read as metres. Set terrain.elevation_unit to feet or metres."
    ]


def read_prj(raster: Path) -> tuple[CRS | None, str | None]:
    """The CRS and the unit of height in the .prj beside a file, each if given."""
    path = next(iter(sidecars(raster, (".prj",))), None)
    if path is None:
        return None, None
    text = read_text(path, 2**20).strip()
    if text.lower().startswith("projection"):
        unit = re.search(r"(?im)^zunits\s+(?!no\b)(\S+)", text)
        return crs_from(arcinfo_wkt(text), path), unit[1] if unit else None
    return crs_from(text, path), None


def crs_from(text: str, path: Any) -> CRS:
    try:
        return CRS(text) if re.fullmatch(r"(?i)[a-z]+:[\d+]+", text) else CRS.from_wkt(text)
    except CRSError:
        raise InputError(
            f"{path}: this is not a CRS in well-known text. Export the file again with its CRS."
        ) from None


def arcinfo_wkt(text: str) -> str:
    """ArcInfo's older keyword form, which GDAL reads only from beside a grid."""
    with tempfile.TemporaryDirectory() as folder, gdal() as rasterio:
        grid = Path(folder, "cell.asc")
        grid.write_text("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0\n")
        grid.with_suffix(".prj").write_text(text, encoding="utf-8")
        with rasterio.open(grid, driver="AAIGrid") as file:
            return file.crs.to_wkt() if file.crs else ""
