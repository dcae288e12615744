"""Studies that build on a fit or a search."""

import json
import re

import pandas as pd
import pytest
import yaml
from sequences import DUEL, FIT, duel_project

import pickett
from pickett.study.load import load_study

# One fitted value is set, and one is shifted.
FIRST = FIT.replace("cases: 20", "cases: 24\nvictory: {attacker_at_most: 0.2}").replace(
    "perturb: [", "perturb: [{name: east, target: units.A.position.x, add: {uniform: [-30, 30]}}, "
)
STRENGTH = {"target": "units.B.strength", "scale": {"uniform": [0.9, 1.1]}}
GOAL = "units.A.orders.0.march.to.x"
MARCHING = DUEL.replace(
    "shape: {front: 40, depth: 20}}",
    "shape: {front: 40, depth: 20},\n     orders: [march: {to: [290, 250]}]}",
    1,
)
PLAN = {
    "maximise": "defender_casualties",
    "choose": [{"name": "goal", "target": GOAL, "set": [250, 310]}],
}


def written(project, name, **study):
    project.write(f"{name}.yaml", yaml.safe_dump(study))
    project.use(name)
    return project


def three_links(parent):
    project = duel_project(parent, FIRST, MARCHING)
    written(project, "plan", builds_on="small.yaml", cases=30, perturb=[STRENGTH], search=PLAN)
    return written(project, "last", builds_on="plan.yaml", cases=3)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    project = duel_project(tmp_path_factory.mktemp("chain"), FIRST, MARCHING)
    project.update()
    written(project, "plan", builds_on="small.yaml", cases=30, perturb=[STRENGTH], search=PLAN)
    project.update()
    return project


@pytest.fixture
def project(solved, tmp_path):
    return solved.copy(tmp_path)


def cases_of(project, **study):
    written(project, "next", **{"cases": 5} | study).update()
    return pickett.open_results(project.results)


def test_each_case_after_a_fit_has_a_row_of_its_posterior(project):
    fit = project.results
    posterior = pd.read_parquet(fit / "posterior.parquet")
    found = cases_of(project, builds_on="small.yaml", perturb=[STRENGTH])
    assert found.scenario(0) == pickett.load_scenario(fit / "fitted.yaml")
    drawn = found.inputs.set_index("case").drop(0)
    assert len(drawn.merge(posterior.drop_duplicates(), on=["east", "fire"])) == 5
    assert drawn["fire"].nunique() == 5
    for case, row in drawn.iterrows():
        scenario = found.scenario(case)
        assert scenario.model.infantry_fire == row["fire"]
        assert scenario.unit("A").position[0] == pytest.approx(280 + row["east"])
        assert scenario.unit("B").strength == pytest.approx(900 * row["units.B.strength"])
    assert list(found.measures) == ["lost"] and found.summary["victory"]["attacker_at_most"] == 0.2


def test_after_a_search_come_its_plan_and_all_its_uncertainty_on_new_draws(project):
    search = pickett.open_results(project.results.with_name("plan"))
    found = cases_of(project, builds_on="plan.yaml", perturb=[STRENGTH])
    best = pickett.load_scenario(search.folder / "best.yaml")
    assert found.scenario(0) == best
    assert found.scenario(3).unit("A").orders == best.unit("A").orders
    strengths = ["units.B.strength", "units.B.strength (next)"]
    assert set(found.inputs) == {"case", "east", "fire", *strengths}
    factor = found.inputs.loc[3, strengths].prod()
    assert found.scenario(3).unit("B").strength == pytest.approx(900 * factor)
    assert not set(found.inputs[strengths[0]][1:]) & set(search.inputs[strengths[0]])


def test_another_battle_takes_only_the_fitted_model(project):
    project.write("other.yaml", DUEL.replace("name: A", "name: C"))
    fitted = pickett.load_scenario(project.results / "fitted.yaml")
    found = cases_of(project, builds_on="plan.yaml", scenario="other.yaml")
    assert found.scenario(0).model == fitted.model
    assert list(found.inputs) == ["case", "fire"] and not found.measures
    assert found.scenario(2).model.infantry_fire == found.inputs["fire"][2]
    assert found.scenario(2).unit("C").position == (280, 250)


def test_a_fit_on_a_fit_fits_only_its_own_draws(project):
    observed = {"observed": {"defender_casualties": {"value": 120, "sd": 10}}}
    cases_of(project, builds_on="small.yaml", cases=16, perturb=[STRENGTH], fit=observed)
    assert list(pd.read_parquet(project.results / "posterior.parquet")) == ["units.B.strength"]
    first, second = (
        pickett.load_scenario(project.results.with_name(name) / "fitted.yaml")
        for name in ("small", "next")
    )
    assert second.model == first.model and second.unit("B") != first.unit("B")


def test_variants_keep_their_changes_and_may_take_a_plans_orders(project):
    variants = {
        "twice": {"scale": {"model.infantry_fire": 2}},
        "fixed": {"set": {"model.infantry_fire": 1}},
        "planned": {"orders_from": "plan.yaml"},
    }
    best = pickett.load_scenario(project.results.with_name("plan") / "best.yaml")
    found = cases_of(project, builds_on="small.yaml", variants=variants)
    twice, fixed, planned = (found.variants[name].scenario(4) for name in variants)
    assert twice.model.infantry_fire == pytest.approx(2 * found.inputs["fire"][4])
    assert fixed.model.infantry_fire == 1
    assert planned.unit("A").orders == best.unit("A").orders != found.scenario(4).unit("A").orders
    assert planned.model == found.scenario(4).model


def test_a_table_of_cases_draws_from_the_posterior_too(project):
    project.write("rows.csv", "units.B.strength\n500\n600\n")
    found = cases_of(project, builds_on="small.yaml", cases=2, design="table", table="rows.csv")
    assert found.scenario(2).unit("B").strength == 600
    assert (
        found.scenario(2).model.infantry_fire == found.inputs["fire"][2] != found.inputs["fire"][1]
    )


@pytest.mark.parametrize(
    "keys",
    [
        {"set": {"model.infantry_fire": 3}},
        {"perturb": [{"target": "model.infantry_fire", "set": {"choice": [3]}}]},
    ],
)
def test_overwriting_a_fitted_input_is_named(project, keys, caplog):
    pickett.check(written(project, "next", builds_on="plan.yaml", cases=2, **keys).file)
    assert re.search(
        r"next.yaml:\d+: sets model.infantry_fire, which small.yaml fitted", caplog.text
    )
    case = load_study(project.file, root=project.results.parent).case(1)
    assert case.model.infantry_fire == 3


def test_a_later_link_can_set_a_whole_list_of_orders(project):
    orders = [{"wait": {"time": 5}}, {"march": {"to": [300, 200]}}, {"face": "enemy"}]
    written(project, "next", builds_on="plan.yaml", cases=1, set={"units.B.orders": orders})
    case = load_study(project.file, root=project.results.parent).case(1)
    assert case.unit("B").orders[1].march.to == (300, 200)


def test_a_circle_and_a_shared_folder_are_refused(tmp_path):
    project = duel_project(tmp_path, FIT)
    written(project, "a", builds_on="b.yaml", cases=1)
    written(project, "b", builds_on="a.yaml", cases=1)
    with pytest.raises(pickett.InputError, match=r"circle: b\.yaml needs a\.yaml needs b\.yaml"):
        pickett.check(project.file)
    written(project, "again/small", builds_on="../small.yaml", cases=1)
    with pytest.raises(pickett.InputError, match="share a folder"):
        pickett.check(project.file)


@pytest.mark.slow
def test_one_command_brings_a_chain_up_to_date_and_redoes_only_what_an_edit_reaches(tmp_path):
    project = three_links(tmp_path)

    def solved(*targets):
        project.snakemake(*targets, "-c2", "--config", "study=last.yaml")
        return len(project.begun())

    assert solved() > 50
    assert all((project.results.with_name(n) / "report.html").exists() for n in ("small", "plan"))
    assert "Nothing to be done" in project.snakemake("-c2", "--config", "study=last.yaml")
    project.write("small.yaml", FIRST + "# a comment\n")
    assert solved("reduce") == 0
    written(
        project, "plan", builds_on="small.yaml", cases=30, perturb=[STRENGTH], search=PLAN, seed=1
    )
    assert 20 < solved("reduce") <= 30 + 4

    project.write("small.yaml", FIRST.replace("value: 120", "value: 60"))
    solved("reduce")
    fit = json.loads((project.results.with_name("small") / "fit.json").read_text())
    last = pickett.open_results(project.results.with_name("last"))
    assert last.scenario(0).model.infantry_fire == fit["inputs"]["fire"]["fitted"]
    assert fit["observed"]["lost"]["value"] == 60
