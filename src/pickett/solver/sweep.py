"""One Runge–Kutta stage over a strip of the map. Nearly all of a run's time is spent here.

Rows of blocks are taken from south to north. Velocities run one row ahead of the update, in a
ring that stays in the processor's cache, and are worked out for the row beyond each end of the
strip too, so that strips need nothing from each other during a stage.
"""

import numpy as np

from pickett.compiled.kernels import Record, formula, kernel
from pickett.compiled.lanes import (
    Lanes,
    bits,
    filled,
    load,
    maximum,
    multiply_add,
    prefetch,
    store,
    tally,
    where,
)
from pickett.model.combat import close_loss_rate
from pickett.model.walking import held_inside, walking, way_to_goal
from pickett.solver.edges import block_corner, from_corner, in_border, on_map
from pickett.solver.fluxes import find_fluxes, in_ring, neighbours_of, outflows
from pickett.solver.state import (
    CLOSE,
    COVERED,
    FLOW_X,
    FLOW_Y,
    LAG,
    LOSS_RATE,
    MEN,
    MISSING,
    MOMENT_X,
    MOMENT_Y,
    SPEED,
    Battle,
    blocks_in,
)

# Thinner than this is nobody. It keeps out denormal numbers, which are slow.
EMPTY = 1e-12


@formula
def ends_run(block: Record) -> bool:
    """Sums are tallied once for each run of one unit's blocks, which no strip's edge can cut."""
    return block.east == MISSING


@formula
def raise_peak(peaks: np.ndarray, values: Lanes) -> None:
    store(peaks, maximum(load(peaks), values))


@formula
def gather_crowds(battle: Battle, thread: int, row: int, cells: np.ndarray) -> None:
    """Add up, over all units, the density and the threat Σ k ρ that each side faces."""
    blocks, crowds, ground = battle.windows.blocks, battle.crowds[thread], battle.ground[row]
    formations, friendly_fire = battle.formations, battle.constants.friendly_fire
    for number in blocks_in(battle, row):
        column = np.uint32(blocks[number].column)
        guns = load(ground[column].batteries)
        store(crowds[column].density, guns)
        store(crowds[column].threat[0], filled(guns, 0.0))
        store(crowds[column].threat[1], filled(guns, 0.0))
    for number in blocks_in(battle, row):
        formation = formations[np.uint32(blocks[number].unit)]
        if formation.absent:
            continue
        crowd = crowds[np.uint32(blocks[number].column)]
        density = formation.scale * load(cells[number].density)
        friends, foes = crowd.threat[formation.side & 1], crowd.threat[~formation.side & 1]
        store(crowd.density, load(crowd.density) + density)
        store(foes, load(foes) + formation.close_combat * density)
        if friendly_fire > 0.0:
            store(friends, load(friends) + friendly_fire * density)


@formula
def find_flows(
    battle: Battle, thread: int, row: int, cells: np.ndarray, counted: bool, first: bool
) -> None:
    """Work out V and the rate of loss to close combat in a row's blocks."""
    # Taken out here, since LLVM would otherwise look them up for every block.
    constants, blocks, formations = battle.constants, battle.windows.blocks, battle.formations
    flows, crowds = battle.windows.flows[thread], battle.crowds[thread]
    tallies, grounds, covers = battle.tallies[thread], battle.ground[row], battle.cover
    top_speed = constants.spacing / battle.clock[0].substep
    flow_x = flow_y = peak = nothing = filled(load(cells[0].density), 0.0)
    for number in blocks_in(battle, row):
        block, own, flow = blocks[number], cells[number], in_ring(flows, number)
        unit, column = np.uint32(block.unit), np.uint32(block.column)
        formation, crowd = formations[unit], crowds[column]
        sums, peaks = tallies[unit].sums, tallies[unit].peaks

        if formation.absent:
            store(flow.loss_rate, nothing)
            continue
        stored = load(own.density)
        density = formation.scale * stored
        threat = load(crowd.threat[formation.side & 1])
        loss_rate = close_loss_rate(density, threat, constants.max_density)
        store(flow.loss_rate, loss_rate)
        if counted and bits(threat > 0.0):
            tally(sums[CLOSE], formation.tally_scale * density * loss_rate)
            raise_peak(peaks[LOSS_RATE], loss_rate)
        if len(covers):  # fire thins the unit as a whole; this shifts it off covered men
            cover = load(covers[row][column].cover)
            store(flow.loss_rate, loss_rate + formation.incoming * (formation.cover - cover))
            if counted and bits(cover > 0.0):
                tally(sums[COVERED], formation.tally_scale * density * cover)
        if formation.resting:
            continue

        corner_x, corner_y = block_corner(constants, block.column, row)
        east, north = from_corner(constants, stored)
        way_x, way_y = way_to_goal(
            formation,
            load(own.place_x),
            load(own.place_y),
            (formation.centre_x - corner_x) - east,
            (formation.centre_y - corner_y) - north,
        )
        ground = grounds[column]
        vx, vy, speed, lag = walking(
            way_x,
            way_y,
            load(crowd.density),
            load(ground.going),
            load(ground.slope_x),
            load(ground.slope_y),
            constants.max_speed,
            constants.max_density,
            constants.goal_scale,
        )
        if in_border(constants, corner_x, corner_y):
            vx = held_inside(vx, corner_x + east, constants.extent_x, constants.border_x)
            vy = held_inside(vy, corner_y + north, constants.extent_y, constants.border_y)
        if constants.adaptive:  # nobody crosses more than a cell in a substep
            speed = abs(vx) + abs(vy)
            slowed = top_speed / maximum(speed, top_speed)
            vx, vy = slowed * vx, slowed * vy
        store(flow.vx, vx)
        store(flow.vy, vy)
        flow_x, flow_y = flow_x + density * vx, flow_y + density * vy
        least = formation.dense if first else formation.occupied
        peak = maximum(peak, where(stored > least, speed if first else lag, 0.0))
        if ends_run(block):
            if counted:
                tally(sums[FLOW_X], formation.tally_scale * flow_x)
                tally(sums[FLOW_Y], formation.tally_scale * flow_y)
                raise_peak(peaks[SPEED if first else LAG], peak)
            flow_x = flow_y = peak = nothing


@formula
def update_row(
    battle: Battle,
    thread: int,
    row: int,
    cells: np.ndarray,
    results: np.ndarray,
    substep: float,
    first: bool,
) -> None:
    """Take an Euler step from `cells`. The second stage averages it with the substep's start."""
    constants, blocks, formations = battle.constants, battle.windows.blocks, battle.formations
    flows, tallies = battle.windows.flows[thread], battle.tallies[thread]
    per_cell = substep / constants.spacing
    men = moment_x = nothing = filled(load(cells[0].density), 0.0)
    soon = min(row + 2, len(battle.ground) - 1)  # the next row whose flows are wanted
    ahead, ground_ahead = battle.row_starts[soon] - battle.row_starts[row], battle.ground[soon]
    for number in blocks_in(battle, row):
        block, own, result = blocks[number], cells[number], results[number]
        prefetch(cells, np.int32(number) + ahead)
        prefetch(results, np.int32(number) + 8)
        prefetch(ground_ahead, block.column)
        unit = np.uint32(block.unit)
        formation = formations[unit]
        density = load(own.density)
        density = density - substep * density * load(in_ring(flows, number).loss_rate)
        corner_x, corner_y = block_corner(constants, block.column, row)
        east, north = from_corner(constants, density)
        x, y = corner_x + east, corner_y + north

        if not formation.resting:
            border = in_border(constants, corner_x, corner_y)
            near = neighbours_of(block)
            find_fluxes(cells, flows, number, near)
            out, out_x, out_y = outflows(
                constants, cells, flows, number, near, formation, border, x, y
            )
            density = density - per_cell * out
            place_x = load(own.place_x) - per_cell * out_x
            place_y = load(own.place_y) - per_cell * out_y
            if not first:
                place_x = 0.5 * (place_x + load(result.place_x))
                place_y = 0.5 * (place_y + load(result.place_y))
            if border:  # ξ = x in whatever flows in from off the map
                place_x = on_map(constants, x, y, place_x, x - battle.situation.forces[unit].home_x)
                place_y = on_map(constants, x, y, place_y, y - battle.situation.forces[unit].home_y)
            store(result.place_x, place_x)
            store(result.place_y, place_y)

        density = formation.scale * density
        if not first:
            density = 0.5 * multiply_add(load(result.density), formation.carry, density)
        density = where(density < EMPTY, 0.0, density)
        store(result.density, density)
        if not first:
            men, moment_x = men + density, moment_x + density * x
            if ends_run(block):
                sums = tallies[unit].sums
                tally(sums[MEN], formation.tally_scale * men)
                tally(sums[MOMENT_X], formation.tally_scale * moment_x)
                tally(sums[MOMENT_Y], formation.tally_scale * men * y)
                men = moment_x = nothing


@kernel()
def sweep(battle: Battle, thread: int, first: bool) -> None:
    """Do the first or the second stage in one thread's rows."""
    clock = battle.clock[0]
    source = clock.current if first else 1 - clock.current
    cells, results = battle.windows.cells[source], battle.windows.cells[1 - source]
    start, end, substep = battle.strips[thread], battle.strips[thread + 1], clock.substep
    for row in range(max(start - 1, 0), end + 1):
        if row < len(battle.ground):
            gather_crowds(battle, thread, row, cells)
            find_flows(battle, thread, row, cells, start <= row < end, first)
        if row == start and start > 0:  # what flows in from the strip to the south
            for number in blocks_in(battle, row - 1):
                block = battle.windows.blocks[number]
                find_fluxes(cells, battle.windows.flows[thread], number, neighbours_of(block))
        elif row > start:
            update_row(battle, thread, row - 1, cells, results, substep, first)
