"""What is decided once a step: targets, morale and orders."""

import numpy as np

from pickett.compiled.kernels import Record, formula, kernel
from pickett.model.forces import ATTACKER, NOBODY, RETREATING
from pickett.model.morale import morale, next_state
from pickett.model.orders import formation_matrix, obey
from pickett.model.sight import in_battle, nearest_enemy
from pickett.solver.state import Battle

# A unit whose men are all this near their places, in goal scales, is not moved: a millimetre.
SETTLED = 1.25e-4


@formula
def enemies_of(battle: Battle, force: Record) -> range:
    attackers, units = battle.constants.attackers, battle.constants.units
    return range(attackers, units) if force.side == ATTACKER else range(attackers)


@formula
def height_at(battle: Battle, x: float, y: float) -> float:
    """The elevation between grid points, interpolated linearly."""
    heights, spacing = battle.elevation, battle.constants.spacing
    i = min(max(int(x / spacing), 0), heights.shape[1] - 2)
    j = min(max(int(y / spacing), 0), heights.shape[0] - 2)
    east, north = x / spacing - i, y / spacing - j
    below = (1.0 - east) * heights[j, i] + east * heights[j, i + 1]
    above = (1.0 - east) * heights[j + 1, i] + east * heights[j + 1, i + 1]
    return (1.0 - north) * below + north * above


@formula
def take_stock(battle: Battle) -> None:
    """Choose targets, and work out each unit's morale from the states of the step before."""
    constants, forces = battle.constants, battle.forces
    for number, force in enumerate(forces):
        force.target = NOBODY
        if number >= constants.units or in_battle(force):
            force.target = nearest_enemy(force, forces, enemies_of(battle, force), True)
        force.height = height_at(battle, force.x, force.y)
    for unit in forces[: constants.units]:
        heartened = unit.target != NOBODY and forces[unit.target].state == RETREATING
        unit.morale = morale(unit, heartened, constants.reference_losses, constants.morale_boost)
        unit.next_state = next_state(unit, heartened, constants.rally)
    for unit in forces[: constants.units]:
        unit.state = unit.next_state


@formula
def write_history(battle: Battle) -> None:
    clock = battle.clock[0]
    if battle.record_steps[clock.recorded] != clock.step:
        return
    for number, entry in enumerate(battle.history[clock.recorded]):
        unit = battle.forces[number]
        entry.strength, entry.x, entry.y, entry.bearing = (
            unit.strength,
            unit.x,
            unit.y,
            unit.bearing,
        )
        entry.morale, entry.state = unit.morale, unit.state
        entry.close_losses, entry.ranged_losses = unit.close_losses, unit.ranged_losses
        entry.front, entry.depth = unit.front, unit.depth
    clock.recorded += 1


@formula
def note_pose(unit: Record, pose: np.ndarray) -> None:
    pose[0], pose[1] = unit.centre_x, unit.centre_y
    pose[2], pose[3], pose[4], pose[5] = formation_matrix(unit)


@formula
def give_orders(battle: Battle, time: float, step: float) -> None:
    """Find where the orders put each formation by the end of the step."""
    constants = battle.constants
    may_rest = constants.windows and constants.diffusion == 0.0
    for number, ledger in enumerate(battle.ledgers):
        unit = battle.forces[number]
        before = (unit.centre_x, unit.centre_y, unit.bearing, unit.front, unit.depth)
        note_pose(unit, ledger.poses[0])
        obey(unit, battle.orders, battle.forces, enemies_of(battle, unit), time, step)
        note_pose(unit, ledger.poses[1])
        unchanged = before == (unit.centre_x, unit.centre_y, unit.bearing, unit.front, unit.depth)
        settled = ledger.lag < SETTLED * constants.goal_scale
        battle.formations[number].resting = may_rest and unchanged and settled


@kernel()
def pose_formations(battle: Battle, time_left: float) -> None:
    """Give each stage y2 and A at its own time. Held for a step, they would bias V, and so f5."""
    step = battle.clock[0].step
    share = 1.0 - time_left / (battle.times[step + 1] - battle.times[step])
    for number, formation in enumerate(battle.formations):
        start, end = battle.ledgers[number].poses[0], battle.ledgers[number].poses[1]
        formation.centre_x, formation.centre_y, xx, xy, yx, yy = (
            start[0] + share * (end[0] - start[0]),
            start[1] + share * (end[1] - start[1]),
            start[2] + share * (end[2] - start[2]),
            start[3] + share * (end[3] - start[3]),
            start[4] + share * (end[4] - start[4]),
            start[5] + share * (end[5] - start[5]),
        )
        formation.xx, formation.xy, formation.yx, formation.yy = xx, xy, yx, yy
        # From the end's A, since one between two far apart can be singular.
        per_cell = battle.constants.spacing / (end[2] * end[5] - end[3] * end[4])
        formation.x_by_column, formation.x_by_row = per_cell * end[5], -per_cell * end[3]
        formation.y_by_column, formation.y_by_row = -per_cell * end[4], per_cell * end[2]


@kernel()
def begin_step(battle: Battle) -> bool:
    """Decide and record all that a step starts with. Give False if the battle is over."""
    clock = battle.clock[0]
    take_stock(battle)
    write_history(battle)
    if clock.step == len(battle.times) - 1:
        return False
    time = battle.times[clock.step]
    clock.time_left, clock.strides = battle.times[clock.step + 1] - time, 0
    give_orders(battle, time, clock.time_left)
    return True
