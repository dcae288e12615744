"""Batteries on the grid: their crowd, their marching, and the enemy's men among them."""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model import hooks
from pickett.model.combat import motion_factor
from pickett.model.orders import obey
from pickett.model.situation import ABSENT, in_battle
from pickett.model.targets import limit_fire
from pickett.model.walking import BATTERY_RADIUS, battery_crowd
from pickett.solver.state import CLOSE, Battle, blocks_in, cell_of

NOWHERE = -1e12  # where the crowd of a battery lies that has not arrived
CROWD_LAG = 2.0  # metres that a battery may move before its crowd follows
# Threats are added in whole numbers of this, so that any split over ranks gives the same bits.
THREAT_QUANTUM = 2.0**-36


@formula
def move_crowd(battle: Battle, gun: Record, laid: Record) -> None:
    constants, spacing = battle.constants, battle.constants.spacing
    ny, nx = battle.elevation.shape
    reach = 3.0 * BATTERY_RADIUS / spacing
    for x, y, sign in ((laid.crowd_x, laid.crowd_y, -1.0), (gun.x, gun.y, 1.0)):
        for j in range(max(int(y / spacing - reach), 0), min(int(y / spacing + reach) + 2, ny)):
            for i in range(max(int(x / spacing - reach), 0), min(int(x / spacing + reach) + 2, nx)):
                row, column, lane = cell_of(battle, i, j)
                distance = math.sqrt((i * spacing - x) ** 2 + (j * spacing - y) ** 2)
                crowd = battery_crowd(distance, constants.max_density)
                battle.ground[row, column].batteries[lane] += sign * crowd
    laid.crowd_x, laid.crowd_y = gun.x, gun.y


@formula
def drive(battle: Battle, number: int, step: float) -> None:
    """Spend a fixed step on a battery's orders. It is where they put it, with no lag."""
    gun, moved = battle.situation.forces[number], 0.0
    if (gun.order < gun.orders_end or gun.reaction < gun.reactions_end) and in_battle(gun):
        obey(battle.situation, number, step)
        moved = math.hypot(gun.centre_x - gun.x, gun.centre_y - gun.y)
        gun.x, gun.y, gun.travelled = gun.centre_x, gun.centre_y, gun.travelled + moved
    gun.firing += step * (motion_factor(moved / step, battle.constants.max_speed) if moved else 1.0)


@routine
def serve_guns(battle: Battle, step: float) -> None:
    """Once they have moved and chosen targets, find for how much of the step batteries fire."""
    situation = battle.situation
    for number in range(situation.units, len(situation.forces)):
        gun, laid = situation.forces[number], battle.fires[number]
        limit_fire(situation, number, step)
        gun.firing = 0.0
        lag = math.hypot(gun.x - laid.crowd_x, gun.y - laid.crowd_y)
        if lag > CROWD_LAG and gun.state != ABSENT:
            move_crowd(battle, gun, laid)


@routine
def find_threats(battle: Battle) -> None:
    """Σ k ρ of the enemy at each battery, from this rank's rows, and the cover there."""
    blocks, cells = battle.windows.blocks, battle.windows.cells[battle.clock[0].current]
    spacing, (ny, nx) = battle.constants.spacing, battle.elevation.shape
    for number in range(battle.situation.units, len(battle.situation.forces)):
        gun, fire, threat = battle.situation.forces[number], battle.fires[number], 0.0
        x, y, fire.cover = gun.x / spacing, gun.y / spacing, 0.0
        for j in range(max(int(y), 0), min(int(y) + 2, ny)):
            for i in range(max(int(x), 0), min(int(x) + 2, nx)):
                row, column, lane = cell_of(battle, i, j)
                weight = (1.0 - abs(x - i)) * (1.0 - abs(y - j))
                if len(battle.cover):
                    fire.cover += weight * battle.cover[row, column].cover[lane]
                if not battle.strips[0] <= row < battle.strips[-1]:
                    continue
                for block in blocks_in(battle, row):
                    unit = blocks[block].unit
                    is_enemy = battle.formations[unit].side != gun.side
                    is_enemy = is_enemy and not battle.formations[unit].absent
                    if blocks[block].column == column and is_enemy:
                        density = battle.budgets[unit].scale * cells[block].density[lane]
                        rate = weight * battle.formations[unit].close_combat * density
                        threat += rate // THREAT_QUANTUM
        battle.sums[number, CLOSE] = threat


@routine
def book_batteries(battle: Battle) -> None:
    """Their losses in a substep."""
    for number in range(battle.situation.units, battle.situation.exposed):
        fire = battle.fires[number]
        threat = 0.5 * (fire.first_threat + battle.sums[number, CLOSE]) * THREAT_QUANTUM
        if in_battle(battle.situation.forces[number]):
            hooks.suffer(battle.situation, number, threat, fire.exposure, battle.clock[0].substep)
