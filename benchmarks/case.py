"""The time and memory of the ensemble's cases on one core, beside the releases'.

Each way of solving has a process of its own. They take turns case by case, so that a slow spell
of the machine falls on all alike.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from harness import (
    FIRST_RELEASE,
    RELEASE,
    ROOT,
    STUDY,
    Findings,
    command_line,
    megabytes,
    publish,
    sized,
    table,
    unpack_source,
    with_source,
)
from pydantic import BaseModel

from pickett.files.yaml_writer import yaml_text
from pickett.results.released import KEYS
from pickett.scenario.schema import Scenario
from pickett.study.load import load_study

WORKER = [sys.executable, str(Path(__file__).with_name("case_worker.py"))]


def as_released(value: Any) -> Any:
    """A scenario's data, with only the keys that the first release knows."""
    if isinstance(value, BaseModel):
        value = {key: getattr(value, key) for key in KEYS[type(value).__name__].split()}
    if isinstance(value, dict):
        return {key: as_released(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [as_released(item) for item in value]
    return str(value) if isinstance(value, Path) else value


def stepped(stepping: str, **model: str) -> Callable[[Scenario], dict[str, Any]]:
    def data_of(scenario: Scenario) -> dict[str, Any]:
        data = as_released(scenario)  # so it keeps its own rates, and fights as hard
        data["solver"]["stepping"] = stepping
        data["model"] |= {"rally": True, **model} if model else {}
        return data

    return data_of


class Way(NamedTuple):
    commit: str | None
    data_of: Callable[[Scenario], dict[str, Any]]
    beside: str | None = None  # the way that it is compared with


WAYS = {
    FIRST_RELEASE: Way(FIRST_RELEASE, as_released),
    "`fixed`": Way(None, stepped("fixed"), FIRST_RELEASE),
    RELEASE: Way(RELEASE, stepped("adaptive")),
    "`adaptive`": Way(None, stepped("adaptive"), RELEASE),
    "`lean`": Way(None, stepped("lean"), RELEASE),
    "`lean`, with `rules: extended`": Way(None, stepped("lean", rules="extended"), "`lean`"),
}


def seconds_for(worker: subprocess.Popen[str], file: Path) -> float:
    assert worker.stdin and worker.stdout
    print(file, file=worker.stdin, flush=True)
    return float(worker.stdout.readline() or sys.exit(f"{file.name} could not be solved."))


def start_worker(first_case: Path, source: Path) -> subprocess.Popen[str]:
    options: Any = {"env": with_source(source), "text": True, "stdout": subprocess.PIPE}
    # Compiling and building the ground take memory, so another process does them.
    subprocess.run(WORKER, input=str(first_case), check=True, **options)
    return subprocess.Popen(WORKER, stdin=subprocess.PIPE, **options)


def measure(cases: int, repeats: int, releases: bool) -> Findings:
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        folder, files, workers = Path(scratch), {}, {}
        sources: dict[str | None, Path] = {None: ROOT}
        for commit in (FIRST_RELEASE, RELEASE):
            if releases and unpack_source(commit, folder / commit):
                sources[commit] = folder / commit
        study = load_study(sources.get(RELEASE, ROOT) / STUDY.relative_to(ROOT))
        ways = {name: way for name, way in WAYS.items() if way.commit in sources}
        for number, (name, way) in enumerate(ways.items()):
            files[name] = [folder / f"{number}-{case}.yaml" for case in range(cases + 1)]
            for case, file in enumerate(files[name]):
                file.write_text(yaml_text(way.data_of(study.case(case))))
            workers[name] = stack.enter_context(start_worker(files[name][0], sources[way.commit]))
        turns = [
            [
                [seconds_for(workers[name], files[name][case]) for name in ways]
                for _ in range(repeats)
            ]
            for case in range(cases + 1)
        ]
        peaks = {name: megabytes(worker.pid) for name, worker in workers.items()}
    # Case 0 loads the kernels. Of a case's repeats, the quickest was the least disturbed.
    times = dict(zip(ways, np.min(turns[1:], axis=1).mean(axis=0), strict=True))
    rows = [
        (
            f"release {name}" if way.commit else name,
            f"{times[name]:.3f}",
            f"{times[way.beside] / times[name]:.2f} times that of {way.beside}"
            if way.beside in times
            else "",
            f"{peaks[name]:.0f} MB",
        )
        for name, way in ways.items()
    ]
    whose = f"{RELEASE}'s" if RELEASE in sources else "the paper's"
    headings = (f"{whose} cases 1 to {cases}, one core", "seconds a case", "speed", "peak memory")
    note = "\n\nThe releases were not timed: that needs a clone with its history."
    return Findings(text=table(headings, rows) + note * (RELEASE not in sources))


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(10, 1), repeats=(3, 1))
    publish(measure(options.cases, options.repeats, releases=not options.quick), options.quick)
