"""Sixteen lanes seen as a block of 4 × 4 grid points, row by row from the south-west."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from pickett.compiled.lanes import WIDTH, intrinsic, shuffle

SIDE = 4
CELLS = [(lane % SIDE, lane // SIDE) for lane in range(WIDTH)]


def _constant(value: Callable[[int, int], float]) -> Any:
    @intrinsic
    def constant(typing: Any, like: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
            return ir.Constant(values[0].type, [float(value(*cell)) for cell in CELLS])

        return like(like), lower

    return constant


def _rearranged(source: Callable[[int, int], int]) -> Any:
    @intrinsic
    def rearranged(typing: Any, block: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
            return shuffle(builder, values[0], values[0], [source(*cell) for cell in CELLS])

        return block(block), lower

    return rearranged


def _stencil(axis: int) -> Any:
    def picks(offset: int) -> list[int]:
        """Each cell's neighbour, in the block itself or else in the one beside it."""
        lanes = []
        for lane, cell in enumerate(CELLS):
            outside, place = divmod(cell[axis] + offset, SIDE)
            lanes.append(lane + (place - cell[axis]) * SIDE**axis + abs(outside) * WIDTH)
        return lanes

    @intrinsic
    def stencil(typing: Any, before: Any, block: Any, after: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
            points = [
                shuffle(builder, values[1], values[0 if offset < 0 else 2], picks(offset))
                for offset in range(-2, 3)
            ]
            return context.make_tuple(builder, signature.return_type, points)

        return types.UniTuple(block, 5)(before, block, after), lower

    return stencil


# Each cell's place in the block, in the precision of the argument.
columns = _constant(lambda column, row: column)
rows = _constant(lambda column, row: row)

# One edge's values, copied across the block.
west_edge = _rearranged(lambda column, row: row * SIDE)
east_edge = _rearranged(lambda column, row: row * SIDE + SIDE - 1)
south_edge = _rearranged(lambda column, row: column)
north_edge = _rearranged(lambda column, row: WIDTH - SIDE + column)

# From three blocks in a line, the values at i - 2 … i + 2 for each cell i of the middle one.
along_x = _stencil(0)
along_y = _stencil(1)
