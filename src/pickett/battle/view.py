"""What a unit or a battery sees of the map."""

import math

import numpy as np

from pickett.model.behaviours.line_of_sight import fill_view, relief_of
from pickett.model.forces import FORCE
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import Ground


def seen_from(
    scenario: Scenario,
    ground: Ground,
    position: tuple[float, float],
    bearing: float = 0.0,
    front: float = 0.0,
    depth: float = 0.0,
) -> np.ndarray:
    """The share that is seen of a man at each grid point [y, x], all round.

    A battery has no front or depth.
    """
    pair = np.zeros(2, FORCE)
    facing = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
    pair[["x", "y", "facing_x", "facing_y", "front", "depth"]][0] = *position, *facing, front, depth
    seen, relief = np.zeros(ground.elevation.shape), relief_of(ground.elevation, ground.height)
    fill_view(seen, pair, relief, scenario.model.edge_depth, scenario.grid.spacing)
    return seen
