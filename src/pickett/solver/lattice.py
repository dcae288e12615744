"""Between the map's grid points and the solver's blocks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.compiled.lanes import WIDTH
from pickett.scenario.schema import Scenario
from pickett.solver.state import Battle

OVERHANG = 2  # points past each edge of the map, at the least, for the stencil


@dataclass(frozen=True)
class Axis:
    """One axis of the grid, padded evenly at both ends to a whole number of blocks."""

    points: int
    spacing: float

    @property
    def blocks(self) -> int:
        return -(-(self.points + 2 * OVERHANG) // SIDE)

    @property
    def padding(self) -> tuple[int, int]:
        spare = self.blocks * SIDE - self.points
        return spare // 2, spare - spare // 2

    def covering(self, centre: float, radius: float) -> range:
        """The blocks that lie within `radius` of `centre`."""
        first, last = (
            int((edge / self.spacing + self.padding[0]) // SIDE)
            for edge in (centre - radius, centre + radius)
        )
        return range(max(first, 0), min(last + 1, self.blocks))

    def indices(self, blocks: range) -> np.ndarray:
        """The grid indices of the blocks' points. Those of the padding are off the map."""
        return np.arange(blocks.start * SIDE, blocks.stop * SIDE) - self.padding[0]

    def on_map(self, indices: np.ndarray) -> np.ndarray:
        return (indices >= 0) & (indices < self.points)


def axes_of(scenario: Scenario) -> tuple[Axis, Axis]:
    grid = scenario.grid
    return Axis(grid.nx, grid.spacing), Axis(grid.ny, grid.spacing)


def to_blocks(field: np.ndarray) -> np.ndarray:
    """From [j, i] to [row, column, lane]."""
    rows, columns = field.shape[0] // SIDE, field.shape[1] // SIDE
    return field.reshape(rows, SIDE, columns, SIDE).swapaxes(1, 2).reshape(rows, columns, WIDTH)


def from_blocks(blocks: np.ndarray) -> np.ndarray:
    rows, columns, _ = blocks.shape
    return blocks.reshape(rows, columns, SIDE, SIDE).swapaxes(1, 2).reshape(rows * SIDE, -1)


def aligned_zeros(shape: tuple[int, ...], dtype: np.dtype | type) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


def unit_densities(
    battle: Battle, across: Axis, up: Axis
) -> Iterator[tuple[int, slice, slice, np.ndarray]]:
    """Each unit's number, the grid's rows and columns around its window, and its density there."""
    used = battle.row_starts[-1]
    blocks = battle.windows.blocks[:used]
    density = battle.windows.cells[battle.clock[0]["current"], :used]["density"]
    block_rows = np.repeat(np.arange(up.blocks), np.diff(battle.row_starts))
    for unit in np.unique(blocks["unit"]):
        own = blocks["unit"] == unit
        row, column = block_rows[own], blocks["column"][own]
        box = np.zeros((np.ptp(row) + 1, np.ptp(column) + 1, WIDTH))
        box[row - row.min(), column - column.min()] = density[own] * battle.budgets[unit]["scale"]
        j = up.indices(range(row.min(), row.max() + 1))
        i = across.indices(range(column.min(), column.max() + 1))
        field = from_blocks(box)[np.ix_(up.on_map(j), across.on_map(i))]
        j, i = j[up.on_map(j)], i[across.on_map(i)]
        if field.size:
            yield int(unit), slice(j[0], j[-1] + 1), slice(i[0], i[-1] + 1), field
