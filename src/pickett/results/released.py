"""Recognising the results of Pickett 0.1.0, whose keys hashed its source and the ground's files.

Its numerics were version 1. All here describes that release, and never changes.
"""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
from pydantic import BaseModel
from pydantic_core import to_json

from pickett import numerics
from pickett.files.atomic import atomic_path
from pickett.results.design import DESIGN
from pickett.results.keys import digest
from pickett.results.layout import GROUND, SPARE
from pickett.scenario.schema import Scenario
from pickett.terrain.cache import file_hash
from pickett.terrain.ground import build_ground

GROUND_SOURCE = "862d8b8d912caab2a0ddd45cb2cc52e90a5b331261d95d0f740bf0e3f408e58b"
SOLVER_SOURCE = "71c0e207ca73e714a5819db5c5f17c491533946ebe51f3a73795517664f6786b"
BATTLE_SOURCE = "cad2738b095baa5360b44e3cf4429f19fd454c5507d7736d7a89be28145cea4f"
SIDECARS = (".prj", ".tfw", ".tifw", ".tiffw", ".wld", ".aux.xml", ".msk")
KEYS = {
    "Scenario": "format name grid time sides terrain model solver units batteries",
    "Grid": "nx ny spacing origin",
    "Origin": "lat lon",
    "Time": "step duration record_every",
    "Sides": "attacker defender",
    "Terrain": "elevation elevation_unit features open_ground kinds omit",
    "Kind": "going scale",
    "Model": "max_speed max_density goal_scale diffusion close_combat friendly_fire infantry_fire"
    " artillery_fire infantry_range artillery_range fire_area reference_losses morale_boost rally",
    "Solver": "precision windows",
    "Unit": "name side strength morale position bearing shape march_speed close_combat orders",
    "Shape": "front depth",
    "Order": "wait face march",
    "Condition": "enemy_within until",
    "Toward": "toward",
    "March": "to bearing shape",
    "Battery": "name side guns position bearing",
}
KEPT_GROUND = Path(SPARE, "ground-0.1.0.npz")


class LaterFeature(Exception):
    """The scenario uses what the release did not have."""


def released_values(value: Any) -> Any:
    if isinstance(value, BaseModel):
        keys = KEYS.get(type(value).__name__, "").split()
        for name, field in type(value).model_fields.items():
            if name not in (*keys, "measures", "victory") and getattr(
                value, name
            ) != field.get_default(call_default_factory=True):
                raise LaterFeature
        return {key: released_values(getattr(value, key)) for key in keys}
    if isinstance(value, dict):
        return {key: released_values(item) for key, item in value.items()}
    return [released_values(item) for item in value] if isinstance(value, list | tuple) else value


def released_key(scenario: Scenario) -> str | None:
    """The key that the release gave this case, if it could have solved it."""
    try:
        values = released_values(scenario)
        terrain = values.pop("terrain")
        ground = json_hash(terrain and field_keys(values["grid"], terrain))
    except LaterFeature:
        return None
    del values["name"]
    inputs = hashlib.sha256(to_json(values) + ground.encode()).hexdigest()
    return digest(inputs, SOLVER_SOURCE, BATTLE_SOURCE)[:20]


def field_keys(grid: dict[str, Any], terrain: dict[str, Any]) -> tuple[str, str]:
    raster, unit, features = map(terrain.pop, ("elevation", "elevation_unit", "features"))
    if not isinstance(raster, Path | None) or not isinstance(features, Path | None):
        raise LaterFeature
    rasters = [raster] if raster else []
    rasters += [
        path.with_name(base + spelling)
        for path in rasters
        for suffix in SIDECARS
        for base in (path.stem, path.name)
        for spelling in (suffix, suffix.upper())
    ]
    common = [GROUND_SOURCE, grid]
    return (
        json_hash([common, unit, [file_hash(path) for path in rasters if path.is_file()]]),
        json_hash([common, terrain, features and file_hash(features)]),
    )


def json_hash(recipe: Any) -> str:
    return hashlib.sha256(json.dumps(recipe, sort_keys=True).encode()).hexdigest()


def released_ground(results: Path, folder: Path) -> Path:
    """Where the ground is that the release built for a study's base or variant, if anywhere."""
    kept = folder / KEPT_GROUND
    return kept if kept.exists() or (results / DESIGN).exists() else folder / GROUND


def released_results_hold(results: Path, folder: Path, baseline: Scenario) -> bool:
    """Whether the release solved cases here, with today's numerics and on today's ground."""
    if numerics.NUMERICS_VERSION != 1:
        return False
    try:
        with released_ground(results, folder).open("rb") as file, np.load(file) as stored:
            built = build_ground(baseline)
            return all(
                stored[name].shape == field.shape
                and np.allclose(stored[name], field, rtol=3e-7, atol=1e-6)  # stored as float32
                for name, field in (("elevation", built.elevation), ("going", built.going))
            )
    except (OSError, ValueError, KeyError, EOFError, BadZipFile):
        return False


def keep_released_ground(results: Path, folder: Path) -> None:
    """Before it is written over: results in `spare/` may be asked for later."""
    if (ground := released_ground(results, folder)) == folder / GROUND and ground.exists():
        with atomic_path(folder / KEPT_GROUND) as draft:
            shutil.copyfile(ground, draft)
