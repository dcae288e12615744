"""`lead`: a march waits for men whom the ground holds back."""

import math

from pickett.compiled.kernels import formula
from pickett.model.situation import SAME_SPOT, Situation

SLOWEST = 0.1  # losses in front shift the centroid back too, and must not stop a march for good


@formula
def pace(situation: Situation, number: int, x: float, y: float) -> float:
    """Otherwise y2 runs on ahead in a wood, and the men walk after it through every halt."""
    lead, unit = situation.rules[0].lead, situation.forces[number]
    if math.isnan(lead):
        return 1.0
    east, north = x - unit.centre_x, y - unit.centre_y
    left = max(math.sqrt(east * east + north * north), SAME_SPOT)
    ahead = ((unit.centre_x - unit.x) * east + (unit.centre_y - unit.y) * north) / left
    return min(max(2.0 - ahead / lead, SLOWEST), 1.0)
