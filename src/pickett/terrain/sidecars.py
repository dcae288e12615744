"""The files beside a raster that may hold its CRS, its place, its unit or its mask."""

from pathlib import Path

SUFFIXES = (".prj", ".tfw", ".tifw", ".tiffw", ".wld", ".aux.xml", ".msk")


def sidecars(raster: Path) -> list[Path]:
    candidates = (
        raster.with_name(base + spelling)
        for suffix in SUFFIXES
        for base in (raster.stem, raster.name)
        for spelling in (suffix, suffix.upper())
    )
    return [path for path in candidates if path.is_file()]
