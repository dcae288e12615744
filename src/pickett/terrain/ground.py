"""A scenario's ground on its grid, built once and then cached in memory and on disk."""

import hashlib
import json
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from pickett.errors import InputError
from pickett.files.atomic import atomic_path
from pickett.files.cache import cache_folder
from pickett.fingerprint import source_fingerprint
from pickett.scenario.schema import Scenario, Terrain

SIDECAR_SUFFIXES = {".prj", ".tfw", ".tifw", ".tiffw", ".wld", ".aux.xml", ".msk"}
GROUNDS_IN_MEMORY = 4
DISK_CACHE_BYTES = 500_000_000


@dataclass(frozen=True)
class Ground:
    """Elevation H in metres and going T, as float64 arrays indexed [y, x]."""

    elevation: np.ndarray
    going: np.ndarray


_recent: dict[str, Ground] = {}


def build_ground(scenario: Scenario) -> Ground:
    """The scenario's ground. Without `terrain` it is the flat case: H = 0 and T = 1."""
    if scenario.terrain is None:
        shape = scenario.grid.ny, scenario.grid.nx
        return Ground(np.zeros(shape), np.ones(shape))
    key = ground_hash(scenario)
    ground = _recent.pop(key, None)
    if ground is None:
        stored = cache_folder("ground") / f"{key}.npz"
        if (ground := _load(stored)) is None:
            ground = _compute(scenario, scenario.terrain)
            _store(stored, ground)
    _recent[key] = ground
    if len(_recent) > GROUNDS_IN_MEMORY:
        del _recent[next(iter(_recent))]
    return Ground(ground.elevation.copy(), ground.going.copy())


def check_ground(scenario: Scenario) -> None:
    """Raise InputError if the terrain's files do not give ground for the whole map."""
    build_ground(scenario)


def ground_hash(scenario: Scenario) -> str:
    """Changes with whatever decides the ground, but not with where its files are kept."""
    terrain = scenario.terrain
    if terrain is None:
        return "flat"
    recipe = {
        "source": source_fingerprint("terrain", "files"),
        "grid": scenario.grid.model_dump(),
        "settings": terrain.model_dump(exclude={"elevation", "features"}),
        "features": terrain.features and _file_hash(terrain.features),
        "elevation": terrain.elevation
        and [_file_hash(path) for path in (terrain.elevation, *sidecars(terrain.elevation))],
    }
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()


def sidecars(raster: Path) -> list[Path]:
    """The files beside a raster that may hold its CRS, its place, its unit or its mask."""
    candidates = (
        raster.with_name(base + spelling)
        for suffix in sorted(SIDECAR_SUFFIXES)
        for base in (raster.stem, raster.name)
        for spelling in (suffix, suffix.upper())
    )
    return [path for path in candidates if path.is_file()]


def _file_hash(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Correct its path under terrain.")
    status = path.stat()
    # Small files are always read, since two quick edits can share a timestamp.
    read = _content_hash if status.st_size > 1_000_000 else _content_hash.__wrapped__
    return read(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=64)
def _content_hash(path: Path, _version: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _compute(scenario: Scenario, terrain: Terrain) -> Ground:
    from pickett.terrain.features import read_features
    from pickett.terrain.going import going_field
    from pickett.terrain.spots import spot_elevation

    grid = scenario.grid
    going = going_field(grid, terrain, read_features(scenario))
    if terrain.elevation is None:
        return Ground(np.zeros_like(going), going)
    return Ground(spot_elevation(terrain.elevation, grid), going)


def _load(path: Path) -> Ground | None:
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            return Ground(arrays["elevation"], arrays["going"])
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def _store(path: Path, ground: Ground) -> None:
    """Keep the newest grounds: a study that perturbs the terrain makes one for each case."""
    with suppress(OSError):  # a full or contested cache only costs time
        with atomic_path(path) as draft:
            np.savez(draft, elevation=ground.elevation, going=ground.going)
        others = [other for other in path.parent.glob("[!.]*.npz") if other != path]
        total = 0
        for other in sorted(others, key=lambda other: -other.stat().st_mtime):
            total += other.stat().st_size
            if total > DISK_CACHE_BYTES:
                other.unlink()
