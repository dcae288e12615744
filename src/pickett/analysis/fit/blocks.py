"""Work on many rows, a block at a time, so that its memory does not grow with the study."""

from collections.abc import Callable

import numpy as np

# The last digits of a product depend on its size. A change here moves the proposals of every fit
# that has more particles than this, whose cases are then solved again.
MOST_ROWS = 4096


def in_blocks(function: Callable[..., np.ndarray], *arrays: np.ndarray) -> np.ndarray:
    """`function(*arrays)`, where each row of the result follows from the same row of each."""
    starts = range(0, len(arrays[0]), MOST_ROWS)
    return np.concatenate(
        [function(*(array[start : start + MOST_ROWS] for array in arrays)) for start in starts]
    )
