"""Where Pickett overrules Snakemake: on which files are current, and on who may write them.

Snakemake has no hook between building its graph and running it, so this uses its internals. A
rule with the param `made_from` derives files, and is held to `currency.py`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import Any

from pickett.ensemble.snapshot import SNAPSHOT
from pickett.workflow.currency import Derivation
from pickett.workflow.locks import NoLocks, holding_files, holding_folder
from pickett.workflow.study_run import StudyRun, plain_errors
from pickett.workflow.warm import WarmProcesses


class Oversight:
    def __init__(
        self, workflow: Any, root: Path, runs: Mapping[str, StudyRun], warm: WarmProcesses | None
    ) -> None:
        """`root` is the folder of all results. Nothing is written until a job is about to run."""
        self.workflow, self.root, self.runs, self.warm = workflow, root, runs, warm
        self.derivations: dict[Any, Derivation] = {}
        self._build_graph, workflow._build_dag = workflow._build_dag, self.build_graph

    def build_graph(self) -> None:
        self._build_graph()
        dag, persistence = self.workflow.dag, self.workflow.persistence
        made = {file for job in dag.jobs for file in job.output}
        for job in dag.jobs:
            if "made_from" in job.params.keys() and (folder := self.folder_of(job.output[0])):  # noqa: SIM118
                self.derivations[job] = Derivation(
                    folder,
                    inputs=[Path(file) for file in job.input if not file.is_ancient],
                    meaning=job.params.made_from,
                    outputs=list(map(Path, job.output)),
                    originals=[Path(file) for file in job.input if file not in made],
                )
        stale = [
            str(each.outputs[0]) for each in self.derivations.values() if not each.is_current()
        ]
        stale += [str(run.receipt) for run in self.planned() if not run.backlog.published]
        if stale:
            dag.forcefiles.update(stale)
            self.workflow.async_run(dag.update_needrun())
        if self.workflow.executor_plugin and not self.workflow.dryrun:
            own_lock = persistence.lock
            persistence.lock = lambda: self.writing(own_lock)

    def planned(self) -> list[StudyRun]:
        return [run for run in self.runs.values() if run.is_planned]

    def folder_of(self, file: str) -> Path | None:
        """The folder in `root` that holds a file, if any does."""
        parts = (
            Path(file).relative_to(self.root).parts if Path(file).is_relative_to(self.root) else ()
        )
        return self.root / parts[0] if len(parts) > 1 else None

    @contextmanager
    def writing(self, own_lock: Callable[[], AbstractContextManager[None]]) -> Iterator[None]:
        """In place of Snakemake's lock, which goes by spelling and outlives a killed run."""
        dag = self.workflow.dag
        running = set(dag.needrun_jobs())
        outputs = [file for job in running for file in job.output]
        written = {self.folder_of(file) for file in outputs}
        read = {self.folder_of(file) for job in dag.jobs for file in job.output}
        updated = [run for run in self.planned() if str(run.receipt) in outputs]
        if self.warm:
            shells = {
                job.rule.shellcmd or ""
                for job in running
                if job.is_local or self.workflow.local_exec
            }
            self.warm.expect(shells, [run.study.kind for run in updated])
        with ExitStack() as held:
            with plain_errors():
                try:
                    for folder in sorted(filter(None, read)):
                        held.enter_context(holding_folder(folder, folder in written))
                    others = (Path(file) for file in outputs if not self.folder_of(file))
                    held.enter_context(holding_files(others))
                except NoLocks:
                    held.enter_context(own_lock())
                for run in updated:
                    run.snapshot.write(folder := run.backlog.update.folder)
                    held.callback((folder / SNAPSHOT).unlink, missing_ok=True)
                for job in running & self.derivations.keys():
                    self.derivations[job].forget()
            try:
                yield
            finally:
                for job in running & self.derivations.keys():
                    if dag.finished(job) and not self.workflow.touch:
                        self.derivations[job].record()
