"""Solving scenarios on this machine's cores, with no study file and no Snakemake."""

import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pyarrow as pa

from pickett import numerics
from pickett.ensemble.backlog import even_batches
from pickett.ensemble.batch import Batch, batch_range, solve_batch
from pickett.ensemble.progress import Estimate, Progress
from pickett.ensemble.queue import Header, Queue, Task
from pickett.results.judging import load_for_judging, outcome_row, outcomes_table
from pickett.results.layout import WORK
from pickett.results.measures import Resolved
from pickett.results.store import Store
from pickett.scenario.schema import Scenario
from pickett.scenario.victory import Victory
from pickett.study.cost import case_seconds
from pickett.study.pace import slowness

QUIET_SECONDS = 10.0  # work that should end sooner shows no progress


def evaluated(
    scenarios: Iterable[Scenario],
    measures: Resolved,
    victory: Victory,
    results: Path,
    cores: int | None,
) -> pa.Table:
    """A row of outcomes for each scenario. The first is case 1."""
    sides = []

    def noting_sides() -> Iterator[Scenario]:
        for scenario in scenarios:
            sides.append(scenario.sides.model_dump())
            yield scenario

    keys, store = solve_missing(noting_sides(), results, cores), Store(results)
    rows = [
        outcome_row(
            index + 1, load_for_judging(store, key, measures), sides[index], victory, measures
        )
        for index, key in enumerate(keys)
    ]
    return outcomes_table(rows, measures)


def solve_missing(scenarios: Iterable[Scenario], results: Path, cores: int | None) -> list[str]:
    """Solve those that the folder's store lacks, and give every scenario's key in it."""
    store, keys, seconds = Store(results), [], 0.0
    pending: set[str] = set()

    def tasks() -> Iterator[Task]:
        nonlocal seconds
        for number, scenario in enumerate(scenarios, 1):
            keys.append((task := Task.of(scenario, results, None, number)).key)
            if task.key not in pending and not store.has(task.key):
                pending.add(task.key)
                seconds += case_seconds(scenario)
                yield task

    (results / WORK).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="evaluate-", dir=results / WORK) as scratch:
        work = results / WORK / Path(scratch).name / "0"
        Queue(work).write(tasks(), Header(0, numerics.NUMERICS_VERSION, packed=True, staged=True))
        cores = cores or len(os.sched_getaffinity(0))
        names = even_batches(range(len(pending)), max(len(pending), 1), cores)
        sizes = {Batch(work, name): len(batch_range(name)) for name in names}
        estimate = Estimate(0.0, seconds and slowness() * seconds / cores, 0.0)
        progress = Progress(sizes, len(keys), estimate, partial(print, file=sys.stderr))
        if estimate.cases > QUIET_SECONDS:
            progress.start()
        try:
            with ThreadPoolExecutor(cores) as pool:
                list(pool.map(solve_batch, sizes))
        finally:
            progress.stop()
    return keys
