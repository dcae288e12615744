"""From a scenario and its ground to a battle at time zero."""

import math
from dataclasses import asdict, fields, replace

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.compiled.lanes import WIDTH
from pickett.model.forces import guns_change
from pickett.model.muster import Muster
from pickett.model.situation import ABSENT, record
from pickett.model.walking import BATTERY_RADIUS, battery_crowd
from pickett.scenario.schema import BORDER_SHARE, Scenario, Unit
from pickett.solver import state
from pickett.solver.guns import NOWHERE
from pickett.solver.lattice import Axis, aligned_zeros, to_blocks
from pickett.solver.schedule import fixed_step, longest_step, stops
from pickett.solver.state import Battle, Constants, Windows
from pickett.solver.steppings import STEPPINGS
from pickett.terrain.ground import Ground

TAIL = 6.0  # standard deviations of a first formation that are laid down


def axes_of(scenario: Scenario) -> tuple[Axis, Axis]:
    grid = scenario.grid
    return Axis(grid.nx, grid.spacing), Axis(grid.ny, grid.spacing)


def lay_fields(scenario: Scenario, real: type, **layers: np.ndarray) -> np.ndarray:
    """Fields on the grid, as a record for each block."""
    across, up = axes_of(scenario)
    blocks = aligned_zeros((up.blocks, across.blocks), state.lanes_record(real, *layers))
    for name, field in layers.items():
        blocks[name] = to_blocks(np.pad(field.astype(real), (up.padding, across.padding), "edge"))
    return blocks


def lay_cover(scenario: Scenario, cover: np.ndarray | None, real: type) -> np.ndarray:
    if cover is None:
        return np.zeros((0, 0), state.lanes_record(real, "cover"))
    return lay_fields(scenario, real, cover=cover)


def lay_ground(
    scenario: Scenario, elevation: np.ndarray, going: np.ndarray, real: type
) -> np.ndarray:
    across, up = axes_of(scenario)
    slope_y, slope_x = np.gradient(elevation, scenario.grid.spacing)
    ground = lay_fields(
        scenario, real, going=going, slope_x=slope_x, slope_y=slope_y, batteries=0 * going
    )
    for x, y in sorted(battery.position for battery in scenario.batteries if not battery.arrives):
        columns, rows = across.covering(x, 5 * BATTERY_RADIUS), up.covering(y, 5 * BATTERY_RADIUS)
        east = across.indices(columns) * across.spacing - x
        north = up.indices(rows)[:, None] * up.spacing - y
        crowd = battery_crowd(np.hypot(east, north), scenario.model.max_density)
        patch = ground["batteries"][rows.start : rows.stop, columns.start : columns.stop]
        patch += to_blocks(np.where(crowd > 1e-12, crowd, 0.0))
    return ground


def form_up(scenario: Scenario, unit: Unit, real: type) -> tuple[np.ndarray, ...]:
    """The rows, columns and cells of a unit's first blocks, and its centroid."""
    across, up = axes_of(scenario)
    radius = TAIL * max(unit.shape.front, unit.shape.depth) + across.spacing
    if not scenario.solver.windows:
        radius = 2.0 * sum(scenario.grid.extent) + 10.0 * across.spacing
    columns, rows = across.covering(unit.position[0], radius), up.covering(unit.position[1], radius)
    i, j = across.indices(columns)[None, :], up.indices(rows)[:, None]
    east, north = i * across.spacing - unit.position[0], j * up.spacing - unit.position[1]
    sine, cosine = math.sin(math.radians(unit.bearing)), math.cos(math.radians(unit.bearing))
    deviations = ((east * cosine - north * sine) / unit.shape.front) ** 2
    deviations += ((east * sine + north * cosine) / unit.shape.depth) ** 2
    deviations[~(across.on_map(i) & up.on_map(j))] = np.inf
    deviations -= deviations.min()  # so that a formation thinner than the grid does not underflow
    density, within = np.zeros(deviations.shape), deviations < TAIL**2
    density[within] = np.exp(-0.5 * deviations[within])
    density *= unit.strength / (density.sum() * across.spacing**2)
    offset = [(along * density).sum() / density.sum() for along in (east, north)]

    blocks = to_blocks(density.astype(real))
    row, column = np.nonzero(blocks.any(axis=2) | (not scenario.solver.windows))
    cells = np.zeros(len(row), state.cells_record(real))
    cells["density"] = blocks[row, column]
    cells["place_x"] = np.tile(east.reshape(-1, SIDE), SIDE)[column]
    cells["place_y"] = np.repeat(north.reshape(-1, SIDE), SIDE, axis=1)[row]
    return row + rows.start, column + columns.start, cells, np.add(unit.position, offset)


def empty_windows(blocks: int, longest_row: int, threads: int, real: type) -> Windows:
    """Room for so many blocks, and half as many again to grow into."""
    capacity, ring = blocks * 3 // 2, 1 << (3 * longest_row).bit_length()
    return Windows(
        blocks=np.zeros(capacity, state.BLOCK),
        cells=aligned_zeros((2, capacity), state.cells_record(real)),
        occupancy=np.zeros(capacity, np.uint16),
        flows=aligned_zeros((threads, ring), state.lanes_record(real, *state.FLOWS)),
    )


def with_more_room(battle: Battle) -> Battle:
    clock, old, used = battle.clock[0], battle.windows, battle.row_starts[-1]
    blocks, real = max(clock["blocks_wanted"], used), old.cells["density"].dtype.type
    windows = empty_windows(int(blocks), int(clock["row_wanted"]), len(old.flows), real)
    windows.blocks[:used], windows.cells[:, :used] = old.blocks[:used], old.cells[:, :used]
    clock["status"] = state.OK
    return replace(battle, windows=windows)


def constants_of(scenario: Scenario, best_going: float) -> Constants:
    (across, up), model, extent = axes_of(scenario), scenario.model, scenario.grid.extent
    given = dict(model) | asdict(STEPPINGS[scenario.solver.stepping])
    given["longest_step"] = longest_step(scenario, best_going)
    return Constants(
        **{field.name: given[field.name] for field in fields(Constants) if field.name in given},
        guns_change=guns_change(scenario),
        windows=scenario.solver.windows,
        adaptive=scenario.solver.stepping != "fixed",
        fixed_step=fixed_step(scenario, best_going),
        spacing=across.spacing,
        corner_x=-across.padding[0] * across.spacing,
        corner_y=-up.padding[0] * up.spacing,
        extent_x=extent[0],
        extent_y=extent[1],
        border_x=BORDER_SHARE * extent[0],
        border_y=BORDER_SHARE * extent[1],
    )


def deploy(scenario: Scenario, ground: Ground, threads: int) -> tuple[Muster, Battle]:
    elevation, going = ground.elevation, ground.going
    real = np.float32 if scenario.solver.precision == "single" else np.float64
    (across, up), model = axes_of(scenario), scenario.model
    muster = Muster(scenario, ground)
    everyone, situation = muster.members, muster.situation
    forces = situation.forces
    units = [force for force in everyone if isinstance(force, Unit)]
    infantry = forces[: len(units)].view(np.recarray)
    constants = constants_of(scenario, float(going.max()))
    times, record_times = stops(scenario, constants.fixed_step)

    rows, columns, cells, centroids = zip(
        *(form_up(scenario, unit, real) for unit in units), strict=True
    )
    infantry.x, infantry.y = infantry.first_x, infantry.first_y = np.transpose(centroids)
    budgets = np.zeros(len(units), state.BUDGET)
    budgets["blocks"], budgets["scale"] = [len(row) for row in rows], 1.0
    row = np.concatenate(rows)
    order, row_lengths = np.argsort(row, kind="stable"), np.bincount(row, minlength=up.blocks)
    # The first fit trims the tails, and a ring that is longer than need be crowds the cache.
    longest_row = int(row_lengths.max() * (2 / 3 if scenario.solver.windows else 1))
    windows = empty_windows(len(row), longest_row, threads, real)
    windows.blocks["unit"][: len(row)] = np.repeat(range(len(units)), budgets["blocks"])[order]
    windows.blocks["column"][: len(row)] = np.concatenate(columns)[order]
    # As plain numbers, since NumPy copies records field by field.
    numbers = np.concatenate([each.view(real) for each in cells]).reshape(len(row), -1)
    windows.cells[0, : len(row)] = numbers[order].view(windows.cells.dtype)[:, 0]

    formations = np.zeros(len(units), state.formation_record(real))
    formations["side"] = infantry.side
    formations["x_by_column"] = formations["y_by_row"] = across.spacing
    budgets["close_combat"] = [
        model.close_combat if unit.close_combat is None else unit.close_combat for unit in units
    ]
    # The largest power of two that keeps every tally a whole number below 2⁵³.
    largest = infantry.strength / across.spacing**2 * max(*scenario.grid.extent, 1e3)
    formations["tally_scale"] = np.exp2(np.minimum(51 - np.ceil(np.log2(largest)), 80))
    budgets["men_per_tally"] = across.spacing**2 / formations["tally_scale"].astype(float)

    clock = np.zeros(1, state.CLOCK)
    clock["travel"] = clock["longest_substep"] = np.inf  # the first step fits the windows
    crowd = record(density=(real, WIDTH), threat=(real, (2, WIDTH)))
    fires = np.zeros(len(forces), state.FIRE)
    fires["crowd_x"] = np.where(forces["state"] == ABSENT, NOWHERE, forces["x"])
    fires["crowd_y"] = forces["y"]
    recorded = everyone if constants.guns_change else units
    return muster, Battle(
        constants=constants,
        clock=clock,
        times=times,
        record_times=np.append(record_times, np.inf),
        history=np.zeros((len(record_times) + 2, len(recorded)), state.ENTRY),
        situation=situation,
        fires=fires,
        budgets=budgets,
        formations=formations,
        elevation=np.array(elevation, float, order="C"),
        cover=lay_cover(scenario, ground.cover, real),
        ground=lay_ground(scenario, elevation, going, real),
        windows=windows,
        row_starts=np.append(0, np.cumsum(row_lengths)),
        strips=np.array([0] * threads + [up.blocks]),
        crowds=aligned_zeros((threads, across.blocks), crowd),
        tallies=aligned_zeros((threads, len(units)), state.tallies_record(real)),
        sums=np.zeros((situation.exposed, len(state.SUMS))),
        peaks=np.zeros((len(units), len(state.PEAKS))),
    )
