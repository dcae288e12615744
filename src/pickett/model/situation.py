"""All that orders and behaviours may know of a battle, and the questions that they ask of it."""

import math
from dataclasses import dataclass

import numpy as np

from pickett.compiled.bundle import Bundle
from pickett.compiled.kernels import Record, formula, routine

FOLLOWING, RETREATING, PRESSING, ABSENT = range(4)
STANDING, MARCHING, HALTED, FIRING = range(4)
ATTACKER, DEFENDER = range(2)
NOBODY = ANYBODY = -1  # for a force's number, and for a group's

SAME_SPOT = 0.01  # metres: nearer than this, round-off would decide the direction
ARRIVED = 1.0  # metres from its goal, where a march ends
HALF_WIDTH = math.sqrt(3.0)  # of an even line, in its standard deviations
# The edge of the sector belongs to it, whatever round-off says.
SECTOR_COSINE = math.cos(math.radians(45.0)) - 1e-7


def record(**fields: object) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


# `step` is the time since the last decisions, and `unbooked` that since fire was last reckoned.
MOMENT = record(time=float, step=float, unbooked=float)
# How much one force sees of another, until the sum of their travels reaches `until`.
VIEW = record(seen=np.float32, until=np.float32)


@dataclass(frozen=True)
class Situation(Bundle):
    """A force is a unit or a battery. The attacker's units come first, and the batteries last."""

    rules: np.ndarray  # one record: the numbers and switches of the scenario's `model`
    now: np.ndarray  # one MOMENT
    forces: np.ndarray
    orders: np.ndarray
    reactions: np.ndarray
    conditions: np.ndarray
    groups: np.ndarray  # [group, force]: whether the orders' words name it
    events: np.ndarray  # [force, event]
    attackers: int  # how many of the units attack
    units: int
    exposed: int  # how many of the forces can be fired at
    spacing: float
    relief: np.ndarray  # the ground for sight; empty, as is the next, where none is needed
    views: np.ndarray  # [viewer, target]


@formula
def in_battle(force: Record) -> bool:
    return force.strength >= force.least and force.state != ABSENT


@formula
def is_steady(force: Record) -> bool:
    return in_battle(force) and force.state != RETREATING


@formula
def enemies_of(situation: Situation, force: Record) -> range:
    """The other side's infantry."""
    if force.side == ATTACKER:
        return range(situation.attackers, situation.units)
    return range(situation.attackers)


@formula
def friends_of(situation: Situation, force: Record) -> range:
    """Its own side's infantry, itself included."""
    if force.side == ATTACKER:
        return range(situation.attackers)
    return range(situation.attackers, situation.units)


@formula
def spread(force: Record, x: float, y: float) -> float:
    """The standard deviation of its men along a unit vector."""
    forward = x * force.facing_x + y * force.facing_y
    aside = x * force.facing_y - y * force.facing_x
    return math.sqrt((force.depth * forward) ** 2 + (force.front * aside) ** 2)


@formula
def distance_between(one: Record, other: Record) -> float:
    return math.sqrt((other.x - one.x) ** 2 + (other.y - one.y) ** 2)


@formula
def is_ahead(viewer: Record, east: float, north: float) -> bool:
    """Whether what lies so far off is within 45° of the bearing."""
    squared, forward = east * east + north * north, east * viewer.facing_x + north * viewer.facing_y
    return forward * abs(forward) >= SECTOR_COSINE**2 * squared or squared < SAME_SPOT**2


@formula
def nearest_enemy(viewer: Record, forces: np.ndarray, among: range, ahead_only: bool) -> int:
    """The number of the nearest enemy centroid, leaving out any that is `passed_over`."""
    nearest, least = NOBODY, math.inf
    for number in among:
        enemy = forces[number]
        east, north = enemy.x - viewer.x, enemy.y - viewer.y
        squared = east * east + north * north
        is_nearer = squared < least and enemy.side != viewer.side and not enemy.passed_over
        if is_nearer and in_battle(enemy) and (not ahead_only or is_ahead(viewer, east, north)):
            nearest, least = number, squared
    return nearest


@routine
def nearest_steady(situation: Situation, viewer: Record, group: int, ahead_only: bool) -> int:
    """The same of the enemy's steady infantry, or of those of them in a group."""
    nearest, least = NOBODY, math.inf
    for number in enemies_of(situation, viewer):
        enemy = situation.forces[number]
        east, north = enemy.x - viewer.x, enemy.y - viewer.y
        squared = east * east + north * north
        is_meant = squared < least and (group == ANYBODY or situation.groups[group, number])
        if is_meant and is_steady(enemy) and (not ahead_only or is_ahead(viewer, east, north)):
            nearest, least = number, squared
    return nearest


@formula
def enemy_distance(situation: Situation, viewer: Record) -> float:
    """To the nearest steady enemy in any direction."""
    nearest = nearest_steady(situation, viewer, ANYBODY, False)
    return math.inf if nearest == NOBODY else distance_between(viewer, situation.forces[nearest])


@formula
def nearness(distance: float, reach: float) -> float:
    """1 at no distance, falling evenly to 0 at `reach`."""
    return max(1.0 - distance / reach, 0.0)


@formula
def value_at(field: np.ndarray, x: float, y: float) -> float:
    """A field between grid points, interpolated linearly. The place is in grid steps."""
    i, j = min(max(int(x), 0), field.shape[1] - 2), min(max(int(y), 0), field.shape[0] - 2)
    east, north = x - i, y - j
    below = (1.0 - east) * field[j, i] + east * field[j, i + 1]
    above = (1.0 - east) * field[j + 1, i] + east * field[j + 1, i + 1]
    return (1.0 - north) * below + north * above
