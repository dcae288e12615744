"""The test against history. Its scores are checked on made-up battles."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from study_project import ROOT, SNAKEMAKE

from pickett.paper import history_scores as scores
from pickett.paper.history import column, read_record
from pickett.paper.losses import errors_of, losses_figure
from pickett.results.reader import open_results
from pickett.scenario.load import load_scenario
from pickett.scenario.save import save_scenario
from pickett.study.load import load_study

STUDIES = ROOT / "config/studies"
RECORD = read_record(ROOT / "baseline/history-record.yaml")
SCENARIO = load_scenario(ROOT / "baseline/history.yaml")
TOTALS = {"attacker_casualties": {"value": 6200}, "defender_casualties": {"value": 1800}}
RECORDED = scores.recorded_losses(RECORD, SCENARIO, {"observed": TOTALS})


def made_up(lost, arrives, breaks):
    """Eleven battles, whose shares lost spread from 5 points below `lost` to 5 above."""
    cases = {column("lost", u): lost[u] + np.linspace(-0.05, 0.05, 11) for u in RECORD.losses}
    cases |= {column("arrival", u): arrives(word) for u, word in RECORD.reached.items()}
    cases |= {column("break", u): breaks(n) for n, group in enumerate(RECORD.broke) for u in group}
    return scores.Prediction(RECORD, {}, pd.DataFrame(cases))


RIGHT = made_up(RECORDED["recorded"], lambda word: 9 if word == "yes" else np.nan, float)
WRONG = made_up(
    RECORDED["recorded"] + 0.1, lambda word: np.nan if word == "yes" else 9, np.negative
)


def test_the_null_model_gives_each_side_one_share():
    assert RECORDED.loc["Garnett"].tolist() == [941 / 1427, 6200 / 11879, "firm"]
    assert RECORDED.loc["Stannard", "null"] == 1800 / 7908


def test_a_right_model_and_a_wrong_one_get_their_scores():
    models = {"right": RIGHT, "wrong": WRONG}
    assert [list(row[2:]) for row in scores.score_table(RECORDED, models).rows] == [
        *[["0.0", "10.0"]] * 2,
        ["8 of 8", "0 of 8"],
        ["0.00", "1.00"],
        ["100%", "0%"],
        ["11", "11"],
    ]
    assert (
        "'right' errs less than 'wrong', by more than"
        in scores.verdicts(errors_of(RECORDED, scores.ranges(models)))[-1]
    )
    axes = losses_figure(RECORDED, scores.ranges(models), "").axes[0]
    bars = np.array([bar.get_width() for bar in axes.patches])
    assert axes.lines[2].get_xdata() == pytest.approx(bars + 10)
    assert axes.get_yticklabels()[bars.argmax()].get_text() == "Armistead"


def test_brigades_that_never_break_score_as_chance():
    assert made_up(RECORDED["null"], lambda _: 9, lambda _: np.nan).in_order == scores.CHANCE


def test_the_test_of_a_difference_is_scipys():
    errors, others = np.random.default_rng(0).random((2, 8))
    exact = stats.permutation_test([errors - others], np.mean, permutation_type="samples")
    assert scores.by_chance(pd.Series(errors), pd.Series(others)) == pytest.approx(exact.pvalue)


@pytest.mark.parametrize("options", ["on", "off"])
def test_four_inputs_are_fitted_to_the_totals_alone(options):
    fit = load_study(STUDIES / f"history-fit-{options}.yaml")
    assert len(fit.draws) == 4 and set(fit.observed) == set(TOTALS)
    scenario = fit.scenario
    switches = [
        scenario.model.line_of_sight != "none",
        scenario.model.gun_losses,
        any(kind.cover for kind in scenario.terrain.kinds.values()),
        any(battery.ammunition for battery in scenario.batteries),
    ]
    assert switches == [options == "on"] * 4


@pytest.mark.parametrize("options", ["on", "off"])
def test_an_ensemble_adds_the_uncertainty_to_its_fit(options):
    names = (f"history-{options}", f"history-fit-{options}", "history-uncertainty")
    ensemble, fit, uncertainty = (load_study(STUDIES / f"{name}.yaml") for name in names)
    assert len(ensemble.draws) == len(fit.draws) + len(uncertainty.draws)
    assert ensemble.scenario.terrain == fit.scenario.terrain


@pytest.mark.slow
def test_one_command_runs_the_whole_test_in_a_folder_of_the_last_release(tmp_path):
    for part in ("baseline", "config"):
        shutil.copytree(ROOT / part, tmp_path / part)
    for later in ("history-on", "history-off", "july*"):
        for file in tmp_path.glob(f"config/studies/{later}.yaml"):
            file.unlink()
    coarse = {"grid.nx": 49, "grid.ny": 40, "grid.spacing": 64, "time.step": 10}
    scenario = tmp_path / "baseline/history.yaml"
    save_scenario(load_scenario(scenario, coarse), scenario)
    command = [SNAKEMAKE, "-s", ROOT / "Snakefile", "-c1", "history", "--config", "cases=22"]
    for words in ("pairs that break in the recorded order", "Nothing to be done"):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert words in done.stdout + done.stderr
    assert (tmp_path / "results/history/losses.png").is_file()
    stored = open_results(tmp_path / "results/history-on")
    assert stored.scenario(1).grid.spacing == 64
    assert stored.inputs["model.infantry_fire"].nunique() > 10
