"""One Runge–Kutta stage over a strip of the map. Nearly all of a run's time is spent here.

Rows of blocks are taken from south to north. Velocities run one row ahead of the update, in a
ring that stays in the processor's cache, and are worked out for the row beyond each end of the
strip too, so that strips need nothing from each other during a stage.
"""

import numpy as np

from pickett.compiled.blocks import along_x, along_y, columns, rows
from pickett.compiled.kernels import Record, formula, kernel
from pickett.compiled.lanes import Lanes, bits, filled, load, maximum, prefetch, store, tally, where
from pickett.model.combat import close_loss_rate
from pickett.model.walking import held_inside, walking, way_to_goal
from pickett.solver.edges import beside, block_corner, in_border, on_map, walled
from pickett.solver.state import (
    CLOSE,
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
    Constants,
)
from pickett.solver.transport import advection, diffusion_fluxes, drift, walking_fluxes

# Thinner than this is nobody. It keeps out denormal numbers, which are slow.
EMPTY = 1e-12


@formula
def blocks_in(battle: Battle, row: int) -> range:
    # Unsigned, so that indexing needs no test for a negative index.
    return range(np.uint32(battle.row_starts[row]), np.uint32(battle.row_starts[row + 1]))


@formula
def in_ring(flows: np.ndarray, number: int | np.int32) -> Record:
    return flows[np.uint32(number) & np.uint32(len(flows) - 1)]


@formula
def raise_peak(peaks: np.ndarray, values: Lanes) -> None:
    store(peaks, maximum(load(peaks), values))


@formula
def gather_crowds(battle: Battle, thread: int, row: int, cells: np.ndarray) -> None:
    """Add up, over all units, the density and the threat Σ k ρ that each side faces."""
    blocks, crowds, ground = battle.windows.blocks, battle.crowds[thread], battle.ground[row]
    for number in blocks_in(battle, row):
        column = np.uint32(blocks[number].column)
        guns = load(ground[column].batteries)
        store(crowds[column].density, guns)
        store(crowds[column].threat[0], filled(guns, 0.0))
        store(crowds[column].threat[1], filled(guns, 0.0))
    for number in blocks_in(battle, row):
        formation = battle.formations[np.uint32(blocks[number].unit)]
        crowd = crowds[np.uint32(blocks[number].column)]
        density = formation.scale * load(cells[number].density)
        friends, foes = crowd.threat[formation.side & 1], crowd.threat[~formation.side & 1]
        store(crowd.density, load(crowd.density) + density)
        store(foes, load(foes) + formation.close_combat * density)
        if battle.constants.friendly_fire > 0.0:
            store(friends, load(friends) + battle.constants.friendly_fire * density)


@formula
def find_flows(
    battle: Battle, thread: int, row: int, cells: np.ndarray, counted: bool, first: bool
) -> None:
    """Work out V and the rate of loss to close combat in a row's blocks."""
    constants, flows = battle.constants, battle.windows.flows[thread]
    for number in blocks_in(battle, row):
        unit = np.uint32(battle.windows.blocks[number].unit)
        column = np.uint32(battle.windows.blocks[number].column)
        formation = battle.formations[unit]
        own, flow, crowd = cells[number], in_ring(flows, number), battle.crowds[thread][column]
        sums, peaks = battle.lane_sums[thread, unit], battle.lane_peaks[thread, unit]

        stored = load(own.density)
        density = formation.scale * stored
        threat = load(crowd.threat[formation.side & 1])
        loss_rate = close_loss_rate(density, threat, constants.max_density)
        store(flow.loss_rate, loss_rate)
        men = formation.tally_scale * density
        if counted and bits(threat > 0.0):
            tally(sums[CLOSE], men * loss_rate)
            raise_peak(peaks[LOSS_RATE], loss_rate)
        if formation.resting:
            continue

        corner_x, corner_y = block_corner(constants, battle.windows.blocks[number].column, row)
        east, north = constants.spacing * columns(stored), constants.spacing * rows(stored)
        way_x, way_y = way_to_goal(
            formation,
            load(own.place_x),
            load(own.place_y),
            (formation.centre_x - corner_x) - east,
            (formation.centre_y - corner_y) - north,
        )
        ground = battle.ground[row][column]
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
        store(flow.vx, vx)
        store(flow.vy, vy)
        if counted:
            tally(sums[FLOW_X], men * vx)
            tally(sums[FLOW_Y], men * vy)
            occupied = stored > formation.occupied
            if first:
                raise_peak(peaks[SPEED], where(occupied, speed, 0.0))
            else:
                raise_peak(peaks[LAG], where(occupied, lag, 0.0))


@formula
def flow_beside(flows: np.ndarray, neighbour: int, own: int) -> Record:
    # Past a window's edge any velocity will do, since next to nobody is there.
    return in_ring(flows, np.int32(own) if neighbour == MISSING else neighbour)


@formula
def outflows(
    constants: Constants,
    cells: np.ndarray,
    flows: np.ndarray,
    number: int,
    block: Record,
    formation: Record,
    border: bool,
    x: Lanes,
    y: Lanes,
) -> tuple[Lanes, Lanes, Lanes]:
    """Δs ∇·(ρu), and both parts of Δs u·∇ξ, in one block (Eqs. 1 and 6)."""
    own, flow = cells[number], in_ring(flows, number)
    density, place_x, place_y = load(own.density), load(own.place_x), load(own.place_y)
    west = beside(cells, own, block.west, -1, 0, formation)
    east = beside(cells, own, block.east, 1, 0, formation)
    south = beside(cells, own, block.south, 0, -1, formation)
    north = beside(cells, own, block.north, 0, 1, formation)

    ux, uy = load(flow.vx), load(flow.vy)
    vx_west = load(flow_beside(flows, block.west, number).vx)
    vx_east = load(flow_beside(flows, block.east, number).vx)
    vy_south = load(flow_beside(flows, block.south, number).vy)
    vy_north = load(flow_beside(flows, block.north, number).vy)
    density_x, density_y = along_x(west[0], density, east[0]), along_y(south[0], density, north[0])
    from_west, to_east = walking_fluxes(density_x, along_x(vx_west, ux, vx_east))
    from_south, to_north = walking_fluxes(density_y, along_y(vy_south, uy, vy_north))
    if constants.diffusion > 0.0:
        speed = constants.diffusion / constants.spacing
        spread_x, spread_y = diffusion_fluxes(density_x, speed), diffusion_fluxes(density_y, speed)
        if border:
            spread_x = walled(spread_x[0], spread_x[1], x, constants.extent_x, constants.spacing)
            spread_y = walled(spread_y[0], spread_y[1], y, constants.extent_y, constants.spacing)
        from_west, to_east = from_west + spread_x[0], to_east + spread_x[1]
        from_south, to_north = from_south + spread_y[0], to_north + spread_y[1]
        ux, uy = ux + drift(spread_x, density, speed), uy + drift(spread_y, density, speed)
    if border:
        from_west, to_east = walled(from_west, to_east, x, constants.extent_x, constants.spacing)
        from_south, to_north = walled(
            from_south, to_north, y, constants.extent_y, constants.spacing
        )
    return (
        (to_east - from_west) + (to_north - from_south),
        advection(along_x(west[1], place_x, east[1]), ux)
        + advection(along_y(south[1], place_x, north[1]), uy),
        advection(along_x(west[2], place_y, east[2]), ux)
        + advection(along_y(south[2], place_y, north[2]), uy),
    )


@formula
def update_row(
    battle: Battle,
    thread: int,
    row: int,
    cells: np.ndarray,
    results: np.ndarray,
    stride: float,
    first: bool,
) -> None:
    """Take an Euler step from `cells`. The second stage averages it with the stride's start."""
    constants, flows = battle.constants, battle.windows.flows[thread]
    per_cell = stride / constants.spacing
    soon = min(row + 2, len(battle.ground) - 1)  # the next row whose flows are wanted
    ahead = battle.row_starts[soon] - battle.row_starts[row]
    for number in blocks_in(battle, row):
        block, own, result = battle.windows.blocks[number], cells[number], results[number]
        prefetch(cells, np.int32(number) + ahead)
        prefetch(results, np.int32(number) + ahead)
        prefetch(battle.ground[soon], block.column)
        unit = np.uint32(block.unit)
        formation = battle.formations[unit]
        density = load(own.density)
        density = density - stride * density * load(in_ring(flows, number).loss_rate)
        corner_x, corner_y = block_corner(constants, block.column, row)
        x = corner_x + constants.spacing * columns(density)
        y = corner_y + constants.spacing * rows(density)

        if not formation.resting:
            border = in_border(constants, corner_x, corner_y)
            out, out_x, out_y = outflows(
                constants, cells, flows, number, block, formation, border, x, y
            )
            density = density - per_cell * out
            place_x = load(own.place_x) - per_cell * out_x
            place_y = load(own.place_y) - per_cell * out_y
            if not first:
                place_x = 0.5 * (place_x + load(result.place_x))
                place_y = 0.5 * (place_y + load(result.place_y))
            if border:  # ξ = x in whatever flows in from off the map
                place_x = on_map(constants, x, y, place_x, x - battle.forces[unit].home_x)
                place_y = on_map(constants, x, y, place_y, y - battle.forces[unit].home_y)
            store(result.place_x, place_x)
            store(result.place_y, place_y)

        density = formation.scale * density
        if not first:
            density = 0.5 * (density + formation.carry * load(result.density))
        density = where(density < EMPTY, 0.0, density)
        store(result.density, density)
        if not first:
            men, sums = formation.tally_scale * density, battle.lane_sums[thread, unit]
            tally(sums[MEN], men)
            tally(sums[MOMENT_X], men * x)
            tally(sums[MOMENT_Y], men * y)


@kernel()
def sweep(battle: Battle, thread: int, first: bool) -> None:
    """Do the first or the second stage in one thread's rows."""
    clock = battle.clock[0]
    source = clock.current if first else 1 - clock.current
    cells, results = battle.windows.cells[source], battle.windows.cells[1 - source]
    start, end, stride = battle.shares[thread], battle.shares[thread + 1], clock.stride
    for row in range(max(start - 1, 0), end + 1):
        if row < len(battle.ground):
            gather_crowds(battle, thread, row, cells)
            find_flows(battle, thread, row, cells, start <= row < end, first)
        if row > start:
            update_row(battle, thread, row - 1, cells, results, stride, first)
