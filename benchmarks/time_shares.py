"""Where the time of case 0's steps goes.

The time loop is run in Python, with a clock round each kernel. The cost of a call from Python,
which the compiled loop does not pay, is measured on an empty kernel and taken off.
"""

import time
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import numba
from harness import CASE_0, Findings, command_line, publish, sized, table, warm_up

from pickett.compiled.lanes import WIDTH
from pickett.scenario.load import load_scenario
from pickett.solver import stepping
from pickett.solver.deploy import deploy
from pickett.solver.driver import run_until
from pickett.solver.state import Battle
from pickett.terrain.ground import build_ground

PARTS = {
    "the sweep: walking, transport and close combat": ["sweep"],
    "adding up each unit's tallies": ["collect_tallies"],
    "targets, morale, orders and the history": ["begin_step"],
    "ranged fire and the mass budget": ["begin_substep", "accept_first_stage", "finish_substep"],
    "fitting the windows": ["find_men", "fit_windows", "move_in"],
}


class Alone:
    """A team of one, which makes the time loop run in Python."""

    def stage(self, battle: Battle, first: bool) -> None:
        stepping.sweep(battle, 0, first)
        stepping.collect_tallies(battle)

    def refit(self, battle: Battle) -> None:
        stepping.find_men(battle)
        stepping.move_in(battle, 0, *stepping.fit_windows(battle))


class Clocked:
    def __init__(self, kernel: Callable[..., Any]) -> None:
        self.kernel, self.seconds, self.calls = kernel, 0.0, 0

    def __call__(self, *arguments: Any) -> Any:
        start = time.thread_time()
        answer = self.kernel(*arguments)
        self.seconds += time.thread_time() - start
        self.calls += 1
        return answer


def call_seconds(battle: Battle) -> float:
    empty = numba.njit(_nrt=False)(lambda battle: None)  # type: ignore[call-overload]
    empty(battle)
    clocked = Clocked(empty)
    for _ in range(10_000):
        clocked(battle)
    return clocked.seconds / clocked.calls


def measure(seconds: int) -> Findings:
    warm_up(scenario := load_scenario(CASE_0, {"time.duration": seconds}))
    ground = build_ground(scenario)
    muster, battle = deploy(scenario, ground, 1)
    run_until(Alone(), battle, 1, muster.members)  # loads each kernel

    muster, battle = deploy(scenario, ground, 1)
    kernels = [name for names in PARTS.values() for name in names]
    clocks: dict[str, Any] = {name: Clocked(getattr(stepping, name)) for name in kernels}
    with patch.multiple(stepping, **clocks):
        battle = run_until(Alone(), battle, len(battle.times), muster.members)

    overhead, cell_stages = call_seconds(battle), int(battle.clock[0]["block_stages"]) * WIDTH
    spent = {
        part: sum(max(clocks[name].seconds - overhead * clocks[name].calls, 0.0) for name in names)
        for part, names in PARTS.items()
    }
    total = sum(spent.values())
    rows = [
        (part, f"{own / total:.0%}", f"{1e9 * own / cell_stages:.2f}")
        for part, own in sorted(spent.items(), key=lambda item: -item[1])
    ]
    return Findings(text=table(("part", "share", "ns a cell and stage"), rows))


if __name__ == "__main__":
    options = sized(command_line(__doc__), seconds=(3600, 60))
    publish(measure(options.seconds), options.quick)
