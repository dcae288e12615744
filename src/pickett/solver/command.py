"""What is decided once a step: targets, morale and orders."""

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
def give_orders(battle: Battle, time: float, step: float) -> None:
    constants = battle.constants
    may_rest = constants.windows and constants.diffusion == 0.0
    for number, formation in enumerate(battle.formations):
        unit = battle.forces[number]
        before = (unit.centre_x, unit.centre_y, unit.bearing, unit.front, unit.depth)
        obey(unit, battle.orders, battle.forces, enemies_of(battle, unit), time, step)
        unchanged = before == (unit.centre_x, unit.centre_y, unit.bearing, unit.front, unit.depth)
        settled = battle.ledgers[number].lag < SETTLED * constants.goal_scale
        formation.resting = may_rest and unchanged and settled
        xx, xy, yx, yy = formation_matrix(unit)
        formation.xx, formation.xy, formation.yx, formation.yy = xx, xy, yx, yy
        per_cell = constants.spacing / (xx * yy - xy * yx)
        formation.x_by_column, formation.x_by_row = per_cell * yy, -per_cell * xy
        formation.y_by_column, formation.y_by_row = -per_cell * yx, per_cell * xx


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
