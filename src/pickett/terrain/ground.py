"""A scenario's ground on its grid."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from pickett.errors import InputError
from pickett.files.problems import raise_problems
from pickett.fingerprint import source_fingerprint
from pickett.scenario.schema import Grid, Scenario, Terrain
from pickett.terrain.cache import cached_field, file_hash
from pickett.terrain.sidecars import sidecars


@dataclass(frozen=True)
class Ground:
    """Elevation H in metres and going T, as float64 arrays indexed [y, x]."""

    elevation: np.ndarray
    going: np.ndarray


def build_ground(scenario: Scenario) -> Ground:
    """The scenario's ground. Without `terrain` it is the flat case: H = 0 and T = 1.

    The two fields are cached apart, and the libraries that build them load only on a miss.
    """
    grid, terrain = scenario.grid, scenario.terrain
    if terrain is None:
        return Ground(np.zeros((grid.ny, grid.nx)), np.ones((grid.ny, grid.nx)))

    def elevation(warnings: list[str]) -> np.ndarray:
        if terrain.elevation is None:
            return np.zeros((grid.ny, grid.nx))
        from pickett.terrain.elevation import elevation_field

        return elevation_field(terrain.elevation, grid, terrain.elevation_unit, warnings)

    def going(warnings: list[str]) -> np.ndarray:
        if terrain.features is None:
            return np.full((grid.ny, grid.nx), float(terrain.open_ground))
        from pickett.terrain.features import feature_warnings, read_features
        from pickett.terrain.going import going_field

        features = read_features(scenario)
        warnings += feature_warnings(features, grid)
        return going_field(grid, terrain, features)

    fields, problems = [], []
    for key, build in zip(field_keys(grid, terrain), (elevation, going), strict=True):
        try:
            fields.append(cached_field(key, build))
        except InputError as error:
            problems.append(str(error))
    raise_problems(problems)
    return Ground(*fields)


def check_ground(scenario: Scenario) -> None:
    """Raise InputError if the terrain's files do not give ground for the whole map."""
    build_ground(scenario)


def ground_hash(scenario: Scenario) -> str:
    """Changes with whatever decides the ground, but not with where its files are kept."""
    return digest(scenario.terrain and field_keys(scenario.grid, scenario.terrain))


def field_keys(grid: Grid, terrain: Terrain) -> tuple[str, str]:
    """Hashes of what decides the elevation, and of what decides the going."""
    common = [source_fingerprint("terrain", "files"), grid.model_dump()]
    rasters: list[Path] = []
    if terrain.elevation:
        rasters = [terrain.elevation, *sidecars(terrain.elevation)]
    settings = terrain.model_dump(exclude={"elevation", "elevation_unit", "features"})
    return (
        digest([common, terrain.elevation_unit, [file_hash(path) for path in rasters]]),
        digest([common, settings, terrain.features and file_hash(terrain.features)]),
    )


def digest(recipe: Any) -> str:
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()
