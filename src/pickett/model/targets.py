"""Who fires at whom, and with how much of its full fire."""

from pickett.compiled.kernels import Record, formula, routine
from pickett.model import hooks
from pickett.model.combat import motion_factor
from pickett.model.forces import MOST_TARGETS
from pickett.model.situation import (
    ANYBODY,
    NOBODY,
    SAME_SPOT,
    Situation,
    distance_between,
    enemies_of,
    in_battle,
    nearest_enemy,
)

TELLING_RANGES, TELLING_FIRE = 3.0, 0.25  # beyond the one, or below the other, it hardly fires


@formula
def choose_among(situation: Situation, number: int, among: range, group: int) -> None:
    """The nearest enemy ahead that any of its fire would reach, and any others that it heeds."""
    forces = situation.forces
    force, nearest, heeded = forces[number], 0.0, 0.0
    is_shared, has_passed = hooks.attention(situation, number, 0.0) > 0.0, group != ANYBODY
    if has_passed:
        for other in among:
            forces[other].passed_over = not situation.groups[group, other]
    while force.target_count < (MOST_TARGETS if is_shared else 1):
        target = nearest_enemy(force, forces, among, True)
        if target == NOBODY:
            break
        distance, weight = max(distance_between(force, forces[target]), SAME_SPOT), 1.0
        if force.target_count:
            weight = hooks.attention(situation, number, distance / nearest - 1.0)
        if distance > force.hold_fire or weight == 0.0:
            break
        reach = hooks.reach(situation, number, target)
        if reach > 0.0:
            nearest = nearest if force.target_count else distance
            force.targets[force.target_count] = target
            force.fire_shares[force.target_count] = weight * reach * reach if is_shared else reach
            force.target_count, heeded = force.target_count + 1, heeded + weight * reach
        if is_shared or reach == 0.0:
            forces[target].passed_over = has_passed = True
    if is_shared:  # each draws fire in proportion to its weight and to what would reach it
        for each in range(force.target_count):
            force.fire_shares[each] /= heeded
    if has_passed:
        for other in among:
            forces[other].passed_over = False


@routine
def choose_targets(situation: Situation) -> None:
    has_guns = situation.exposed > situation.units
    for number, force in enumerate(situation.forces):
        force.target_count, group = 0, force.preferred
        among = range(situation.exposed) if has_guns else enemies_of(situation, force)
        while in_battle(force):
            choose_among(situation, number, among, group)
            if force.target_count or group == ANYBODY:
                break
            group = ANYBODY


@routine
def limit_fire(situation: Situation, number: int, step: float) -> None:
    """A force fires for as many as it can of the seconds that its marching leaves it."""
    force = situation.forces[number]
    force.spending = 0.0
    if force.target_count:
        wanted, whole = force.firing, step
        if number < situation.units:  # whose f5 is applied apart
            wanted = whole = wanted * motion_factor(force.speed, situation.rules[0].max_speed)
        seconds = hooks.supply(situation, number, wanted)
        force.spending = seconds / step
        for each in range(force.target_count):
            force.fire_shares[each] *= seconds / whole if whole > 0.0 else 1.0


@formula
def is_firing(situation: Situation, force: Record) -> bool:
    if force.target_count == 0 or force.spending < TELLING_FIRE:
        return False
    distance = distance_between(force, situation.forces[force.targets[0]])
    return distance <= TELLING_RANGES * force.fire_range
