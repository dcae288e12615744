"""Fitting each unit's window to where its men are."""

import numpy as np

from pickett.compiled.blocks import CELLS, SIDE
from pickett.compiled.kernels import Record, formula, kernel
from pickett.compiled.lanes import WIDTH, bits, filled, load, store
from pickett.solver.edges import places_beyond
from pickett.solver.state import MISSING, NEEDS_ROOM, Battle, blocks_in

# In a window of more blocks, `occupied_share` falls in step, so that finer grids converge.
COARSE_BLOCKS = 150
# Windows reach at least this many cells past those that hold men, as the stencil does.
MARGIN = 2


def _near(place: int, direction: int) -> bool:
    return direction == 0 or (place < MARGIN if direction < 0 else place >= SIDE - MARGIN)


# For each of the nine blocks around and at a block, the cells whose men call for it.
CALLERS = np.array(
    [
        [
            sum(
                1 << lane for lane, (i, j) in enumerate(CELLS) if _near(i, east) and _near(j, north)
            )
            for east in (-1, 0, 1)
        ]
        for north in (-1, 0, 1)
    ],
    np.uint16,
)
WEST, EAST, SOUTH, NORTH, ORIGIN, PITCH, BLOCKS = BOX = range(7)


@formula
def share_of_mean_density(battle: Battle, unit: int, share: float) -> float:
    area = max(battle.budgets[unit].blocks, 1) * WIDTH * battle.constants.spacing**2
    return share * battle.situation.forces[unit].strength / area


@kernel()
def find_men(battle: Battle) -> None:
    """Note which cells hold men, in this rank's rows."""
    windows, starts = battle.windows, battle.row_starts
    cells = windows.cells[battle.clock[0].current]
    for unit, formation in enumerate(battle.formations):
        blocks = max(battle.budgets[unit].blocks, COARSE_BLOCKS)
        share = battle.constants.occupied_share * COARSE_BLOCKS / blocks
        formation.occupied = formation.dense = share_of_mean_density(battle, unit, share)
    for number in range(starts[battle.strips[0]], starts[battle.strips[-1]]):
        least = battle.formations[windows.blocks[number].unit].occupied
        windows.occupancy[number] = bits(
            load(cells[number].density) > (least if battle.constants.windows else -1.0)
        )


@formula
def bound_windows(battle: Battle, boxes: np.ndarray) -> int:
    """Lay a box round each window, two blocks wider, in one flat chart. Give the chart's size."""
    for box in boxes:
        box[WEST], box[SOUTH] = battle.ground.shape[1], battle.ground.shape[0]
        box[EAST] = box[NORTH] = box[BLOCKS] = 0
    for row in range(len(battle.ground)):
        for number in blocks_in(battle, row):
            block = battle.windows.blocks[number]
            box = boxes[np.uint32(block.unit)]
            box[WEST], box[EAST] = min(box[WEST], block.column), max(box[EAST], block.column)
            box[SOUTH], box[NORTH] = min(box[SOUTH], row), row
    size = 0
    for box in boxes:
        box[PITCH] = max(box[EAST] - box[WEST], 0) + 5
        box[ORIGIN] = size - (box[SOUTH] - 2) * box[PITCH] - (box[WEST] - 2)
        size += box[PITCH] * (max(box[NORTH] - box[SOUTH], 0) + 5)
    return size


@formula
def charted(box: np.ndarray, column: int, row: int) -> int:
    return box[ORIGIN] + row * box[PITCH] + column


@formula
def chart_present(battle: Battle, boxes: np.ndarray, old: np.ndarray, men: np.ndarray) -> None:
    """Chart the present blocks' numbers in `old`, and their occupancy in `men`."""
    for row in range(len(battle.ground)):
        for number in blocks_in(battle, row):
            block = battle.windows.blocks[number]
            here = np.uint64(charted(boxes[np.uint32(block.unit)], block.column, row))
            old[here], men[here] = number, battle.windows.occupancy[number]


@formula
def chart_calls(boxes: np.ndarray, men: np.ndarray, calls: np.ndarray) -> None:
    """Chart, for each block, the cells in and around it whose men call for it."""
    for box in boxes:
        first = charted(box, box[WEST] - 1, box[SOUTH] - 1)
        size = charted(box, box[EAST] + 2, box[NORTH] + 1) - first
        for north in range(-1, 2):  # a pass for each row of callers, which LLVM can vectorise
            here, there = calls[first:], men[first - north * box[PITCH] - 1 :]
            west, middle, east = CALLERS[north + 1]
            for at in range(size):
                here[at] |= there[at] & east | there[at + 1] & middle | there[at + 2] & west


@formula
def columns_near(battle: Battle, box: np.ndarray, row: int) -> range:
    """The columns of the map in which a window may have blocks in this row, once fitted."""
    near = box[SOUTH] - 1 <= row <= box[NORTH] + 1
    return range(max(box[WEST] - 1, 0), min(box[EAST] + 2, battle.ground.shape[1]) if near else 0)


@formula
def number_blocks(
    battle: Battle, boxes: np.ndarray, calls: np.ndarray, new: np.ndarray, starts: np.ndarray
) -> None:
    """Number the blocks that are called for by row, then unit, then column."""
    count = starts[0] = 0
    for row in range(len(battle.ground)):
        for box in boxes:
            start, before = charted(box, 0, row), count
            for column in columns_near(battle, box, row):
                wanted = calls[np.uint64(start + column)] != 0
                new[np.uint64(start + column)] = count if wanted else MISSING
                count += wanted
            box[BLOCKS] += count - before
        starts[row + 1] = count


@formula
def open_block(
    fresh: Record, cells: np.ndarray, old: np.ndarray, here: int, pitch: int, formation: Record
) -> None:
    """Give an empty block the mean ξ that old blocks beside it, or else at its corners, imply."""
    place_x = place_y = filled(load(fresh.density), 0.0)
    store(fresh.density, place_x)
    count = 0
    for steps in range(1, 3):
        for north in range(-1, 2):
            for east in range(-1, 2):
                source = old[here - north * pitch - east]
                if abs(north) + abs(east) == steps and source != MISSING:
                    more_x, more_y = places_beyond(cells[source], east, north, formation)
                    place_x, place_y, count = place_x + more_x, place_y + more_y, count + 1
        if count:
            break
    store(fresh.place_x, place_x / count)
    store(fresh.place_y, place_y / count)


@kernel(allocates=True)
def fit_windows(battle: Battle) -> tuple[np.ndarray, np.ndarray]:
    """Drop the blocks that men have left, and number those that they are in or nearing.

    Gives the charts of their old numbers and their new, for `move_in`, which must follow. The few
    men in dropped blocks are put back when the next substep is settled.
    """
    clock, boxes = battle.clock[0], battle.boxes
    size = bound_windows(battle, boxes)
    old, new = np.full(size, MISSING, np.int32), np.full(size, MISSING, np.int32)
    starts = np.full(len(battle.row_starts), MISSING, np.int32)
    men, calls = np.zeros(size, np.uint16), np.zeros(size, np.uint16)
    chart_present(battle, boxes, old, men)
    chart_calls(boxes, men, calls)
    number_blocks(battle, boxes, calls, new, starts)

    clock.blocks_wanted, clock.row_wanted = starts[-1], 0
    for row in range(len(battle.ground)):
        clock.row_wanted = max(clock.row_wanted, starts[row + 1] - starts[row])
    if starts[-1] > len(battle.windows.blocks) or 3 * clock.row_wanted > len(
        battle.windows.flows[0]
    ):
        clock.status = NEEDS_ROOM
        return old, new
    for unit, budget in enumerate(battle.budgets):
        budget.blocks = boxes[unit, BLOCKS]
    for row, start in enumerate(starts):
        battle.row_starts[row] = start
    clock.current, clock.travel = 1 - clock.current, 0.0
    return old, new


@kernel()
def move_in(battle: Battle, thread: int, old: np.ndarray, new: np.ndarray) -> None:
    """Link the blocks as they are now numbered, and fill those in one thread's rows.

    The first and the last thread also link the other ranks' blocks.
    """
    clock, blocks, strips = battle.clock[0], battle.windows.blocks, battle.strips
    if clock.status == NEEDS_ROOM:
        return
    cells, before = battle.windows.cells[clock.current], battle.windows.cells[1 - clock.current]
    end = strips[thread + 1] if thread + 2 < len(strips) else len(battle.ground)
    for row in range(strips[thread] if thread else 0, end):
        ours = strips[0] <= row < strips[-1]
        for unit, box in enumerate(battle.boxes):
            start, pitch = charted(box, 0, row), box[PITCH]
            for column in columns_near(battle, box, row):
                here = start + column
                number, was = new[np.uint64(here)], old[np.uint64(here)]
                if number == MISSING:
                    continue
                block, fresh = blocks[np.uint32(number)], cells[np.uint32(number)]
                block.unit, block.column = unit, column
                block.west, block.east = new[np.uint64(here - 1)], new[np.uint64(here + 1)]
                block.south = new[np.uint64(here - pitch)]
                block.north = new[np.uint64(here + pitch)]
                if ours and was == MISSING:
                    open_block(fresh, before, old, here, pitch, battle.formations[unit])
                elif ours:
                    kept = before[np.uint32(was)]
                    store(fresh.density, load(kept.density))
                    store(fresh.place_x, load(kept.place_x))
                    store(fresh.place_y, load(kept.place_y))
