"""The key of a result: a hash of all that decides a battle's numbers, and of nothing else."""

import hashlib
import json
from dataclasses import fields

import numpy as np

from pickett import numerics
from pickett.errors import InputError
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import build_ground, ground_hash

# The ground counts to this fraction of a metre or of full speed, so that the round-off of another
# library or processor seldom changes a key.
GROUND_QUANTUM = 2.0**-12

DECIDE_NOTHING = {"name", "terrain", "measures", "victory"}  # the ground counts as it is built

built_hashes: dict[str, str] = {}  # by the hash of the ground's files and settings


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii([str(part) for part in parts]).encode()).hexdigest()


def result_key(scenario: Scenario) -> str:
    return digest(inputs_hash(scenario), numerics.NUMERICS_VERSION)[:20]


def inputs_hash(scenario: Scenario) -> str:
    """Of the values and the ground as built. A key at its default counts as left out."""
    values = scenario.model_dump(mode="json", exclude=DECIDE_NOTHING, exclude_defaults=True)
    if values.get("model", {}).pop("rules", None) and not values["model"]:
        del values["model"]
    return digest(json.dumps(values, sort_keys=True), built_ground_hash(scenario))


def built_ground_hash(scenario: Scenario) -> str:
    if scenario.terrain is None:
        return "flat"
    if (source := ground_hash(scenario)) not in built_hashes:
        try:
            ground = build_ground(scenario)
        except InputError:  # the case will fail, and is filed as such
            return source
        built = hashlib.sha256()
        for field in fields(ground):
            if (values := getattr(ground, field.name)) is not None:
                built.update(field.name.encode())
                for part in np.array_split(values, 32):  # a large map needs no large copies
                    steps = np.rint(part / GROUND_QUANTUM) + 0.0  # adding 0 turns -0.0 into 0.0
                    built.update(steps.astype("<f8").tobytes())
        built_hashes[source] = built.hexdigest()
    return built_hashes[source]
