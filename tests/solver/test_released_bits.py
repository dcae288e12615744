"""The paper's model gives the last release's numbers to the last bit, on this machine."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELEASE = "2ecf3c5"
# It runs on both, with the release's own battles.
PROGRAM = """
import hashlib, pathlib, pickett
from solver import battles, test_twin as more
folder = pathlib.Path.cwd()
builds = [more.assault, more.melee_with_diffusion, more.melee_in_a_corner, battles.all_options]
scenarios = [build(folder) for build in builds]
scenarios.append(pickett.load_scenario("baseline/brigades.yaml", {"grid.spacing": 8.03}))
for scenario in scenarios:
    for stepping in ("fixed", "adaptive"):
        history = pickett.run(battles.with_solver(scenario, stepping=stepping)).history
        rows = history.to_pandas()[["strength", "x_m", "y_m", "morale", "close_losses"]]
        print(hashlib.sha256(rows.to_numpy().tobytes()).hexdigest())
"""


@pytest.mark.slow
def test_the_defaults_give_the_releases_bits(tmp_path):
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        pytest.skip("it needs a clone with its history")
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive.stdout, check=True)
    theirs, ours = (
        subprocess.check_output(
            [sys.executable, "-c", PROGRAM],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": f"{source / 'src'}:{tmp_path / 'tests'}"},
        ).split()
        for source in (tmp_path, ROOT)
    )
    assert len(set(theirs)) == 10
    assert ours == theirs
