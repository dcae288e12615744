"""Two MPI ranks, and two threads, on case 0 with points 2 m apart, beside the release.

Two cores that share a cache or a clock are not twice as fast as one. So each team is held to the
speed-up of two separate runs made at once. --quick leaves out the release.
"""

import json
import shlex
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple

from harness import (
    CORES,
    TODAY,
    Findings,
    command_line,
    publish,
    released_case_0,
    run,
    sized,
    sources,
    table,
    with_source,
)

from pickett.ensemble.launch import PICKETT
from pickett.scenario.load import load_scenario
from pickett.workflow.jobs import launcher
from pickett.workflow.settings import Settings

SPACING = 2.0
CLOCKS = {"": "solver_seconds", ", its steps alone": "stepping_seconds"}

Summary = dict[str, Any]


class Team(NamedTuple):
    runs: int = 1
    ranks: int = 1
    threads: int = 1


ONE, APART = Team(), Team(runs=2)
SHARING = {"two MPI ranks": Team(ranks=2), "two threads": Team(threads=2)}
TEAMS = [ONE, APART, *SHARING.values()]


class Way(NamedTuple):
    source: Path
    scenario: Path
    stepping: str

    def solve(self, seconds: float, team: Team) -> Summary:
        nx, ny = (round(side / SPACING) + 1 for side in load_scenario(self.scenario).grid.extent)
        changes = {"grid.spacing": SPACING, "grid.nx": nx, "grid.ny": ny, "time.duration": seconds}
        words = [f"--set={key}={value}" for key, value in changes.items()]
        words += [f"--set=solver.stepping={self.stepping}", f"--threads={team.threads}"]
        mpiexec = [*shlex.split(launcher(Settings(), on_queue=False)), "-n", team.ranks]
        with tempfile.TemporaryDirectory() as out:
            command = [*mpiexec * (team.ranks > 1), *PICKETT, "run", self.scenario, *words]
            run(*command, "--out", out, env=with_source(self.source))
            summary = json.loads(Path(out, "summary.json").read_bytes())
        if summary["run"]["ranks"] != team.ranks:
            sys.exit("mpiexec started the ranks apart: it does not match mpi4py's MPI library.")
        return summary

    def at_once(self, seconds: float, team: Team) -> list[Summary]:
        with ThreadPoolExecutor(team.runs) as pool:
            return list(pool.map(lambda _: self.solve(seconds, team), range(team.runs)))


def row_of(turns: list[dict[Team, list[Summary]]], clock: str) -> list[str]:
    if len({repr(runs[0]["casualties"]) for turn in turns for runs in turn.values()}) > 1:
        sys.exit("Ranks or threads changed the casualties.")
    times = {
        team: median(fmean(it["run"][clock] for it in turn[team]) for turn in turns) / team.runs
        for team in TEAMS
    }
    shares = (
        f"{times[ONE] / times[team]:.2f} ({times[APART] / times[team]:.0%})"
        for team in SHARING.values()
    )
    return [f"{times[ONE]:.1f} s", f"{times[ONE] / times[APART]:.2f}", *shares]


def measure(seconds: int, repeats: int, with_release: bool) -> Findings:
    if CORES < 2:
        return Findings(text="Ranks and threads were not timed: they need two cores.")
    with sources(with_release) as folders:
        scenario = released_case_0(folders)
        ways = {
            f"{name}, `adaptive`": Way(it, scenario, "adaptive") for name, it in folders.items()
        }
        ways[f"{TODAY}, `lean`"] = Way(folders[TODAY], scenario, "lean")
        # They take turns, so that a slow spell of the machine falls on all alike.
        turns = [
            {
                name: {team: way.at_once(seconds, team) for team in TEAMS}
                for name, way in ways.items()
            }
            for _ in range(repeats)
        ]
    what = f"case 0 at {SPACING:g} m, {seconds} s of battle (median of {repeats})"
    rows = [
        [name + part, *row_of([turn[name] for turn in turns], clock)]
        for name in ways
        for part, clock in CLOCKS.items()
    ]
    note = (
        "Speed-ups over one core, and in brackets their share of that of two separate runs."
        " Every split gave the same casualties."
    )
    return Findings(
        text=f"{table((what, 'one core', 'two separate runs', *SHARING), rows)}\n\n{note}"
    )


if __name__ == "__main__":
    options = sized(command_line(__doc__), seconds=(900, 3), repeats=(3, 1))
    publish(measure(options.seconds, options.repeats, not options.quick), options.quick)
