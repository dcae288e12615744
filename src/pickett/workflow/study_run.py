"""A study as the rules see it. Each part is worked out when a rule first asks for it."""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from pickett.ensemble.backlog import Backlog, find_backlog, numerics_notice
from pickett.ensemble.batch import Batch
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.updates import Update
from pickett.errors import explain
from pickett.results import layout
from pickett.study.load import Study, build_study
from pickett.study.sources import Sources, read_sources
from pickett.workflow.jobs import Demands
from pickett.workflow.settings import Settings, is_paper_study
from pickett.workflow.slurm import Limits

MOST_PACKED_BATCHES = 200  # each has a few files until the study ends


@contextmanager
def plain_errors() -> Iterator[None]:
    """Snakemake would wrap our message in a traceback."""
    try:
        yield
    except Exception as error:
        if (failure := explain(error)) is None:
            raise
        print(failure[0], file=sys.stderr)
        sys.exit(failure[1])


class StudyRun:
    """Only the process that `leads` has a backlog: a job on Slurm is told its batch by name."""

    def __init__(
        self,
        path: Path,
        cases: int | None,
        settings: Settings,
        leads: bool,
        limits_for: Callable[[Demands], Limits],
        runs: Mapping[str, "StudyRun"],
        home: Path | None = None,
    ) -> None:
        """`runs` will hold those of the studies that it needs, by name. `home` is its folder."""
        self.runs, self.home = runs, home
        self.path, self.cases, self.settings = path, cases, settings
        self.leads, self.limits_for = leads, limits_for
        self.results = settings.results / path.stem
        self.packed = not settings.case_files

    @cached_property
    def sources(self) -> Sources:
        with plain_errors():
            return read_sources(self.path, self.cases, home=self.home)

    @cached_property
    def study(self) -> Study:
        with plain_errors():
            return build_study(self.sources)

    @property
    def needs(self) -> list["StudyRun"]:
        return [self.runs[other.path.stem] for other in self.sources.needs]

    @cached_property
    def demands(self) -> Demands:
        return Demands(self.study, self.settings)

    @cached_property
    def limits(self) -> Limits:
        """The cluster's, which matter only where there is something to submit."""
        with plain_errors():
            return self.limits_for(self.demands) if self.backlog.pending else Limits()

    @cached_property
    def snapshot(self) -> Snapshot:
        with plain_errors():
            return Snapshot.take(
                self.sources,
                self.results,
                study=self.study,
                packed=self.packed,
                retry_failed=self.settings.retry_failed,
                paper=is_paper_study(self.path),
            )

    @cached_property
    def backlog(self) -> Backlog:
        if not self.leads:
            waves = [range(0) for _ in self.study.waves]
            return Backlog(Update(self.results / layout.WORK / "0-0"), waves, [])
        with plain_errors():
            backlog = find_backlog(
                self.snapshot, any(not it.backlog.published for it in self.needs)
            )
        for warning in self.study.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        if notice := numerics_notice(backlog):
            print(notice, file=sys.stderr)
        return backlog

    @property
    def is_planned(self) -> bool:
        """Whether any rule has asked for its backlog."""
        return "backlog" in vars(self)

    @property
    def receipt(self) -> Path:
        """Exists once the study's tables are those of its files."""
        return self.backlog.update.receipt

    def batches(self, wave: int, side_by_side: int) -> list[Batch]:
        most = self.settings.cases_per_job
        if self.packed:
            most = max(most, math.ceil(len(self.backlog.pending) / MOST_PACKED_BATCHES))
        most = min(most, self.demands.most_cases(self.limits))
        folder = self.backlog.update.queue(wave).path.parent
        return [Batch(folder, name) for name in self.backlog.batches(wave, most, side_by_side)]

    def sizes(self, side_by_side: int) -> dict[Batch, int]:
        """The number of cases that each batch of each wave has to solve."""
        waves = (self.batches(wave, side_by_side) for wave in range(len(self.backlog.waves)))
        return {batch: self.backlog.size(batch.name) for batches in waves for batch in batches}

    def files_of(self, wave: int, side_by_side: int) -> list[Path]:
        """Those that exist once a wave is solved."""
        if not self.leads:
            return []
        receipts = (batch.receipt for batch in self.batches(wave, side_by_side))
        return [self.backlog.update.queue(wave).path, *receipts]
