"""ESRI ASCII grids. GDAL's reader takes a missing or mistyped value for 0, so we read our own."""

import math
import re
from pathlib import Path

import numpy as np
from affine import Affine

from pickett.errors import InputError
from pickett.files.problems import raise_problems, shown, suggest
from pickett.terrain.prj import read_prj
from pickett.terrain.raster import Raster

HEADER_LINE = re.compile(r"\s*+(?!(?:nan|inf|null)\b)([a-z]\w*)[ \t]*+(.*)", re.IGNORECASE)
ALTERNATIVES = (
    ("ncols",),
    ("nrows",),
    ("xllcorner", "xllcenter"),
    ("yllcorner", "yllcenter"),
    ("cellsize", "dx"),
    ("cellsize", "dy"),
)
KEYS = [*dict.fromkeys(key for keys in ALTERNATIVES for key in keys), "nodata_value"]
MAX_CELLS = 50_000_000


def is_ascii_grid(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*n(cols|rows)[ \t]", text[:2000]))


def read_ascii_grid(text: str, path: Path) -> Raster:
    if "." not in text:  # as ArcGIS writes under a locale with decimal commas
        text = text.replace(",", ".")
    header, start = read_header(text, path)
    rows, columns = int(header["nrows"]), int(header["ncols"])
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{path}: ncols × nrows is over the limit of {MAX_CELLS:,} cells. "
            "Clip the grid to the map, or save it as a GeoTIFF."
        )
    cells = read_cells(text, start, (rows, columns), path)
    cells[cells == header.get("nodata_value", math.nan)] = math.nan

    dx, dy = (header.get("cellsize") or header[key] for key in ("dx", "dy"))
    west = header["xllcorner"] if "xllcorner" in header else header["xllcenter"] - dx / 2
    south = header["yllcorner"] if "yllcorner" in header else header["yllcenter"] - dy / 2
    transform = Affine(dx, 0, west, 0, -dy, south + rows * dy)  # the first row is the northmost
    return Raster(path, (rows, columns), transform, *read_prj(path), lambda *part: cells[part])


def read_header(text: str, path: Path) -> tuple[dict[str, float], int]:
    """The header's values, and where in the text the cells begin."""
    header: dict[str, float] = {}
    problems: list[str] = []
    end = 0
    while len(problems) < len(KEYS) and (entry := HEADER_LINE.match(text, end)):
        key, word, end = entry[1].lower(), entry[2].strip(), entry.end()
        line = text.count("\n", 0, end) + 1
        if fault := header_fault(key, word, header):
            problems.append(f"{path}:{line}: {fault}")
        header[key] = number(word.replace(",", ".")) or 0.0
    for keys in ALTERNATIVES:
        if sum(key in header for key in keys) != 1:
            problems.append(f"{path}:1: the header needs one line for {' or '.join(keys)}.")
    raise_problems(problems)
    return header, end


def header_fault(key: str, word: str, header: dict[str, float]) -> str | None:
    value = number(word.replace(",", "."))
    if key not in KEYS:
        return f"{shown(key)} is not a known key. {suggest(key, KEYS)}"
    if key in header:
        return f"{key} is repeated. Keep one of them."
    if value is None or not (math.isfinite(value) or key == "nodata_value"):
        return f"{key} must be a number, not {shown(word)}."
    if key in ("ncols", "nrows") and not (value >= 1 and value.is_integer()):
        return f"{key} must be a whole number above 0, not {shown(word)}."
    if key in ("cellsize", "dx", "dy") and value <= 0:
        return f"{key} must be more than 0, not {shown(word)}."
    return None


def read_cells(text: str, start: int, shape: tuple[int, int], path: Path) -> np.ndarray:
    """Rows may be wrapped over any number of lines, so only the total count is fixed."""
    parts, problems = [np.empty(0)], []
    for line, row in enumerate(text[start:].split("\n"), text.count("\n", 0, start) + 1):
        if words := row.split():
            try:
                parts.append(np.array(words, dtype=float))
            except ValueError:
                word = next(word for word in words if number(word) is None)
                problems.append(
                    f"{path}:{line}: {shown(word)} is not a height. Write numbers with decimal "
                    "points and spaces between them, and NODATA_value where there is none."
                )
    raise_problems(problems)
    cells = np.concatenate(parts)
    if cells.size != math.prod(shape):
        raise InputError(
            f"{path}: there are {cells.size:,} values, but ncols × nrows is {math.prod(shape):,}. "
            "The file is cut short or its header is wrong: export it again."
        )
    return cells.reshape(shape)


def number(word: str) -> float | None:
    try:
        return float(word)
    except ValueError:
        return None
