"""`pickett run` as users start it, alone or under a launcher."""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent


def launch(*words, ranks=1, env=None, timeout=400):
    launcher = [BIN / "mpiexec", "-n", ranks] if ranks > 1 else []
    return subprocess.run(
        [str(word) for word in (*launcher, *words)],
        capture_output=True,
        text=True,
        timeout=timeout,
        env=os.environ | (env or {}),
    )


def run(scenario, out, *options, **launching):
    return launch(BIN / "pickett", "run", scenario, "--out", out, *options, **launching)


def summary_of(scenario, out, *options, **launching):
    done = run(scenario, out, *options, **launching)
    assert done.returncode == 0, done.stderr
    assert "leaked" not in done.stderr
    return json.loads((out / "summary.json").read_text(encoding="utf-8"))
