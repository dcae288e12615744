"""Losses to close combat and to ranged fire."""

import math

from pickett.compiled.kernels import Record, formula
from pickett.compiled.lanes import Lanes, minimum
from pickett.model.situation import SAME_SPOT


@formula
def close_loss_rate(density: Lanes, threat: Lanes, max_density: float) -> Lanes:
    """ω′ / ρ, from the threat Σ k ρ. It fades where a unit has next to nobody (Eq. 12)."""
    return threat * minimum(density * (1.0 / (1e-4 * max_density)), 1.0)


@formula
def range_factor(distance: float, full_range: float) -> float:
    """f1 (Eq. 14)."""
    return 1.0 if distance <= full_range else (full_range / distance) ** 2


@formula
def traverse_factor(off_bearing: float) -> float:
    """f2: fire to the side is weaker (Eq. 15)."""
    return math.exp(-2.0 * (off_bearing / math.radians(90.0)) ** 2)


@formula
def flank_factor(cosine_between_bearings: float) -> float:
    """f3: 1 into the front, 1.5 into a flank, 2 into the rear (Eq. 16)."""
    return (3.0 + cosine_between_bearings) / 2.0


@formula
def elevation_factor(above_level: float) -> float:
    """f4: fire up or down is weaker (Eq. 17)."""
    return math.exp(-2.0 * (above_level / math.radians(30.0)) ** 2)


@formula
def motion_factor(speed: float, max_speed: float) -> float:
    """f5: men on the move hardly fire (Eq. 18)."""
    return math.exp(-50.0 * speed / max_speed)


@formula
def aim(firer: Record, target: Record) -> float:
    """The share of `target` that each man or gun removes a second, but for f5 (Eq. 13)."""
    east, north = target.x - firer.x, target.y - firer.y
    distance = math.sqrt(east * east + north * north)
    off_bearing = above_level = 0.0
    if distance >= SAME_SPOT:
        forward = east * firer.facing_x + north * firer.facing_y
        off_bearing = math.atan2(east * firer.facing_y - north * firer.facing_x, forward)
        above_level = math.atan((target.height - firer.height) / distance)
    return (
        firer.fire_rate
        * range_factor(distance, firer.fire_range)
        * traverse_factor(off_bearing)
        * flank_factor(firer.facing_x * target.facing_x + firer.facing_y * target.facing_y)
        * elevation_factor(above_level)
    )
