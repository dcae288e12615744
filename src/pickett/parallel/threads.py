"""Work on several Numba threads, each with a strip of this rank's tile."""

import os
from typing import Any

import numba
import numpy as np

from pickett.compiled.kernels import kernel
from pickett.solver.state import Battle
from pickett.solver.sweep import sweep
from pickett.solver.windows import move_in


class Built:
    """A kernel as it is built for Python. Numba compiles a parallel loop's body in its own way,
    and would leave out all that an inner function calls."""

    def __init__(self, compiled: Any) -> None:
        self._numba_type_ = numba.types.Dispatcher(compiled)


built_sweep: Any = Built(sweep)
built_move_in: Any = Built(move_in)


@kernel(parallel=True)
def sweep_together(battle: Battle, first: bool) -> None:
    for index in numba.prange(len(battle.strips) - 1):
        thread: Any = numba.int64(index)  # unsigned, it would compile the sweep a second time
        built_sweep(battle, thread, first)


@kernel(parallel=True)
def move_in_together(battle: Battle, old: np.ndarray, new: np.ndarray) -> None:
    for index in numba.prange(len(battle.strips) - 1):
        thread: Any = numba.int64(index)
        built_move_in(battle, thread, old, new)


def use_threads(threads: int) -> None:
    """Numba starts no more threads than there are cores, and the strips then take turns."""
    # OpenMP's idle threads otherwise spin for milliseconds, which is ruinous on a busy machine.
    os.environ.setdefault("GOMP_SPINCOUNT", "10000")
    numba.set_num_threads(min(threads, numba.config.NUMBA_NUM_THREADS))  # type: ignore[attr-defined]
