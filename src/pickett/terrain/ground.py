"""A scenario's ground on its grid."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from pickett.errors import ChangedError, InputError
from pickett.files.problems import raise_problems, warn
from pickett.fingerprint import source_fingerprint
from pickett.scenario.kinds import kind_for_layer
from pickett.scenario.paths import GROUND_FILES
from pickett.scenario.schema import Grid, Scenario, Terrain
from pickett.scenario.terrain import SHELTER
from pickett.terrain.cache import cached_field, files_hash, is_recent
from pickett.terrain.sidecars import files_read

Pins = dict[str, list[str]]  # the hashes of each set of ground files
pinned: Pins = {}


@dataclass(frozen=True)
class Ground:
    """Float64 arrays indexed [y, x]. The last two are None where nothing on the map has any."""

    elevation: np.ndarray  # H, in metres
    going: np.ndarray  # T
    height: np.ndarray | None = None  # metres that features add to H, for sight
    cover: np.ndarray | None = None  # the share of ranged fire that is stopped


def build_ground(scenario: Scenario, warnings: list[str] | None = None) -> Ground:
    """The scenario's ground. Without `terrain` it is the flat case: H = 0 and T = 1.

    The fields are cached apart, and the libraries that build them load only on a miss.
    Its warnings are added to `warnings`, or else logged as it is first read. A study's steps, whose
    files are pinned, log none: the study has given them.
    """
    grid, terrain = scenario.grid, scenario.terrain
    if terrain is None:
        return Ground(np.zeros((grid.ny, grid.nx)), np.ones((grid.ny, grid.nx)))
    fields: dict[str, Any] = {}
    problems = []
    for name, key in field_keys(grid, terrain).items():
        try:
            is_new = not (pinned or is_recent(key))
            field, own = cached_field(key, partial(build_field, name, scenario, terrain))
            if warnings is not None:
                warnings += own
            for warning in own if warnings is None and is_new else ():
                warn(warning)
            fields[name] = field if name not in SHELTER or field.any() else None
        except InputError as error:
            problems.append(str(error))
    raise_problems(problems)
    return Ground(**fields)


def build_field(name: str, scenario: Scenario, terrain: Terrain, warnings: list[str]) -> np.ndarray:
    grid = scenario.grid
    paths = terrain.files("elevation" if name == "elevation" else "features")
    if contents(paths) != present_contents(paths):
        raise ChangedError(f"{paths[0]}: changed while the study ran. Run the same command again.")
    if name == "elevation":
        if terrain.elevation is None:
            return np.zeros((grid.ny, grid.nx))
        from pickett.terrain.elevation import elevation_field

        return elevation_field(terrain.files(name), grid, terrain.elevation_unit, warnings)
    if terrain.features is None:
        return np.full((grid.ny, grid.nx), float(terrain.open_ground))
    from pickett.terrain.features import read_features

    features = read_features(scenario, warnings if name == "going" else None)
    from pickett.terrain.going import going_field
    from pickett.terrain.shelter import shelter_field

    if name == "going":
        return going_field(grid, terrain, features)
    return shelter_field(name, grid, terrain, features)


def check_ground(scenario: Scenario) -> None:
    """Raise InputError if the terrain's files do not give ground for the whole map."""
    build_ground(scenario)


def ground_hash(scenario: Scenario) -> str:
    """Changes with whatever decides the ground, but not with where its files are kept."""
    return digest(scenario.terrain and field_keys(scenario.grid, scenario.terrain))


def field_keys(grid: Grid, terrain: Terrain) -> dict[str, str]:
    """For each field that the ground can have, a hash of what decides it."""
    common = [source_fingerprint("terrain", "files", "scenario"), grid.model_dump()]
    settings = terrain.model_dump(exclude={"elevation", "elevation_unit", "features"})
    shelter = {key: [kind.pop(key) for kind in settings["kinds"].values()] for key in SHELTER}
    layers = terrain.files("features")
    # A layer's name may give its kind, and a tile's its place.
    named = [kind_for_layer(path.stem, terrain.kinds) for path in layers]
    going = digest([common, settings, list(settings["kinds"]), named, contents(layers)])
    tiles = terrain.files("elevation")
    places = [path.name[:7].upper() for path in tiles if path.suffix.lower() == ".hgt"]
    return {
        "elevation": digest([common, terrain.elevation_unit, places, contents(tiles)]),
        "going": going,
        **{key: digest([going, key, it]) for key, it in shelter.items() if layers and any(it)},
    }


def contents(paths: list[Path]) -> list[str]:
    return pinned.get(pin_name(paths)) or present_contents(paths)


def present_contents(paths: list[Path]) -> list[str]:
    return files_hash([file for path in paths for file in files_read(path)])


def pin_name(paths: list[Path]) -> str:
    return "\n".join(map(str, paths))


def pins_of(scenarios: Iterable[Scenario]) -> Pins:
    """What the scenarios' ground files hold now."""
    groups = (s.terrain.files(key) for s in scenarios if s.terrain for key in GROUND_FILES)
    return {pin_name(paths): present_contents(paths) for paths in groups if paths}


@contextmanager
def pinning(pins: Pins) -> Iterator[None]:
    """Take the ground's files to be as they were, which holds while the cache has their fields."""
    before = dict(pinned)
    pinned.update(pins)
    try:
        yield
    finally:
        pinned.clear()
        pinned.update(before)


def digest(recipe: Any) -> str:
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()
