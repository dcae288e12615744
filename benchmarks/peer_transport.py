"""One peer carries one field over a grid. `peers.py` runs this, in the peers' own environment.

    python peer_transport.py PyMPDATA|PyClaw NX NY STEPS

Each peer has its cheapest fair task: one thread, a steady and uniform velocity, a fixed step,
periodic edges and no output.
"""

import json
import sys
import time
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version

import numpy as np

COURANT = (0.075, 0.025)  # cells a step: about 0.6 m/s, at 8 m and 1 s
SHAPE = (2.5, 7.5)  # a brigade's standard deviations, in cells
BACKGROUND = 0.01  # keeps out denormal numbers, which would slow a peer unfairly
REPEATS = 3

Advance = Callable[[int], np.ndarray]  # takes so many steps, and gives the field


def pympdata(field: np.ndarray) -> Advance:
    from PyMPDATA import Options, ScalarField, Solver, Stepper, VectorField
    from PyMPDATA.boundary_conditions import Periodic

    options = Options(n_iters=2, nonoscillatory=True)
    (nx, ny), edges = field.shape, (Periodic(), Periodic())
    courant = np.full((nx + 1, ny), COURANT[0]), np.full((nx, ny + 1), COURANT[1])
    solver = Solver(
        stepper=Stepper(options=options, grid=field.shape, n_threads=1),
        advectee=ScalarField(field, halo=options.n_halo, boundary_conditions=edges),
        advector=VectorField(courant, halo=options.n_halo, boundary_conditions=edges),
    )

    def advance(steps: int) -> np.ndarray:
        solver.advance(steps)
        return solver.advectee.get()

    return advance


def pyclaw(field: np.ndarray) -> Advance:
    from clawpack import pyclaw, riemann

    solver = pyclaw.ClawSolver2D(riemann.advection_2D)
    solver.limiters = pyclaw.limiters.tvd.vanleer
    solver.dimensional_split = True  # the faster of its two methods
    solver.all_bcs = pyclaw.BC.periodic
    solver.dt_variable, solver.dt_initial, solver.dt = False, 1.0, 1.0
    domain = pyclaw.Domain((0.0, 0.0), field.shape, field.shape)
    state = pyclaw.State(domain, solver.num_eqn)
    state.problem_data.update(u=COURANT[0], v=COURANT[1])
    state.q[0] = field
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)

    def advance(steps: int) -> np.ndarray:
        solver.evolve_to_time(solution, solution.t + steps)
        return solution.state.q[0]

    return advance


PEERS = {"PyMPDATA": ("pympdata", pympdata), "PyClaw": ("clawpack", pyclaw)}


def centroid(field: np.ndarray) -> np.ndarray:
    """In cells. As a mean of angles, it holds where the field wraps round the edges."""
    places = []
    for index, size in zip(np.indices(field.shape), field.shape, strict=True):
        turn = 2 * np.pi / size
        places.append(np.angle(np.sum((field - BACKGROUND) * np.exp(1j * turn * index))) / turn)
    return np.array(places)


def check_moved(before: np.ndarray, after: np.ndarray, steps: int) -> float:
    """How far the field went, in cells. Fail unless it went where it should, and all of it."""
    size, wanted = np.array(before.shape), steps * np.array(COURANT)
    miss = (centroid(after) - centroid(before) - wanted + size / 2) % size - size / 2
    kept = (after - BACKGROUND).sum() / (before - BACKGROUND).sum()
    if not (np.hypot(*miss) < 0.02 * np.hypot(*wanted) and abs(kept - 1) < 1e-3):
        sys.exit(f"The field should move {wanted} cells. It is off by {miss}, with {kept} kept.")
    return float(np.hypot(*(wanted + miss)))


def measure(peer: str, nx: int, ny: int, steps: int) -> dict[str, object] | None:
    package, set_up = PEERS[peer]
    try:
        release = version(package)
    except PackageNotFoundError:
        return None
    i, j = np.indices((nx, ny))
    deviations = ((i - nx / 4) / SHAPE[0]) ** 2 + ((j - ny / 2) / SHAPE[1]) ** 2
    field = BACKGROUND + np.exp(-0.5 * deviations)

    start = time.process_time()
    advance = set_up(field.copy())
    advance(1)
    compiling = time.process_time() - start
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        moved = advance(steps)
        seconds.append(time.process_time() - start)
    return {
        "version": release,
        "compiling": compiling,
        "step_seconds": min(seconds) / steps,  # its best
        "cells_moved": check_moved(field, moved, 1 + REPEATS * steps),
    }


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], *map(int, sys.argv[2:]))))
