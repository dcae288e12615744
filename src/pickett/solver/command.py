"""What is decided once a fixed step: targets, morale and orders."""

import math

import numpy as np

from pickett.compiled.kernels import Record, formula, kernel, routine
from pickett.model import hooks
from pickett.model.morale import update_morale
from pickett.model.orders import formation_matrix, obey
from pickett.model.situation import ABSENT, MARCHING, value_at
from pickett.model.targets import choose_targets, limit_fire
from pickett.solver.guns import drive, serve_guns
from pickett.solver.recording import record_due, record_step
from pickett.solver.state import Battle, parts_of

# A unit whose men are all this near their places, in goal scales, is not moved: a millimetre.
SETTLED = 1.25e-4


@formula
def note_pose(unit: Record, pose: np.ndarray) -> None:
    pose[0], pose[1] = unit.centre_x, unit.centre_y
    pose[2], pose[3], pose[4], pose[5] = formation_matrix(unit)


@formula
def extrapolate(battle: Battle, elapsed: float) -> None:
    """Put each unit where its velocity and its losses will have it, so long into the step."""
    for number, budget in enumerate(battle.budgets):
        unit, start = battle.situation.forces[number], budget.start
        unit.x = start[0] + elapsed * battle.fires[number].velocity_x
        unit.y = start[1] + elapsed * battle.fires[number].velocity_y
        unit.strength = max(start[2] - elapsed * budget.losing, 0.0)


@formula
def follow_orders(battle: Battle, number: int, step: float) -> None:
    """Spend a fixed step on a unit's orders. It cannot rest if they move it."""
    unit = battle.situation.forces[number]
    before, bearing = (unit.centre_x, unit.centre_y, unit.front, unit.depth), unit.bearing
    was_marching = unit.activity == MARCHING
    if unit.state != ABSENT:
        obey(battle.situation, number, step)
    if unit.activity == MARCHING and not was_marching:  # its fire stops within a second
        unit.firing = battle.situation.now[0].unbooked + 0.5 * step
    moved = before != (unit.centre_x, unit.centre_y, unit.front, unit.depth)
    wheeled = abs(unit.bearing - bearing) * unit.front
    unit.travelled += wheeled + abs(unit.front - before[2]) + abs(unit.depth - before[3])
    if battle.constants.adaptive:  # one that faces its enemy never quite stops turning
        battle.budgets[number].lag += wheeled
    if moved or (unit.bearing != bearing and not battle.constants.adaptive):
        battle.budgets[number].lag = math.inf


@formula
def may_rest(battle: Battle, number: int) -> bool:
    constants, lag = battle.constants, battle.budgets[number].lag
    settled = lag < SETTLED * constants.goal_scale
    if battle.situation.forces[number].speed < constants.still * constants.max_speed:
        settled = lag < constants.settled * constants.goal_scale
    return settled and constants.windows and constants.diffusion == 0.0


@formula
def give_orders(battle: Battle, time: float, step: float) -> None:
    """Find where the orders put each formation by the end of the step.

    Decisions are cheap and their timing matters, so they keep to the fixed step within a long one.
    """
    situation, parts = battle.situation, parts_of(battle, step)
    for number, budget in enumerate(battle.budgets):
        unit, start = battle.situation.forces[number], budget.start
        start[0], start[1], start[2] = unit.x, unit.y, unit.strength
        battle.fires[number].waited, battle.fires[number].taking, unit.firing = 0, 0.0, step
        note_pose(unit, budget.poses[0])
    if parts == 1:
        choose_targets(battle.situation)
    for part in range(parts):
        situation.now[0].unbooked = elapsed = part * step / parts
        if part:
            extrapolate(battle, elapsed)
            update_morale(situation, time + elapsed)
            record_due(battle, time + elapsed)
        for number, budget in enumerate(battle.budgets):
            follow_orders(battle, number, step / parts)
            unit, pose = battle.situation.forces[number], budget.poses[0]
            battle.fires[number].waited += unit.centre_x == pose[0] and unit.centre_y == pose[1]
            battle.fires[number].taking += hooks.capture_rate(situation, number) / parts
        if battle.constants.guns_change:
            for number in range(situation.units, len(situation.forces)):
                drive(battle, number, step / parts)
    if parts > 1:  # one target serves for the whole step's fire
        extrapolate(battle, 0.5 * (step - step / parts))
        choose_targets(battle.situation)
        extrapolate(battle, 0.0)
    if battle.constants.guns_change:
        serve_guns(battle, step)
    for number, budget in enumerate(battle.budgets):
        note_pose(battle.situation.forces[number], budget.poses[1])
        limit_fire(situation, number, step)
        formation = battle.formations[number]
        formation.absent = situation.forces[number].state == ABSENT
        formation.resting = formation.absent or may_rest(battle, number)
        formation.close_combat = budget.close_combat * hooks.close_effort(situation, number)


@routine
def pose_formations(battle: Battle, time_left: float) -> None:
    """Give each stage y2 and A at its own time. Held for a step, they would bias V, and so f5."""
    share = 1.0 - time_left / (battle.clock[0].step_end - battle.clock[0].time)
    for number, formation in enumerate(battle.formations):
        start, end = battle.budgets[number].poses[0], battle.budgets[number].poses[1]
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


@formula
def step_end(battle: Battle) -> float:
    """The next stop, or the end of as many fixed steps toward it as are safe to take as one."""
    constants, clock = battle.constants, battle.clock[0]
    stop = battle.times[clock.stop + 1]
    left, parts = stop - clock.time, parts_of(battle, stop - clock.time)
    most = max(int(min(clock.longest_substep, constants.longest_step) * parts / left + 1e-9), 1)
    steps = math.ceil(parts / most)
    return stop if steps == 1 else clock.time + left * math.ceil(parts / steps) / parts


@kernel()
def begin_step(battle: Battle) -> bool:
    """Decide and record all that a step starts with. Give False if the battle is over."""
    clock, spacing = battle.clock[0], battle.constants.spacing
    for force in battle.situation.forces:
        force.height = value_at(battle.elevation, force.x / spacing, force.y / spacing)
    update_morale(battle.situation, clock.time)
    record_step(battle)
    if clock.stop == len(battle.times) - 1:
        return False
    clock.step_end = step_end(battle)
    clock.time_left, clock.substeps = clock.step_end - clock.time, 0
    give_orders(battle, clock.time, clock.time_left)
    return True
