"""The targets `calibration`, `convergence` and `comparison`, on battles that are cut short."""

import json
import re
import shutil

import pandas as pd
import pytest
from commands_run import ROOT, snakemake

pytestmark = pytest.mark.slow


@pytest.fixture
def project(tmp_path):
    shutil.copy(ROOT / "Snakefile", tmp_path)
    for name in ("baseline", "config"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for file in (tmp_path / "baseline").glob("*.yaml"):
        text = file.read_text().replace("duration: 3600", "duration: 20")
        file.write_text(text.replace("384, ny: 309, spacing: 8", "97, ny: 78, spacing: 32"))
    fit = tmp_path / "config/studies/calibration-brigades.yaml"
    fit.write_text(re.sub(r"at: \d+ min", "at: 20", fit.read_text()))
    return tmp_path


def run(project, *words):
    done = snakemake(project, *words)
    assert done.returncode == 0, done.stdout
    return done.stdout


def test_calibration_says_that_a_battle_of_20_s_is_not_the_papers(project):
    run(project, "calibration", "--config", "cases=32")
    found = json.loads((project / "results/calibration/calibration.json").read_text())
    assert len(found["values"]) == 12
    met = [target["quantity"] for target in found["targets"] if target["reached"]]
    assert met == ["over the line"]  # where it is right that nobody has come


def test_convergence_and_comparison(project):
    run(project, "convergence", "comparison", "--config", "cases=2")
    runs = pd.read_csv(project / "results/convergence/convergence-runs.csv", index_col=[0, 1])
    fine, finer = (runs.loc["armies-flat", grid]["attacker"] for grid in ("16 m", "4 m"))
    assert fine != finer
    assert fine == pytest.approx(finer, rel=0.1)
    assert "of 2 outcomes change" in (project / "results/convergence/convergence.md").read_text()
    comparison = (project / "results/paper/tables/comparison.md").read_text()
    assert re.search(r"brigades: Union casualties \| 2534 \|.*\| NO", comparison)
