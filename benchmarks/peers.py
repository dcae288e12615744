"""PyMPDATA and PyClaw, each moving a field on the paper's grid, scaled to a battle.

They cannot fight one, so this is their transport alone: the time of one step of one field, times
three fields a unit, times the steps of case 0. They are taken from `.venv-bench`, which
`make bench` makes, or else from this environment (`pip install ".[bench]"`).
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from harness import CASE_0, ROOT, Findings, command_line, publish, run, sized
from peer_transport import PEERS

from pickett.scenario.load import load_scenario

FIELDS_A_UNIT = 3  # ρ, and both parts of ξ
PEERS_PYTHON = ROOT / ".venv-bench" / "bin" / "python"
ONE_THREAD = dict.fromkeys(("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def measure(steps: int) -> Findings:
    case = load_scenario(CASE_0)
    fields, case_steps = FIELDS_A_UNIT * len(case.units), round(case.time.duration / case.time.step)
    python = PEERS_PYTHON if PEERS_PYTHON.exists() else sys.executable
    script = Path(__file__).resolve().with_name("peer_transport.py")
    peers, lines = {}, []
    for name in PEERS:
        with tempfile.TemporaryDirectory() as scratch:  # PyClaw leaves a log where it runs
            command = (python, script, name, case.grid.nx, case.grid.ny, steps)
            output = run(*command, cwd=scratch, env=os.environ | ONE_THREAD)
        peer = peers[name] = json.loads(output.splitlines()[-1])
        if peer is None:
            lines.append(f"- {name} is missing: it is not installed, so it was not timed.")
            continue
        peer["seconds"] = peer["step_seconds"] * fields * case_steps
        lines.append(
            f"- {name} {peer['version']}: {1e3 * peer['step_seconds']:.2f} ms a field and step "
            f"(the best of three runs of {steps} steps), so {peer['seconds']:.0f} s for {fields} "
            f"fields and {case_steps} steps. The field moved {peer['cells_moved']:.1f} cells. "
            f"Its {peer['compiling']:.1f} s to import and compile are not counted."
        )
    return Findings(figures=peers, text="\n".join(lines))


if __name__ == "__main__":
    options = sized(command_line(__doc__), steps=(200, 20))
    publish(measure(options.steps), options.quick)
