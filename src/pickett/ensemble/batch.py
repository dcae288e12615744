"""Seeing a batch through, in a process apart from the one that solves, which a case may kill."""

import json
import signal
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pickett import numerics
from pickett.battle.provenance import provenance
from pickett.ensemble.launch import Launch
from pickett.ensemble.queue import PUBLISHED, Header, Queue, Task
from pickett.errors import PickettError
from pickett.files.atomic import write_text
from pickett.results.containers import CaseFile, Journal, Solved
from pickett.results.outcomes import failed_record
from pickett.results.store import Store
from pickett.scenario.load import scenario_from_data
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import ground_hash, pinning


def batch_range(name: str) -> range:
    """The serial numbers that the batch `FIRST-LAST` covers."""
    first, last = map(int, name.split("-"))
    return range(first, last + 1)


@dataclass(frozen=True)
class Batch:
    """A run of a queue's tasks, which one job solves."""

    work: Path  # the queue's folder
    name: str
    ranks: int = 1
    threads: int = 1

    @classmethod
    def all_in(cls, work: Path) -> list["Batch"]:
        """Those that were begun."""
        return [cls(work, counter.stem) for counter in sorted(work.glob("*.count"))]

    @property
    def receipt(self) -> Path:
        """Written once every case has a result."""
        return self.work / f"{self.name}.done"

    @property
    def counter(self) -> Path:
        """Grows by a byte for each case solved, which shows progress wherever the job runs."""
        return self.work / f"{self.name}.count"

    @property
    def trace(self) -> Path:
        """Exists while the worker is inside a battle. A rank that crashes writes its stack here."""
        return self.work / f"{self.name}.trace"

    @property
    def log(self) -> Path:
        return self.work / f"{self.name}.log"

    @property
    def is_published(self) -> bool:
        return (self.work.parent / PUBLISHED).exists()

    @cached_property
    def header(self) -> Header:
        return Queue(self.work).header()

    @cached_property
    def journals(self) -> dict[Path, Journal]:
        """Those that this process appends to, by variant's folder."""
        return {}

    @property
    def journal_name(self) -> str:
        return f"{self.work.parent.name}-{self.work.name}-{self.name}"

    def destination(self, task: Task) -> Path:
        """The folder for a result that has a file of its own."""
        store = Store(task.folder)
        return store.spare if self.header.staged else store.in_use

    def unsolved(self) -> list[Task]:
        """Looks only at what this batch writes, so that its cost does not grow with the study."""
        tasks = [task for task in Queue(self.work).tasks(batch_range(self.name)) if task.is_pending]
        if not self.header.packed:
            files = (CaseFile(self.destination(t) / CaseFile.name(t.number, t.key)) for t in tasks)
            return [task for task, file in zip(tasks, files, strict=True) if not file.is_sound]
        solved = {
            (folder, key)
            for folder in {task.folder for task in tasks}
            for journal in Store(folder).journals(self.journal_name)
            for key in journal.keys
        }
        return [task for task in tasks if (task.folder, task.key) not in solved]

    def save(self, task: Task, solved: Solved) -> None:
        if not self.header.packed:
            CaseFile.write(self.destination(task), task.number, task.key, solved)
        else:
            if task.folder not in self.journals:
                self.journals[task.folder] = Store(task.folder).new_journal(self.journal_name)
            self.journals[task.folder].append(task.key, solved)
        with self.counter.open("ab") as counter:
            counter.write(b".")


def solve_batch(batch: Batch, launcher: str = "") -> None:
    """Start workers until every case has a result.

    A worker that dies is replaced, and the new one begins with the case that was under way. Only
    if a worker crashes in its very first battle is that case recorded as failed.
    """
    batch.counter.touch()
    # Snakemake runs a published update's batches again if it is forced to reduce again.
    unsolved = [] if batch.is_published else batch.unsolved()
    while unsolved:
        task, status = unsolved[0], run_worker(batch, launcher)
        if task not in (unsolved := batch.unsolved()):
            continue
        if (reason := crash_reason(batch, status)) is None:
            raise PickettError(
                f"{task.file}: the solver {ending(status)} before this case was done."
            )
        with pinning(batch.header.pins or {}):
            record_failure(batch, task, load_case(batch, task), reason)
        unsolved.remove(task)
    write_text(batch.receipt, "")


def run_worker(batch: Batch, launcher: str) -> int:
    batch.trace.unlink(missing_ok=True)
    launch = Launch(launcher, batch.ranks, batch.threads)
    return launch.run(["solve-cases", batch.work, batch.name], batch.work / f"{batch.name}.joined")


def crash_reason(batch: Batch, status: int) -> str | None:
    """Why the battle ended its own process. None if something else did, or may have done.

    A launcher's exit status cannot tell: it kills the other ranks, and may report that instead.
    """
    if not batch.trace.exists():
        return None
    if trace := batch.trace.read_text(errors="replace").strip():
        print(trace, file=sys.stderr)
        return trace.splitlines()[0].replace("Fatal Python error", "The solver crashed")
    return f"The solver {ending(status)}." if batch.ranks == 1 and status >= 0 else None


def ending(status: int) -> str:
    if status < 0:
        return f"died of signal {-status} ({signal.strsignal(-status)})"
    return f"ended with exit status {status}"


def load_case(batch: Batch, task: Task) -> Scenario:
    """Under the pins of the batch's header."""
    scenario = scenario_from_data(json.loads(task.scenario), task.file)
    if (ground_hash(scenario), numerics.NUMERICS_VERSION) != (task.ground, batch.header.numerics):
        raise PickettError(
            f"{task.file}: its ground or Pickett itself changed while the study ran."
            " Run the same command again."
        )
    return scenario


def record_failure(batch: Batch, task: Task, scenario: Scenario, reason: str) -> None:
    made_by = provenance(scenario, batch.ranks, batch.threads)
    batch.save(task, Solved(failed_record(scenario, reason) | made_by))
    print(f"{task.file} failed: {reason}", file=sys.stderr)
