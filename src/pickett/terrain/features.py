"""Roads, fences, woods and buildings, read from GeoJSON."""

import json
from dataclasses import dataclass

import numpy as np
import shapely

from pickett.scenario.schema import Scenario
from pickett.terrain.frame import to_frame


@dataclass(frozen=True)
class Feature:
    """One point, line or polygon, in the frame's metres."""

    kind: str
    name: str
    geometry: shapely.Geometry


def read_features(scenario: Scenario) -> list[Feature]:
    if scenario.terrain is None or scenario.terrain.features is None:
        return []
    origin = scenario.grid.origin
    features = []
    for entry in json.loads(scenario.terrain.features.read_bytes())["features"]:
        shape = shapely.geometry.shape(entry["geometry"])
        if origin:
            shape = shapely.transform(shape, lambda xy: np.column_stack(to_frame(origin, *xy.T)))
        kind, name = entry["properties"]["kind"], entry["properties"].get("name", "")
        features += [Feature(kind, name, part) for part in shapely.get_parts(shape)]
    return features
