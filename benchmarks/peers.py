"""PyMPDATA and PyClaw, each moving a field on the paper's grid, scaled to a battle.

They cannot solve one, so this is their transport alone: the time of one step of one field, times
three fields a unit, times the steps. They are taken from `.venv-bench`, which `make bench` makes,
or else from this environment (`pip install ".[bench]"`).
"""

import json
import math
import os
import sys
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

from harness import (
    ROOT,
    STUDY,
    Findings,
    command_line,
    publish,
    run,
    sized,
    table,
    timed_solve,
    warm_up,
    with_solver,
)
from peer_transport import PEERS

from pickett.scenario.schema import Scenario
from pickett.study.load import load_study

FIELDS_A_UNIT = 3  # ρ, and both parts of ξ
PEERS_PYTHON = ROOT / ".venv-bench" / "bin" / "python"
ONE_THREAD = dict.fromkeys(("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def time_peer(name: str, case: Scenario, steps: int) -> dict[str, Any] | None:
    python = PEERS_PYTHON if PEERS_PYTHON.exists() else sys.executable
    script = Path(__file__).resolve().with_name("peer_transport.py")
    with tempfile.TemporaryDirectory() as scratch:  # PyClaw leaves a log where it runs
        command = (python, script, name, case.grid.nx, case.grid.ny, steps)
        output = run(*command, cwd=scratch, env=os.environ | ONE_THREAD)
    return json.loads(output.splitlines()[-1])


def whole_grid_seconds(case: Scenario, steps: int) -> float:
    """Every step then costs the same, so the first ones are scaled to all."""
    time = case.time.model_copy(update={"duration": steps * case.time.step})
    start = with_solver(case.model_copy(update={"time": time}), stepping="fixed", windows=False)
    return timed_solve(start)["stepping"] * case.time.duration / time.duration


def measure(steps: int, cases: int) -> Findings:
    study = load_study(STUDY)
    warm_up(case := study.case(0))
    peers = {name: time_peer(name, case, steps) for name in PEERS}
    lean, fixed = (
        mean(
            timed_solve(with_solver(study.case(n + 1), stepping=stepping))["seconds"]
            for n in range(cases)
        )
        for stepping in ("lean", "fixed")
    )
    fields, duration, rows = FIELDS_A_UNIT * len(case.units), case.time.duration, []
    for name, peer in peers.items():
        if peer is None:
            rows.append([name, "not installed", *[""] * 4])
            continue
        longest = peer["cells_a_step"] * case.grid.spacing / case.model.max_speed
        row = [f"{name} {peer['version']}", f"{longest:.1f} s"]
        for step, ours in ((longest, lean), (case.time.step, fixed)):
            seconds = peer["step_seconds"] * fields * math.ceil(duration / step)
            row += [f"{seconds:.0f}", f"{seconds / ours:.0f}"]
        rows.append(row)
    whole = whole_grid_seconds(case, steps)
    rows.append(["Pickett without windows", "", "", "", f"{whole:.0f}", f"{whole / fixed:.0f}"])
    headings = ["one core", "longest step", "seconds a case", "**times `lean`**"]
    headings += [f"seconds at steps of {case.time.step:g} s", "times `fixed`"]
    return Findings(text=table(headings, rows))


if __name__ == "__main__":
    options = sized(command_line(__doc__), steps=(200, 5), cases=(5, 1))
    publish(measure(options.steps, options.cases), options.quick)
