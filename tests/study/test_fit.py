"""Fits, against posteriors that are known."""

import numpy as np
import pytest
from scipy import stats
from stand_in_trials import UNIFORM, chaotic, fit_trial, smooth
from stand_ins import run, study_of

from pickett.analysis.fit.findings import findings
from pickett.analysis.steering import propose
from pickett.errors import InputError, PickettError
from pickett.study.cases import inputs_table
from pickett.study.describe import describe

NORMAL = {"normal": {"mean": 0, "sd": 1}}


@pytest.fixture
def fit(tmp_path):
    def fit(priors, battle, cases=60, **observed):
        study = study_of(tmp_path, priors, 0, observed, cases=cases, fit={"observed": observed})
        found = findings(*run(study, battle))
        return found.posterior.to_pandas(), found.summary

    return fit


def test_a_linear_battle_gives_the_exact_posterior_and_an_idle_input_its_prior(fit):
    draws, found = fit(
        [NORMAL, NORMAL, {"log_uniform": [1, 100]}],
        lambda x: {"a": x[0] + x[1], "b": x[0]},
        a={"value": 1, "sd": 0.1},
        b={"between": [-0.98, 0.98]},
    )
    slopes, precision = np.array([[1, 1], [1, 0]]), np.diag([100, 4])
    covariance = np.linalg.inv(np.eye(2) + slopes.T @ precision @ slopes)
    mean = covariance @ slopes.T @ precision @ [1, 0]
    for mix in np.array([[1, 0], [0, 1], [1, 1]]):
        law = stats.norm(mix @ mean, np.sqrt(mix @ covariance @ mix))
        assert stats.kstest(draws[["x0", "x1"]] @ mix, law.cdf).statistic < 0.04
    assert stats.kstest(draws["x2"], stats.loguniform(1, 100).cdf).statistic < 0.04
    assert found["warnings"] == ["The observations say nothing of x2: its posterior is its prior."]
    a = found["observed"]["a"]
    assert a["reached"] and a["low"] < 1 < a["high"] and a["fitted"] == pytest.approx(1, abs=0.05)
    assert a["emulator"]["error"] < 0.01


def test_two_peaks_are_both_found_and_the_fitted_case_is_on_one(fit):
    draws, found = fit(
        [{"uniform": [-1, 1]}], lambda x: {"y": x[0] ** 2}, y={"value": 0.5, "sd": 0.01}
    )
    assert (draws["x0"] > 0).mean() == pytest.approx(0.5, abs=0.05)
    assert draws["x0"].abs().std() == pytest.approx(0.01 / 2 / 0.5**0.5, rel=0.1)
    assert found["observed"]["y"]["fitted"] == pytest.approx(0.5, abs=0.02)


def test_a_thin_curved_ridge_is_found_along_its_length(fit):
    draws, found = fit([UNIFORM] * 2, lambda x: {"y": x[0] * x[1]}, y={"value": 0.2, "sd": 0.002})
    assert stats.kstest(draws["x0"], stats.loguniform(0.2, 1).cdf).statistic < 0.05
    assert (draws["x0"] * draws["x1"]).std() == pytest.approx(0.002, rel=0.15)
    assert not found["warnings"]


def test_what_is_out_of_reach_is_said_to_be(fit):
    _, found = fit(
        [UNIFORM],
        lambda x: {"y": x[0], "never": None},
        cases=30,
        y={"value": 1.5, "sd": 0.05},
        never={"value": 1, "sd": 1},
    )
    assert [row["reached"] for row in found["observed"].values()] == [False, False]
    assert found["inputs"]["x0"]["edge"] == "high"
    assert sum("out of reach" in warning for warning in found["warnings"]) == 2


def test_failed_cases_and_missing_values_do_not_agree(fit):
    def battle(x):
        return None if x[0] > 0.7 else {"y": None if x[0] < 0.3 else x[1]}

    draws, found = fit([UNIFORM] * 2, battle, cases=100, y={"value": 0.5, "sd": 0.05})
    assert draws["x0"].between(0.27, 0.73).mean() > 0.95
    assert draws["x0"].quantile([0.1, 0.9]).tolist() == pytest.approx([0.34, 0.66], abs=0.04)
    assert "cases failed" in found["warnings"][-1]
    with pytest.raises(PickettError, match="too few to fit to"):
        fit([UNIFORM], lambda x: None, y={"value": 0.5, "sd": 0.05})


def test_choices_switches_and_bounds_have_their_exact_weights(tmp_path):
    observed = {"y": {"at_least": 3, "sd": 1}}
    switch = {"target": "model.rally", "set": {"choice": [True, False]}}
    study = study_of(
        tmp_path, [{"choice": [1, 2, 4]}], cases=40, perturb=[switch], fit={"observed": observed}
    )
    draws = findings(*run(study, lambda x: {"y": x.sum()})).posterior.to_pandas()
    shares = draws.value_counts(["model.rally", "x0"], normalize=True)
    exact = stats.norm.cdf([rally + x - 3 for rally, x in shares.index])
    assert draws["model.rally"].dtype == bool
    assert shares.tolist() == pytest.approx(exact / exact.sum(), abs=0.03)


def test_waves_keep_to_the_budget_and_follow_from_the_results(tmp_path):
    keys = {"cases": 30, "fit": {"observed": {"y": {"value": 0.5, "sd": 0.1}}}}
    fresh = study_of(tmp_path, [UNIFORM], **keys)
    with pytest.raises(InputError, match="follows from the results"):
        fresh.case(29)
    assert describe(fresh)[:3][1:] == ["Observed:", "  y: 0.5 men, sd 0.1 men"]
    study, outcomes = run(fresh, lambda x: {"y": x[0]})
    assert [n for wave in study.waves for n in wave] == list(range(30))
    again = propose(fresh.with_proposals(study.proposals[:1]), 2, outcomes)
    assert np.array_equal(again, study.proposals[1])
    assert inputs_table(study)["x0"][29].as_py() == study.case(29).units[0].morale
    assert study.stored_design().independent == list(study.waves[0][1:])


@pytest.mark.slow
@pytest.mark.parametrize("battle", [smooth, chaotic])
def test_intervals_hold_made_up_truths(tmp_path, battle):
    held, width = np.array([fit_trial(tmp_path, battle, seed) for seed in range(5)]).T
    assert held.sum() >= 12  # of 15, which honest intervals fail one time in 200
    assert width[0].mean() < 0.45  # the prior's is 0.95


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fit: {observed: {attacker_casualtes: {value: 1, sd: 1}}}", 'mean "attacker_casualties"'),
        ("fit: {observed: {flat/attacker: {value: 1, sd: 1}}}", '"flat", which is no variant'),
        ("fit: {observed: {attacker: {value: 1}}}", "sd with one of value"),
        ("fit: {observed: {attacker: {between: [1, 2], sd: 1}}}", "has between and sd"),
        ("fit: {observed: {attacker: {between: [1, 1]}}}", "has no width"),
        ("fit: {observed: {attacker: {value: 1, sd: 1}}}", "from 1 to 30 draws and has 0"),
        (
            "fit: {observed: {attacker: {value: 1, sd: 1}}}\n"
            "perturb: [{target: units.*.position, add: {uniform: [0, 1]}}]",
            "study.yaml:2: cases must be at least 26",
        ),
    ],
)
def test_faults_are_named(refusal, text, message):
    assert message in refusal(text)
