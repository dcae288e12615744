"""The .prj file that gives the CRS of the raster beside it."""

import re
from pathlib import Path

import rasterio
from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio.io import MemoryFile

from pickett.errors import InputError
from pickett.files.text import read_text
from pickett.terrain.sidecars import sidecars


def read_prj(raster: Path) -> tuple[CRS | None, str | None]:
    """The CRS and the unit of height, each if given."""
    path = next((path for path in sidecars(raster) if path.suffix.lower() == ".prj"), None)
    if path is None:
        return None, None
    text = read_text(path).strip()
    try:
        if text.lower().startswith("projection"):
            unit = re.search(r"(?im)^zunits\s+(?!no\b)(\S+)", text)
            return arcinfo_crs(text), unit[1] if unit else None
        return CRS.from_wkt(text), None
    except CRSError:
        raise InputError(
            f"{path}: this is not a CRS in well-known text. Export the raster again with its CRS."
        ) from None


def arcinfo_crs(text: str) -> CRS:
    """ArcInfo's older keyword form, which GDAL reads only from beside a grid."""
    cell = b"ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0\n"
    with MemoryFile(cell, filename="cell.asc") as grid:
        folder = Path(grid.name).parent.name
        with (
            MemoryFile(text.encode(), dirname=folder, filename="cell.prj"),
            rasterio.open(grid.name, driver="AAIGrid") as file,
        ):
            return CRS.from_wkt(file.crs.to_wkt() if file.crs else "")
