"""From a scenario and its ground to a battle at time zero."""

import math
from dataclasses import asdict, fields, replace

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.compiled.lanes import WIDTH
from pickett.model.forces import guns_change
from pickett.model.muster import Muster
from pickett.model.situation import ABSENT, record
from pickett.scenario.schema import BORDER_SHARE, Scenario, Unit
from pickett.solver import state
from pickett.solver.guns import NOWHERE
from pickett.solver.lattice import aligned_zeros, axes_of, to_blocks
from pickett.solver.laying import lay_ground
from pickett.solver.schedule import fixed_step, longest_step, stops
from pickett.solver.state import Battle, Constants, Windows
from pickett.solver.steppings import STEPPINGS
from pickett.solver.windows import BOX
from pickett.terrain.ground import Ground

TAIL = 6.0  # standard deviations of a first formation that are laid down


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
    real = np.float32 if scenario.solver.precision == "single" else np.float64
    (across, up), model = axes_of(scenario), scenario.model
    muster = Muster(scenario, ground)
    everyone, situation = muster.members, muster.situation
    forces = situation.forces
    units = [force for force in everyone if isinstance(force, Unit)]
    infantry = forces[: len(units)].view(np.recarray)
    constants = constants_of(scenario, float(ground.going.max()))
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
    blocks, cover = lay_ground(scenario, ground, real)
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
        elevation=np.ascontiguousarray(ground.elevation, float),
        cover=cover,
        ground=blocks,
        windows=windows,
        boxes=np.zeros((len(units), len(BOX)), np.int64),
        row_starts=np.append(0, np.cumsum(row_lengths)),
        strips=np.array([0] * threads + [up.blocks]),
        crowds=aligned_zeros((threads, across.blocks), crowd),
        tallies=aligned_zeros((threads, len(units)), state.tallies_record(real)),
        sums=np.zeros((situation.exposed, len(state.SUMS))),
        peaks=np.zeros((len(units), len(state.PEAKS))),
    )
