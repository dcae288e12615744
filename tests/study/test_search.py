"""Searches, against optima that are known."""

import json

import numpy as np
import pytest
import yaml
from sequences import duel_project
from stand_in_trials import UNIFORM, hill_search, idle_search
from stand_ins import run, study_of

import pickett
from pickett.analysis.search.findings import findings
from pickett.analysis.steering import propose
from pickett.study.cases import inputs_table
from pickett.study.describe import describe
from pickett.study.load import load_study
from pickett.study.steered import fewest_to_search, search_schedule
from pickett.workflow.closing import closing_words


@pytest.fixture
def search(tmp_path):
    def search(battle, choices=2, priors=(UNIFORM,), cases=300, aim="maximise"):
        return run(study_of(tmp_path, priors, choices, cases=cases, search={aim: "y"}), battle)

    return search


def test_a_known_optimum_is_found_under_far_larger_shared_noise(search):
    def battle(x):
        return {"y": (x[0] - 0.8) ** 2 + (x[1] - 0.1) ** 2 + 100 * x[3]}

    found = findings(*search(battle, 3, aim="minimise"))
    assert [found["best"]["c0"], found["best"]["c1"]] == pytest.approx([0.8, 0.1], abs=0.02)
    assert found["gain"] == pytest.approx(-0.25, abs=0.002)
    assert [choice["matters"] for choice in found["choices"].values()] == [True, True, False]
    assert not found["warnings"]


def test_with_nothing_perturbed_no_certainty_is_claimed_and_an_edge_is_reached(search):
    found = findings(*search(lambda x: {"y": x[0]}, 1, (), cases=50))
    assert (found["best"], found["gain"], found["low"], found["high"]) == (
        {"c0": 1},
        0.5,
        None,
        None,
    )
    assert "single battle" in found["warnings"][0] and "It survives" in found["warnings"][0]
    assert "high end of its range" in found["warnings"][1]


def test_a_gain_from_a_threshold_that_tipped_does_not_survive_a_jitter(tmp_path):
    """The attacker only just breaks, so a short step back decides that one battle alone."""
    lost = pickett.run(pickett.load_scenario(duel_project(tmp_path, "").folder / "skirmish.yaml"))
    edge = lost.summary["casualties"]["Red"] / 1500 / 0.35 - 1e-4
    study = {
        "scenario": "skirmish.yaml",
        "cases": 30,
        "set": {"units.A.morale": edge},
        "measures": {"steady": {"men": {"units": "A", "steady": True}}},
        "search": {
            "maximise": "steady",
            "choose": [{"target": "units.A.position.x", "add": [-0.3, 0.3]}],
        },
    }
    project = duel_project(tmp_path / "search", yaml.safe_dump(study))
    project.update()
    found = json.loads((project.results / "search.json").read_text())
    assert found["gain"] > 1000 and found["low"] is None
    assert -1 < found["jitter"]["low"] < found["jitter"]["high"] < 1
    assert "does not survive a small jitter" in closing_words(project.results)


def test_draws_are_shared_in_a_wave_and_never_between_waves(search):
    study, outcomes = search(lambda x: {"y": x[0] + x[2]}, cases=120)
    inputs = inputs_table(study).to_pandas()
    draws = [set(inputs["x0"][wave][1:]) for wave in study.waves[1:]]
    assert len(set.union(*draws)) == sum(map(len, draws))
    assert len(draws[0]) == study.schedule.repeats and len(draws[-1]) == study.schedule.pairs
    for number in (1, study.waves[-1][0], study.numbers[-2], study.numbers[-1]):
        morale = [unit.morale for unit in study.case(number).units]
        assert morale == inputs.loc[number, ["x0", "c0", "c1"]].tolist()
    assert (inputs["c0"][list(study.independent_numbers)] == 0.5).all()
    again = propose(study.with_proposals(study.proposals[:2]), 3, outcomes)
    assert np.array_equal(again, study.proposals[2])


def test_the_budget_is_kept():
    for choices in (1, 2, 7, 30, 200):
        for budget in (*range(fewest_to_search(choices), 400), 1500, 100_000):
            for is_noisy in (False, True):
                plan = search_schedule(budget, choices, is_noisy)
                spent = plan.generations * plan.plans * plan.repeats + 2 * plan.pairs + 2
                assert 0.8 * budget < spent + plan.finalists * plan.final_repeats <= budget
                assert plan.generations >= 2 and plan.plans >= 4


def test_a_failed_case_never_looks_good(search):
    found = findings(*search(lambda x: None if x[0] > 0.7 else {"y": -x[0]}, 1, aim="minimise"))
    assert 0.65 < found["best"]["c0"] <= 0.7
    study, outcomes = search(lambda x: {"y": x[0]}, 1)
    outcomes[None].loc[study.waves[-1][2::2], "status"] = "failed"
    assert findings(study, outcomes)["gain"] < 0


def test_a_flat_objective_is_reported(search):
    found = findings(*search(lambda x: {"y": 3}, cases=60))
    assert found["gain"] == 0 and "nothing to follow" in found["warnings"][0]
    assert not any(choice["matters"] for choice in found["choices"].values())


def test_a_plan_comes_before_the_draws_and_illegal_plans_are_steered_round(study):
    choose = [
        {"target": "units.Oak.position.x", "set": [600, 950]},
        {"target": "grid.nx", "set": [90, 101]},  # a small map cannot hold a far position
        {"name": "goal", "target": "units.Ash.orders.1.march.to.y", "add": [-50, 50]},
    ]
    shaken = {"target": "units.Oak.position.x", "add": {"choice": [-7]}}
    searched = study(shaken, cases=60, search={"maximise": "attacker_survivors", "choose": choose})
    assert "  goal: shifted by -50 m to 50 m (1 choice)" in describe(searched)
    searched, _ = run(searched, lambda x: {"attacker_survivors": -x[0]})
    inputs = inputs_table(searched).to_pandas()
    case = searched.case(1)
    assert case.units[2].position[0] == pytest.approx(inputs["units.Oak.position.x"][1] - 7)
    face, march = case.units[0].orders[:2]
    assert face.face.toward == march.march.to == (400, 250 + inputs["goal"][1])


@pytest.mark.slow
def test_where_no_choice_matters_the_interval_holds_zero(tmp_path):
    found = [idle_search(tmp_path, seed) for seed in range(60)]
    assert sum(each["low"] <= 0 <= each["high"] for each in found) >= 53
    assert sum(any(c["matters"] for c in each["choices"].values()) for each in found) <= 7


@pytest.mark.slow
def test_many_noisy_choices_are_searched_frugally(tmp_path):
    assert hill_search(tmp_path, 0)[0] > 0.8


@pytest.mark.parametrize(
    ("choice", "more", "message"),
    [
        ("units.Oak.position.x, set: [0, 2000]", "", "could leave the map"),
        ("units.Oak.strength, add: [-900, 0]", "", "must be more than 0. Narrow it."),
        ("units.Oka.morale, set: [0, 1]", "", 'Did you mean "Oak"'),
        ("units.Oak.morale, set: [1, 0]", "", "from the least to the greatest"),
        ("units.Oak.morale, set: [0, 1]", "", "cases must be at least 28"),
        ("units.Oak.morale, set: [0, 1]", "variants: {a: }", "cannot have variants"),
        (
            "units.Oak.morale, set: [0, 1]",
            "perturb: [{target: units.*.morale, set: {uniform: [0, 1]}}]",
            "which perturb then sets",
        ),
    ],
)
def test_faults_are_named(refusal, choice, more, message):
    text = f"search: {{maximise: attacker, choose: [{{target: {choice}}}]}}\n{more}"
    assert message in refusal(text)


def test_a_study_that_extends_a_search_can_drop_it(tmp_path):
    searched = study_of(tmp_path, [UNIFORM], 1, cases=40, search={"maximise": "y"})
    (tmp_path / "plain.yaml").write_text("{extends: study.yaml, search: null}")
    plain = load_study(tmp_path / "plain.yaml")
    assert len(searched.waves) > 1 and plain.waves == [range(41)]
