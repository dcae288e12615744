"""What the benchmarks share: their options, their clocks, and how their findings are kept."""

import argparse
import json
import multiprocessing
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from pickett.battle.provenance import processor, versions
from pickett.files.atomic import write_text
from pickett.scenario.schema import Scenario

ROOT = Path(__file__).resolve().parents[1]
CASE_0 = ROOT / "baseline" / "brigades.yaml"
STUDY = ROOT / "config" / "studies" / "paper.yaml"
FIRST_RELEASE, RELEASE = "067e7e8", "2ecf3c5"
TODAY = "today"
CORES = len(os.sched_getaffinity(0))


@dataclass
class Findings:
    rows: list[list[str]] = field(default_factory=list)
    text: str = ""

    def add(self, what: str, measured: str) -> None:
        self.rows.append([what, measured])

    def markdown(self) -> str:
        parts = [table(("what", "measured"), self.rows) if self.rows else "", self.text]
        return "\n\n".join(filter(None, parts))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def count(text: str) -> int:
    if (value := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return value


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it works")
    return parser


def sized(parser: argparse.ArgumentParser, **sizes: tuple[int, int]) -> argparse.Namespace:
    """Read the options. Each size is given as its full value and its value under --quick."""
    for name, (full, _) in sizes.items():
        parser.add_argument(f"--{name}", type=count, metavar="N", help=f"default: {full}")
    options = parser.parse_args()
    for name, (full, quick) in sizes.items():
        setattr(options, name, getattr(options, name) or (quick if options.quick else full))
    return options


def findings_folder(quick: bool) -> Path:
    return ROOT / "results" / ("benchmarks-quick" if quick else "benchmarks")


def setting() -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    software = versions()
    return (
        f"{processor()} ({platform.machine()}), {CORES} cores, {memory:.0f} GiB; "
        f"Python {software['python']}, Numba {software['numba']}; "
        f"{date.today()}"
    )


def publish(findings: Findings, quick: bool) -> None:
    """Print the running script's findings, and keep them under its name."""
    path = findings_folder(quick) / f"{Path(sys.argv[0]).stem}.json"
    kept = {"text": findings.markdown(), "setting": setting()}
    write_text(path, json.dumps(kept, indent=1) + "\n")
    print(findings.markdown(), flush=True)


def run(*command: object, **options: Any) -> str:
    """A command's output. If it fails, so does the benchmark, with all that the command said."""
    words = list(map(str, command))
    done = subprocess.run(
        words, capture_output=True, text=True, stdin=subprocess.DEVNULL, **options
    )
    if done.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def unpack_source(commit: str, folder: Path) -> bool:
    """Put a commit's files in the folder. False if this is no clone, or lacks the commit."""
    folder.mkdir(exist_ok=True)
    archive = folder / "source.tar"
    command = ["git", "-C", ROOT, "archive", "--output", archive, commit]
    if subprocess.run(command, capture_output=True).returncode:
        return False
    run("tar", "-xf", archive, "-C", folder)
    return True


@contextmanager
def sources(with_release: bool) -> Iterator[dict[str, Path]]:
    """The folders of today's files and, where they are wanted and can be had, the release's."""
    with tempfile.TemporaryDirectory() as scratch:
        is_there = with_release and unpack_source(RELEASE, folder := Path(scratch, RELEASE))
        yield {TODAY: ROOT, RELEASE: folder} if is_there else {TODAY: ROOT}


def released_case_0(folders: dict[str, Path]) -> Path:
    """The file that all of these can read."""
    return folders.get(RELEASE, ROOT) / CASE_0.relative_to(ROOT)


def with_source(folder: Path) -> dict[str, str]:
    """An environment in which Python takes Pickett from the folder."""
    return os.environ | {"PYTHONPATH": str(folder / "src")}


def fresh_processes(number: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(number, multiprocessing.get_context("spawn"))


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that the peak memory is that of this call alone."""
    with fresh_processes(1) as pool:
        return pool.submit(function, *arguments).result()


def megabytes(process: int | str = "self", key: str = "VmHWM") -> float:
    """Resident memory, by default at its peak. `ru_maxrss` would count the parent's too."""
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split(f"{key}:")[1].split()[0]) * 1024 / 1e6


def with_solver(scenario: Scenario, **keys: object) -> Scenario:
    return scenario.model_copy(update={"solver": scenario.solver.model_copy(update=keys)})


def warm_up(scenario: Scenario) -> None:
    """Fill the caches of kernels and of ground, which a study's cases share."""
    from pickett.battle.solve import compile_solver
    from pickett.terrain.ground import build_ground

    compile_solver(1, 1, scenario.solver.precision)
    build_ground(scenario)


def timed_solve(scenario: Scenario) -> dict[str, float]:
    """Processor seconds for a whole case and for its steps alone, and the work done."""
    from pickett.battle.solve import solve

    marks: list[float] = []
    start = time.process_time()
    result = solve(scenario, progress=lambda _: marks.append(time.process_time()))
    return {
        "seconds": time.process_time() - start,
        "stepping": marks[-1] - marks[0],
        **{key: result.summary["run"][key] for key in ("steps", "cell_stages")},
    }
