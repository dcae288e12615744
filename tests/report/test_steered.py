"""A table, a fit and a search, from their files through the real Snakemake to a real browser."""

import json
import os
import signal

import pandas as pd
import pytest
from playwright.sync_api import expect
from study_project import SNAKEMAKE, Project

from pickett.battle.solve import solve
from pickett.results.reader import open_results
from pickett.scenario.load import load_scenario

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("report")]


def results_of(project):
    return project.outcomes().drop(columns="solver_seconds")


def test_a_tables_rows_are_its_cases(tmp_path):
    project = Project.create(tmp_path)
    project.write("rows.csv", "units.A.strength,model.rally\n400,true\n1300,false\n")
    project.write("small.yaml", "{scenario: skirmish.yaml, design: table, table: rows.csv}")
    project.update()
    project.assert_undisturbed([0, 1, 2])
    men = project.outcomes().eval("attacker_casualties + attacker_survivors")
    assert men.tolist() == pytest.approx([900, 400, 1300])


def test_a_fit_finds_a_made_up_truth_though_it_is_stopped_and_moved_to_more_cores(tmp_path, visit):
    project = Project.create(tmp_path)
    truth = load_scenario(project.folder / "skirmish.yaml", {"model.fire_area": 4e6})
    weak = load_scenario(
        project.folder / "skirmish.yaml", {"model.fire_area": 4e6, "units.B.strength": 300}
    )
    lost = [solve(battle).summary["casualties"]["Red"] for battle in (truth, weak)]
    project.set_study(
        cases=24,
        perturb=[
            {"target": "model.fire_area", "set": {"log_uniform": [1e6, 2e7]}},
            {"name": "<b>$idle$", "target": "model.max_density", "set": {"uniform": [5.5, 5.6]}},
        ],
        variants={"weak": {"set": {"units.B.strength": 300}}},
        measures={"never": {"break_time": {"units": "B"}}},
        fit={
            "observed": {
                "attacker_casualties": {"value": lost[0], "sd": lost[0] / 30},
                "weak/attacker_casualties": {"value": lost[1], "sd": lost[1] / 30},
                "never": {"value": 100, "sd": 10},
            }
        },
    )
    other = project.copy(tmp_path / "other")
    other.tables(cores=1)
    project.set_faults({"10": "stall"})
    process = project.start(SNAKEMAKE, "-c2")
    project.await_stall(10, process)
    os.killpg(process.pid, signal.SIGINT)
    process.communicate(timeout=60)
    assert set(project.begun()) >= set(range(7))
    output = project.snakemake("-c2")
    assert min(project.begun()) >= 7  # the first wave is not solved again
    pd.testing.assert_frame_equal(results_of(project), results_of(other), check_exact=True)
    assert len(project.outcomes()) == 24

    fit = json.loads((project.results / "fit.json").read_text())
    area = fit["inputs"]["model.fire_area"]
    assert 3.5e6 < area["low"] < 4e6 < area["high"] < 4.5e6
    fitted = solve(load_scenario(project.results / "fitted.yaml")).summary["casualties"]["Red"]
    assert fitted == fit["observed"]["attacker_casualties"]["fitted"]
    page = visit(project.results / "report.html")
    expect(page.locator("h1")).to_contain_text("does not reach 1 of its 3")
    for warning in ("never is out of reach", "say nothing of <b>$idle$"):
        assert warning in output and warning in page.inner_text("header")
    expect(page.locator("#fit img")).to_have_count(3)
    expect(page.locator("#verdict")).to_contain_text(f"Case {fit['fitted_case']}:")


def test_a_search_keeps_the_nearest_plan_and_reports_a_failed_case(tmp_path, visit):
    project = Project.create(tmp_path)
    choice = {"name": "<b>$goal$", "target": "units.A.orders.0.march.to.x", "set": [160, 250]}
    project.set_study(
        cases=28,
        perturb=[{"target": "units.*.strength", "scale": {"uniform": [0.9, 1.1]}}],
        measures={"nearest": {"approach": {"units": "A", "to": [0, 250]}}},
        search={"minimise": "attacker_casualties", "choose": [choice]},
    )
    project.set_faults({"2": "raise"})
    project.snakemake("-c2")
    found = json.loads((project.results / "search.json").read_text())
    assert len(project.outcomes()) <= 28 and found["failed"] == 1
    assert found["best"]["<b>$goal$"] < 190 and found["high"] < 0
    best = load_scenario(project.results / "best.yaml")
    assert best == open_results(project.results).scenario(found["best_case"])
    page = visit(project.results / "report.html")
    expect(page.locator("header")).to_contain_text("1 of 28 cases failed")
    expect(page.locator("#search")).to_contain_text("<b>$goal$")
    expect(page.locator("#search")).to_contain_text("nearest")
    expect(page.locator("h1")).to_contain_text("lowers the mean of attacker_casualties from")
    expect(page.locator("#search-choices")).to_contain_text("160 to 250 m")
    expect(page.locator("#search img")).to_have_count(2)
    expect(page.locator("#verdict")).to_contain_text(f"Case {found['best_case']}:")
