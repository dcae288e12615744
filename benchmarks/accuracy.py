"""What longer steps, and single precision, do to cases of the ensemble. Nothing is timed.

The cases are the last release's, whose results `adaptive` steps still give to the last bit.
"""

import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from harness import (
    CORES,
    RELEASE,
    ROOT,
    STUDY,
    Findings,
    command_line,
    count,
    fresh_processes,
    publish,
    sized,
    table,
    unpack_source,
    with_solver,
)

from pickett.battle.solve import solve
from pickett.study.load import load_study

Summaries = list[dict[str, Any]]
study_in = cache(load_study)


def summary_of(job: tuple[Path, int, dict[str, str]]) -> dict[str, Any]:
    study, number, keys = job
    return solve(with_solver(study_in(study).case(number), **keys)).summary


def solve_cases(study: Path, cases: int, cores: int, **keys: str) -> Summaries:
    summaries = []
    with fresh_processes(cores) as pool:
        for summary in pool.map(summary_of, [(study, n + 1, keys) for n in range(cases)]):
            summaries.append(summary)
            done = f"{', '.join(keys.values())}: {len(summaries)} of {cases} cases"
            print(done, end="\r", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    return summaries


def comparison(runs: Summaries, references: Summaries) -> list[str]:
    own, exact = (
        np.array([list(run["casualties"].values()) for run in each]) for each in (runs, references)
    )
    gaps = 100 * np.abs(own / exact - 1).max(axis=1)
    shifts = 100 * (own - exact) / exact.mean(axis=0)
    errors = shifts.std(axis=0) / np.sqrt(len(runs))
    changed = sum(a["outcome"] != b["outcome"] for a, b in zip(runs, references, strict=True))
    return [
        *(f"{gap:.2f}%" for gap in np.percentile(gaps, [50, 95, 100])),
        *(
            f"{shift:+.2f}% ± {error:.2f}"
            for shift, error in zip(shifts.mean(0), errors, strict=True)
        ),
        f"{changed} of {len(runs)}",
    ]


def shares(runs: Summaries, references: Summaries) -> str:
    rows = []
    for outcome in sorted({run["outcome"] for run in runs + references}):
        own, exact = (
            np.mean([run["outcome"] == outcome for run in each]) for each in (runs, references)
        )
        error = np.sqrt(exact * (1 - exact) / len(runs))
        rows.append([f"`{outcome}`", f"{exact:.1%}", f"{own:.1%}", f"{error:.1%}"])
    return table(["outcome", "`adaptive`", "`lean`", "sampling error"], rows)


def measure(study: Path, cases: int, fixed_cases: int, doubles: int, cores: int) -> Findings:
    lean = solve_cases(study, cases, cores, stepping="lean")
    adaptive = solve_cases(study, cases, cores, stepping="adaptive")
    fixed = solve_cases(study, fixed_cases, cores, stepping="fixed")
    rows = [
        ["`lean` against `adaptive`", *comparison(lean, adaptive)],
        ["`adaptive` against `fixed`", *comparison(adaptive[:fixed_cases], fixed)],
    ]
    if doubles:
        double = solve_cases(study, doubles, cores, stepping="adaptive", precision="double")
        rows.append(["single precision against double", *comparison(adaptive[:doubles], double)])
    headings = ["", "median gap", "95th percentile", "largest"]
    headings += [
        *(f"shift in the {side} mean" for side in fixed[0]["casualties"]),
        "outcomes changed",
    ]
    return Findings(text=f"{table(headings, rows)}\n\n{shares(lean, adaptive)}")


if __name__ == "__main__":
    parser = command_line(__doc__)
    parser.add_argument("--study", type=Path, help="default: the release's, or else today's")
    parser.add_argument("--cores", type=count, default=CORES, help="default: all")
    options = sized(parser, cases=(500, 1), fixed=(100, 1), doubles=(20, 0))
    fewer = (min(size, options.cases) for size in (options.fixed, options.doubles))
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch) if unpack_source(RELEASE, Path(scratch)) else ROOT
        study = options.study or root / STUDY.relative_to(ROOT)
        fixed, doubles = fewer
        publish(measure(study, options.cases, fixed, doubles, options.cores), options.quick)
