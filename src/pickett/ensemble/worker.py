"""Solving a batch's cases one after another, in one process or in one world of MPI ranks."""

import faulthandler
from collections.abc import Iterator
from contextlib import contextmanager

from pickett.ensemble.batch import Batch, load_case, record_failure
from pickett.ensemble.launch import join_launch
from pickett.ensemble.queue import Task
from pickett.errors import ChangedError, InputError, PickettError, SolverError
from pickett.parallel.world import World
from pickett.results.containers import Solved
from pickett.results.outcomes import finished_record
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import pinning


def solve_cases(batch: Batch) -> None:
    from pickett.battle.solve import compile_solver

    world = join_launch(batch.ranks, batch.threads)
    with world.guard(), pinning(batch.header.pins or {}):
        for task in world.broadcast(batch.unsolved() if world.rank == 0 else []):
            scenario = load_case(batch, task)
            # Trouble in compiling is no case's fault.
            compile_solver(batch.threads, world.size, scenario.solver.precision)
            solve_case(batch, task, scenario, world)


def solve_case(batch: Batch, task: Task, scenario: Scenario, world: World) -> None:
    from pickett.battle.solve import solve

    try:
        with crashes_traced(batch, world):
            result = solve(scenario, threads=batch.threads, world=world)
    except Exception as error:
        if not is_cases_fault(error, world):
            raise
        alone = world.size > 1 and not isinstance(error, SolverError)
        if alone or world.rank == 0:
            plain = isinstance(error, PickettError)
            reason = str(error) if plain else f"{type(error).__name__}: {error}"
            record_failure(batch, task, scenario, reason)
        if alone:
            raise  # the other ranks are waiting for this one, so all must end
        return
    if world.rank == 0:
        record = finished_record(scenario, result.summary)
        batch.save(task, Solved(record, result.history, result.batteries))


@contextmanager
def crashes_traced(batch: Batch, world: World) -> Iterator[None]:
    with batch.trace.open("a") as trace:
        faulthandler.enable(trace)
        try:
            yield
        finally:
            faulthandler.disable()
            if world.rank == 0:
                batch.trace.unlink(missing_ok=True)


def is_cases_fault(error: Exception, world: World) -> bool:
    """A full disk, too little memory, a lost rank or too many ranks says nothing of the case."""
    return not (
        isinstance(error, OSError | MemoryError | ImportError | ChangedError)
        or type(error).__module__.startswith("mpi4py")
        or (isinstance(error, InputError) and world.size > 1)
    )
