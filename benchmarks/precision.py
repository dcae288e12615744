"""What single precision, with its fitted erf, does to cases of the ensemble.

A battle magnifies any small difference once units meet. So each case is solved a third time, in
double precision with `model.fire_area` larger by a millionth: that shows how far apart two sound
runs can end. This benchmark is not part of `make bench`.
"""

import sys
from typing import Any

import numpy as np
from harness import CORES, STUDY, Findings, command_line, fresh_processes, publish, sized, table

from pickett.battle.fight import fight
from pickett.scenario.load import scenario_from_data
from pickett.scenario.save import scenario_data
from pickett.study.load import load_study

RUNS = {
    "double": ("double", 1.0),
    "single precision": ("single", 1.0),
    "double, one input changed by a millionth": ("double", 1.0 + 1e-6),
}


def solve(number: int) -> dict[str, dict[str, Any]]:
    case, summaries = load_study(STUDY).case(number), {}
    for name, (precision, nudge) in RUNS.items():
        data = scenario_data(case)
        data["solver"]["precision"] = precision
        data["model"]["fire_area"] *= nudge
        summaries[name] = fight(scenario_from_data(data, STUDY)).summary
    return summaries


def comparison(runs: list[dict[str, Any]], references: list[dict[str, Any]]) -> list[str]:
    own, exact = (
        np.array([list(run["casualties"].values()) for run in each]) for each in (runs, references)
    )
    gaps = 100 * np.abs(own / exact - 1).max(axis=1)
    changed = sum(a["outcome"] != b["outcome"] for a, b in zip(runs, references, strict=True))
    return [
        *(f"{gap:.2g}%" for gap in np.percentile(gaps, [50, 95, 100])),
        f"{(own - exact).sum(axis=1).mean():+.2g} men of {exact.sum(axis=1).mean():.0f}",
        f"{changed} of {len(runs)}",
        f"{seconds(runs) / seconds(references):.2f}",
    ]


def seconds(runs: list[dict[str, Any]]) -> float:
    return sum(run["run"]["solver_seconds"] for run in runs)


def measure(cases: int) -> Findings:
    solved = []
    with fresh_processes(CORES) as pool:
        for summaries in pool.map(solve, range(1, cases + 1)):
            solved.append(summaries)
            print(f"{len(solved)} of {cases} cases", end="\r", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    references, *_ = columns = [[case[name] for case in solved] for name in RUNS]
    rows = [[name, *comparison(runs, references)] for name, runs in zip(RUNS, columns, strict=True)]
    headings = ("against double precision", "median gap", "95th percentile", "largest")
    headings += ("shift in mean casualties", "outcomes changed", "relative time")
    return Findings(text=table(headings, rows[1:]))


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(100, 1))
    publish(measure(options.cases), options.quick)
