"""Whole commands on two cores, beside the release: a small fit, and `make` on a fresh clone.

`make` starts with empty caches, and so downloads its packages. The fit then uses what it installed
and compiled. Both are given today's baseline battle. --quick leaves out the release, and runs a few
of the paper's cases in the present environment in place of `make`.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

import yaml
from harness import (
    RELEASE,
    ROOT,
    STUDY,
    TODAY,
    Findings,
    command_line,
    publish,
    run,
    sized,
    sources,
    table,
    with_source,
)

from pickett.files.yaml_writer import yaml_text

FIT = Path(__file__).with_name("duel") / "fit.yaml"
PAPER = STUDY.relative_to(ROOT)
SNAKEMAKE = ["-m", "snakemake", "--cores", "all"]
CLONED = "Makefile Snakefile pyproject.toml requirements.txt README.md LICENSE NOTICE"
CLONED += " baseline config docs examples profiles results/README.md schemas slurm src workflow"
INHERITED = ("PICKETT_CACHE", "UV_CACHE_DIR", "PIP_CACHE_DIR", "MPLCONFIGDIR", "PYTHONPATH")
SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600}
PARTS = {
    "compiling": "compile",
    "drawing the cases": "cases",
    "solving them": "solve",
    "tables and analysis": "reduce|analyse|comparison|tables",
    "plots and the report": "plot_study|report",
    "the paper's battles and figures": r"paper_battle|figure\d",
    "its films": "film",
}

Log = list[tuple[float, str]]  # each line, and the seconds at which it came


class Timing(NamedTuple):
    what: str
    seconds: dict[str, float]  # by release
    estimate: float  # of today's, by `pickett check`
    estimated: float  # what the part that it estimates took


class Clone(NamedTuple):
    folder: Path
    python: str
    environment: dict[str, str]

    @classmethod
    def fresh(cls, folder: Path) -> "Clone":
        environment = {key: value for key, value in os.environ.items() if key not in INHERITED}
        environment["XDG_CACHE_HOME"] = f"{folder}-cache"
        return cls(folder, str(folder / ".venv/bin/python"), environment)


def logged(command: list[str], clone: Clone) -> Log:
    """The last line is empty, and marks the end."""
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        cwd=clone.folder,
        env=clone.environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        log = [(time.perf_counter() - start, line) for line in process.stdout or ()]
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{''.join(line for _, line in log)}")
    return [*log, (time.perf_counter() - start, "")]


def estimate_of(study: Path, clone: Clone) -> float:
    said = run(
        clone.python, "-m", "pickett", "check", study, cwd=clone.folder, env=clone.environment
    )
    ((amount, unit),) = re.findall(r"its report: about (\d+) (second|minute|hour)", said)
    return int(amount) * SECONDS_IN[unit]


def time_fit(clones: dict[str, Clone], repeats: int) -> Timing:
    def once(clone: Clone) -> float:
        with tempfile.TemporaryDirectory() as results:
            config = ["--config", f"study={FIT}", f"results={results}"]
            return logged([clone.python, *SNAKEMAKE, *config], clone)[-1][0]

    # The first turn writes the bytecode of the libraries that only a fit needs.
    turns = [{name: once(clone) for name, clone in clones.items()} for _ in range(1 + repeats)]
    seconds = {name: median(turn[name] for turn in turns[1:]) for name in clones}
    what = f"a fit of 30 duels, to its report (median of {repeats})"
    return Timing(what, seconds, estimate_of(FIT, clones[TODAY]), seconds[TODAY])


def copy_of_today(folder: Path) -> Path:
    """Of the working tree, so that what is not yet committed is timed too."""
    (folder / "results").mkdir(parents=True)
    for name in CLONED.split():
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__py*__"))
        else:
            shutil.copy(ROOT / name, folder / name)
    return folder


def give_todays_battle(release: Path) -> None:
    known = json.loads((release / "schemas/scenario.schema.json").read_bytes())["$defs"]
    shutil.copy(STUDY, release / PAPER)
    shutil.copytree(ROOT / "baseline", release / "baseline", dirs_exist_ok=True)
    for file in (release / "baseline").glob("*.yaml"):
        data = yaml.safe_load(file.read_bytes())
        data["solver"] = data.get("solver", {}) | {"stepping": "adaptive"}
        for section in data.keys() & {"solver", "model"}:
            keys = known[section.title()]["properties"]
            data[section] = {key: value for key, value in data[section].items() if key in keys}
        file.write_text(yaml_text(data))


def time_make(clones: dict[str, Clone], cases: int, quick: bool) -> tuple[Timing, Log]:
    for study in (clone.folder / PAPER for clone in clones.values()):
        study.write_text(re.sub(r"(?m)^cases: \d+", f"cases: {cases}", study.read_text()))
    today = clones[TODAY]
    empty = {} if quick else {"PICKETT_CACHE": f"{today.folder}-check"}
    estimate = estimate_of(PAPER, Clone(today.folder, sys.executable, with_source(ROOT) | empty))
    command = (
        [sys.executable, *SNAKEMAKE, "reduce"] if quick else ["make", f"PYTHON={sys.executable}"]
    )
    logs = {name: logged(command, clone) for name, clone in clones.items()}
    seconds = {name: log[-1][0] for name, log in logs.items()}
    what = f"`make` on a fresh clone, {cases + 1} cases"
    return Timing(what, seconds, estimate, seconds[TODAY] - installing(logs[TODAY])), logs[TODAY]


def installing(log: Log) -> float:
    return next((at for at, line in log if "snakemake --cores" in line), 0.0)


def minutes_table(log: Log) -> str:
    """Steps that run side by side share the time between them."""
    begun = {found[1]: at for at, line in log if (found := re.match(r"Job (\d+):", line))}
    ends = ((at, re.match(r"Finished jobid: (\d+) \(Rule: (\w+)", line)) for at, line in log)
    steps = [(begun[it[1]], at, it[2]) for at, it in ends if it and it[1] in begun]
    first, total = min(begun.values()), log[-1][0]
    spent = {"installing": installing(log), "starting Snakemake": first - installing(log)}
    spent |= dict.fromkeys(PARTS, 0.0)
    moments = sorted({moment for step in steps for moment in step[:2]})
    for start, end in pairwise(moments):
        running = [rule for since, until, rule in steps if since <= start < until]
        for part, rules in PARTS.items():
            own = sum(bool(re.fullmatch(rules, rule)) for rule in running)
            spent[part] += (end - start) * own / max(len(running), 1)
    spent["between the steps"] = total - sum(spent.values())
    rows = [(part, f"{own / 60:.2f}", f"{own / total:.0%}") for part, own in spent.items()]
    return table(("today's `make`", "minutes", "share"), rows)


def row_of(timing: Timing) -> list[str]:
    today, release = timing.seconds[TODAY], timing.seconds.get(RELEASE)
    beside = [f"{release:.1f} s", f"{release / today:.2f} times"] if release else ["not timed", ""]
    part = f" (of the {timing.estimated:.0f} s after installing)" * (timing.estimated < today)
    return [timing.what, f"{today:.1f} s", *beside, f"{timing.estimate:.0f} s{part}"]


def measure(cases: int, repeats: int, quick: bool) -> Findings:
    cores = sorted(os.sched_getaffinity(0))[:2]
    os.sched_setaffinity(0, cores)
    with tempfile.TemporaryDirectory() as scratch, sources(with_release=not quick) as found:
        folders = found | {TODAY: copy_of_today(Path(scratch, TODAY))}
        if RELEASE in folders:
            give_todays_battle(folders[RELEASE])
        clones = {
            name: Clone(folder, sys.executable, with_source(folder))
            if quick
            else Clone.fresh(folder)
            for name, folder in folders.items()
        }
        make, log = time_make(clones, cases, quick)
        fit = time_fit(clones, repeats)
    headings = (f"on {len(cores)} cores", TODAY, RELEASE, "speed", "`pickett check` said")
    return Findings(text=f"{table(headings, map(row_of, (fit, make)))}\n\n{minutes_table(log)}")


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(1000, 2), repeats=(3, 1))
    publish(measure(options.cases, options.repeats, options.quick), options.quick)
