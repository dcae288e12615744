"""The sum of the fire on each force."""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.combat import aim, motion_factor
from pickett.model.situation import in_battle
from pickett.solver.state import COVERED, FLOW_X, FLOW_Y, Battle, parts_of


@formula
def find_means(battle: Battle) -> None:
    """Each unit's mean velocity and cover, in the stage just swept."""
    for number, budget in enumerate(battle.budgets):
        unit, fire, sums = (
            battle.situation.forces[number],
            battle.fires[number],
            battle.sums[number],
        )
        men = max(unit.strength, 1.0)
        unit.speed = math.hypot(sums[FLOW_X], sums[FLOW_Y]) * budget.men_per_tally / men
        fire.velocity_x = sums[FLOW_X] * budget.men_per_tally / men
        fire.velocity_y = sums[FLOW_Y] * budget.men_per_tally / men
        fire.cover = min(sums[COVERED] * budget.men_per_tally / men, 1.0)


@formula
def mean_motion_factor(fire: Record, speed: float, parts: int, max_speed: float) -> float:
    """f5 over a long substep. It falls within a second of setting off, which the ends miss."""
    if speed == 0.0 and fire.first_velocity_x == 0.0 and fire.first_velocity_y == 0.0:
        return 1.0
    total, waited = 0.0, fire.waited if fire.waited < parts else 0
    for part in range(parts + 1):
        share = max(part - waited, 0) / (parts - waited)
        east = fire.first_velocity_x + share * (fire.velocity_x - fire.first_velocity_x)
        north = fire.first_velocity_y + share * (fire.velocity_y - fire.first_velocity_y)
        weight = 1.0 if 0 < part < parts else 0.5
        total += weight * motion_factor(math.sqrt(east * east + north * north), max_speed)
    return total / parts


@routine
def find_exposures(battle: Battle, first: bool) -> None:
    """Add up the ranged fire on each force: at the substep's start, or else its mean over it."""
    max_speed, parts = battle.constants.max_speed, parts_of(battle, battle.clock[0].substep)
    forces, is_instant = battle.situation.forces, first or parts == 1
    find_means(battle)
    for fire in battle.fires:
        fire.incoming = 0.0
    for number, force in enumerate(forces):
        fire = battle.fires[number]
        if first:
            fire.first_velocity_x, fire.first_velocity_y = fire.velocity_x, fire.velocity_y
        if not (force.target_count and in_battle(force)):
            continue
        if is_instant:
            motion = motion_factor(force.speed, max_speed) if force.speed else 1.0
        else:
            motion = mean_motion_factor(fire, force.speed, parts, max_speed)
        for at in range(force.target_count):
            target = force.targets[at]
            if not in_battle(forces[target]):
                continue
            each = aim(force, forces[target]) * force.fire_shares[at]
            if first:
                fire.first_fire[at] = force.strength * each
            if is_instant:
                battle.fires[target].incoming += force.strength * (each * motion)
            else:
                mean = 0.5 * (fire.first_fire[at] + force.strength * each)
                battle.fires[target].incoming += mean * motion
    for fire in battle.fires:
        if first:
            fire.first_cover = fire.cover
            fire.exposure = fire.first_exposure = fire.incoming * (1.0 - fire.cover)
        elif parts == 1:
            fire.exposure = 0.5 * (fire.first_exposure + fire.incoming * (1.0 - fire.cover))
        else:
            fire.exposure = fire.incoming * (1.0 - 0.5 * (fire.first_cover + fire.cover))
