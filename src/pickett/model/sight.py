"""Whom a unit or a battery sees."""

import math

import numpy as np

from pickett.compiled.kernels import Record, formula
from pickett.model.forces import NOBODY

SAME_SPOT = 0.01  # metres: nearer than this, round-off would decide the direction
# The edge of the sector belongs to it, whatever round-off says.
SECTOR_COSINE = math.cos(math.radians(45.0)) - 1e-7


@formula
def in_battle(unit: Record) -> bool:
    return unit.strength >= 1.0


@formula
def nearest_enemy(viewer: Record, units: np.ndarray, enemies: range, ahead_only: bool) -> int:
    """The number of the nearest enemy centroid, within ±45° of the bearing if `ahead_only`."""
    nearest, least = NOBODY, math.inf
    for number in enemies:
        enemy = units[number]
        east, north = enemy.x - viewer.x, enemy.y - viewer.y
        squared = east * east + north * north
        if squared < least and in_battle(enemy):
            forward = east * viewer.facing_x + north * viewer.facing_y
            ahead = forward * abs(forward) >= SECTOR_COSINE**2 * squared
            if ahead or not ahead_only or squared < SAME_SPOT**2:
                nearest, least = number, squared
    return nearest
