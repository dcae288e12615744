"""The page tells of the user's own battle: its names, its victory and what its men do."""

import shutil
import tarfile
from itertools import combinations

import pytest
import yaml
from mill import MILL
from playwright.sync_api import expect
from study_project import ROOT, Project

from pickett.analysis.tables import analyse
from pickett.plots.study import write_study_figures
from pickett.report.page import write_report
from pickett.results.reader import open_results

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("report")]


def reported(folder, scenario):
    project = Project.create(folder)
    project.write("skirmish.yaml", yaml.safe_dump(scenario))
    project.set_study(
        perturb=[{"target": "units.Van.strength", "scale": {"uniform": [0.9, 1.1]}}],
        variants={"idle": {"set": {"units.Red.orders": []}}},
    )
    project.update()
    analyse(results := open_results(project.results), results.design)
    write_report(results)
    return results


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    return reported(tmp_path_factory.mktemp("mill"), MILL)


def test_the_replay_shows_who_is_absent_halted_firing_and_taken(visit, mill):
    page, history = visit(mill.folder / "report.html"), mill.history(0)
    expect(page.locator(".battery.absent")).to_have_count(1)
    for query, conduct, words in [
        ("state == 'absent'", "absent", "yet to arrive"),
        ("activity == 'halted'", "halted", "halted to fire"),
        ("activity == 'firing'", "firing", "firing"),
        ("captured > 20", "surrendering", "being taken"),
        ("strength < 0.4", "taken", "all taken"),
    ]:
        row = history.query(query).iloc[0]
        page.fill("#time", str(round(row.time_s / 20)))
        expect(page.locator(f'.unit.{conduct}[data-unit="{row.unit}"]')).to_be_visible()
        cells = page.locator("#rolls tbody tr", has_text=row.unit).locator("td")
        assert cells.all_inner_texts()[2:] == [f"{row.captured:,.0f}", words]
        expect(page.locator("#conduct-legend")).to_contain_text(words.capitalize())
    expect(page.locator(".battery.ready")).to_have_count(1)
    taken = mill.table("units").query("variant.isna()").set_index("unit").captured["Picket"]
    assert taken > 100
    picket = page.locator("#units tr", has_text="Picket").first
    expect(picket.locator("td").last).to_have_text(f"{taken:.0f}")


def test_the_map_names_units_and_areas_without_overlap(visit, mill):
    page = visit(mill.folder / "report.html")
    assert page.title() == page.inner_text(".kicker") == "The <b>mill</b>, small"
    page.locator("#time").press("End")
    names = page.locator("#map .name:visible")
    assert set(names.all_text_contents()) == {
        "Van",
        "Wing",
        "Picket",
        "$Relief$",
        "Late",
        "<i>held",
    }
    boxes = names.evaluate_all("all => all.map(name => name.getBoundingClientRect().toJSON())")
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) < 1
    expect(page.locator("#map .area")).to_have_count(1)
    assert page.locator("b, i").count() == 0


def test_a_battles_own_victory_explains_its_outcome(visit, mill):
    page = visit(mill.folder / "report.html")
    expect(page.locator("#shares")).to_contain_text("has won where the measure <i>held is true")
    expect(page.locator("#verdict")).to_contain_text("The measure <i>held is true")
    expect(page.locator("#variants tr", has_text="breaks came")).to_contain_text("−100.0 points")
    expect(page.locator("#measure-table")).to_contain_text("came in 0 of 6 cases")
    assert "never closed" not in page.inner_text("body")


def test_an_attacker_that_stays_at_home_is_said_never_to_have_closed(visit, tmp_path):
    page = visit(reported(tmp_path, MILL | {"victory": {}}).folder / "report.html")
    expect(page.locator("h1 + p")).to_contain_text("6 of the 6 battles of idle the attacker never")
    assert "never closed" not in page.inner_text("#verdict")
    page.select_option("#variant", label="idle")
    expect(page.locator("#verdict")).to_contain_text("But the attacker never closed")


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("small", "Which units broke"),
        ("packed", "Which units broke"),
        ("fit", "Which units broke, under the prior"),
        ("search", "Which units broke, under the unchanged plan"),
    ],
)
def test_an_earlier_releases_results_are_drawn_and_reported(visit, tmp_path, name, title):
    shutil.copytree(ROOT / "tests/ensemble/released", tmp_path, dirs_exist_ok=True)
    if name != "small":
        with tarfile.open(ROOT / "tests/ensemble/second-release.tar.xz") as archive:
            archive.extractall(tmp_path, filter="data")
    write_study_figures(results := open_results(tmp_path / "results" / name))
    page = visit(write_report(results))
    expect(page.locator("#units h2")).to_have_text(title)
    expect(page.locator("#rolls td.text").first).to_have_text("steady")
