"""The report as a reader meets it, checked against the Parquet files."""

import json
import re
import shutil

import pandas as pd
import pytest
from playwright.sync_api import expect

from pickett.report import page as report
from pickett.results.derived import Finding, read_finding, write_finding
from pickett.results.reader import open_results

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("report")]

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def write_report(folder):
    return report.write_report(open_results(folder))


def rows(page, selector):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.locator(f"{selector} tbody tr").evaluate_all(script)


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def choose(page, case):
    page.fill("#case", str(case))
    expect(page.locator("#verdict")).to_contain_text(re.compile(rf"Case {case}\b"))


def stored_moment(page, folder, case):
    """The history's rows for the time that the clock shows."""
    minutes, seconds = re.fullmatch(r"(\d+) min (\d+) s", page.inner_text("#clock")).groups()
    wanted = [("case", "==", case), ("time_s", "==", 60 * int(minutes) + int(seconds))]
    return pd.read_parquet(folder / "histories.parquet", filters=wanted).set_index("unit")


def doing(row):
    words = {"retreating": "fleeing", "pressing": "pursuing"}.get(row.state, row.activity)
    return words if row.strength > 0.5 else "destroyed"


def assert_shows(page, folder, case):
    stored = stored_moment(page, folder, case)
    shown = {name: (men, state) for name, _, men, _, state in rows(page, "#rolls")}
    assert shown == {row.Index: (f"{row.strength:,.0f}", doing(row)) for row in stored.itertuples()}
    totals = page.locator("#rolls tfoot td:nth-child(3)").all_text_contents()
    assert totals == [f"{men:,.0f}" for men in stored.groupby("side", sort=False).strength.sum()]
    return stored


def test_a_clicked_case_replays_its_stored_history(visit, solved):
    page = visit(solved.report)
    page.mouse.click(*centre(page.locator('[data-case="17"]')))
    expect(page.locator("#verdict")).to_contain_text("Case 17:")
    start = assert_shows(page, solved.results, 17)

    page.mouse.move(*centre(page.locator("#time")))
    page.mouse.down()
    page.mouse.up()
    middle = assert_shows(page, solved.results, 17)
    page.press("#time", "End")
    end = assert_shows(page, solved.results, 17)
    assert 0 == start.time_s.iloc[0] < middle.time_s.iloc[0] < end.time_s.iloc[0] == 245
    assert start.strength.sum() > middle.strength.sum() > end.strength.sum()


def test_units_stand_where_they_stood_and_answer_the_pointer(visit, solved):
    page = visit(solved.report)
    choose(page, 5)
    page.fill("#time", "9")
    page.locator("#map").scroll_into_view_if_needed()
    ground = page.locator("#map image").bounding_box()

    def point_at(x, y):
        across, down = x / 504 * ground["width"], (1 - y / 376) * ground["height"]
        page.mouse.move(ground["x"] + across, ground["y"] + down)

    for row in stored_moment(page, solved.results, 5).itertuples():
        point_at(row.x_m, row.y_m)
        expect(page.locator("#unit-tip strong")).to_have_text(row.Index)
        expect(page.locator("#unit-tip")).to_contain_text(f"{row.strength:,.0f} of ")
        expect(page.locator("#unit-tip")).to_contain_text(doing(row))
    point_at(440, 190)
    expect(page.locator("#unit-tip")).to_contain_text(re.compile(r"<s>Guns.*2\.5 guns"))
    point_at(20, 360)
    expect(page.locator("#unit-tip")).to_be_hidden()


def test_play_runs_the_clock_and_a_variant_keeps_the_moment(visit, solved):
    page = visit(solved.report)
    choose(page, 3)
    page.fill("#time", "24")
    page.click("#play")
    expect(page.locator("#clock")).to_have_text("4 min 5 s")
    base, verdict = assert_shows(page, solved.results, 3), page.inner_text("#verdict")
    page.select_option("#variant", label="damp-powder")
    expect(page.locator("#verdict")).not_to_have_text(verdict)
    variant = assert_shows(page, solved.results / "variants/damp-powder", 3)
    assert variant.time_s.equals(base.time_s) and not variant.strength.equals(base.strength)


def test_the_answer_and_tables_are_the_stored_ones(visit, solved):
    page, folder = visit(solved.report), solved.results
    outcomes = pd.read_parquet(folder / "outcomes.parquet").outcome
    names = ("defender_conclusive", "defender_thin", "attacker")
    shares = [[str((outcomes == name).sum()), f"{(outcomes == name).mean():.1%}"] for name in names]
    assert [row[1:3] for row in rows(page, "#share-table")] == shares
    variant = (
        pd.read_parquet(folder / "variants/damp-powder/outcomes.parquet").outcome == "attacker"
    )
    expect(page.locator("h1")).to_have_text(
        f"Of 41 simulated battles, {shares[2][1]} ended in <i>Red</i> victory,"
        f" against {variant.mean():.1%} in the variant damp-powder."
    )

    indices = pd.read_parquet(folder / "sensitivity.parquet").query("output == 'retreat_share'")
    top = indices.loc[indices["index"].idxmax()]
    first = rows(page, "#sensitivity details:first-of-type [aria-label='Single input']")[0]
    assert first[0].startswith(top.input) and first[1] == f"{top['index']:.1%}"

    change = pd.read_parquet(folder / "variant_differences.parquet").set_index("output").difference
    shown = {row[0]: row[3] for row in rows(page, "#variants")}
    assert shown["<i>Red</i> casualties"] == f"−{-change['attacker_casualties']:,.0f} men"

    units = pd.read_parquet(folder / "units.parquet").query("variant.isna()")
    shown = {row[0]: row[1] for row in rows(page, "#units details:first-of-type")}
    assert shown == {row.unit: f"{row.broke_share:.1%}" for row in units.itertuples()}

    conditions = pd.read_parquet(folder / "win_conditions.parquet")
    bold = page.locator("#conditions li strong").all_text_contents()
    assert bold == list(conditions.query("confirmed").condition)
    assert page.locator("#conditions li").count() == len(conditions) > 0
    summary = json.loads((folder / "summary.json").read_bytes())
    expect(page.locator("#provenance")).to_contain_text(summary["provenance"]["solver_hash"])
    assert page.text_content("#study-file pre") == (solved.folder / "raid.yaml").read_text()
    assert (
        page.locator("#plots img").evaluate_all("all => all.map(i => i.naturalWidth > 0)")
        == [True] * 3
    )


def test_names_stay_text_and_no_other_battle_is_named(visit, solved):
    page = visit(solved.report)
    choose(page, 1)
    assert page.locator("b, i, s, u").count() == 0
    text = page.inner_text("body")
    for name in ("<b>A & B</b>", "$x_1$", "</script><!--", "{{ 1 + 1 }}", 'Blå "&amp;"', "<u>bog"):
        assert name in text
    assert not re.search("Confederate|Union|Gettysburg|paper’s", text)


def test_a_phone_needs_no_sideways_scroll_and_a_tap_is_a_hover(visit, solved):
    page = visit(solved.report, **PHONE)
    choose(page, 2)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    page.locator('[data-unit="$x_1$"]').tap()
    expect(page.locator("#unit-tip")).to_contain_text("$x_1$")


def test_a_partial_study_says_so(visit, copy):
    copy.fail([0, 7], "The <b>solver</b> diverged.")
    page = visit(write_report(copy.results))
    wins = (pd.read_parquet(copy.results / "outcomes.parquet").outcome == "attacker").sum()
    expect(page.locator("h1")).to_contain_text("partial result: 2 of 41")
    expect(page.locator("h1")).to_contain_text(f"{wins / 41:.1%} to {(wins + 2) / 41:.1%}")
    expect(page.locator(".failures")).to_contain_text("The <b>solver</b> diverged.")
    expect(page.locator("#verdict")).to_contain_text("Case 1:")
    choose(page, 7)
    expect(page.locator("#verdict")).to_contain_text("failed")
    expect(page.locator("#map")).to_be_hidden()


def test_a_condition_that_did_worse_than_average_is_not_put_forward(visit, copy):
    rows, note, _ = read_finding(copy.results, "win_conditions")
    worse = rows[0] | {"confirmed": False, "win_rate": rows[0]["base_rate"] / 2}
    write_finding(copy.results, "win_conditions", Finding([worse], note))
    page = visit(write_report(copy.results))
    expect(page.locator("#conditions strong")).to_have_text("No condition was shown to help.")
    expect(page.locator("#conditions li")).to_contain_text("Did no better than the average")


def test_one_case_and_then_none(visit, baseline_alone):
    page = visit(write_report(baseline_alone.results))
    expect(page.locator("h1")).to_contain_text("The one simulated battle ended in")
    expect(page.locator("#map .unit")).to_have_count(4)
    baseline_alone.fail([0], "It diverged.")
    expect(visit(write_report(baseline_alone.results)).locator("h1")).to_contain_text("no answer")


@pytest.mark.parametrize(("spared", "all_fit"), [(2_000, True), (25_000, False)])
def test_a_full_page_drops_times_before_cases(visit, copy, monkeypatch, spared, all_fit):
    monkeypatch.setattr("pickett.report.page.BYTES_A_CASE", 0)
    monkeypatch.setattr("pickett.report.replay.INTERVALS", (3600, 5))
    monkeypatch.setattr("pickett.report.page.USUAL_BYTES", copy.report.stat().st_size - spared)
    page = visit(write_report(copy.results))
    expect(page.locator("#thinned")).to_be_visible()
    choose(page, 0)
    page.fill("#time", "2")
    assert assert_shows(page, copy.results, 0).time_s.iloc[0] == 100
    page.press("#time", "End")
    assert assert_shows(page, copy.results, 0).time_s.iloc[0] == 245

    assert page.locator(".dot").count() == 41
    assert (page.locator(".absent").count() == 0) == page.is_hidden("#left-out") == all_fit
    if not all_fit:
        choose(page, case := int(page.locator(".absent").first.get_attribute("data-case")))
        expect(page.locator("#verdict code")).to_have_text(f"pickett film . --case {case}")


def test_results_make_a_report_far_from_their_terrain_files(visit, solved, tmp_path):
    moved = shutil.copytree(solved.results, tmp_path / "moved")
    page = visit(write_report(moved))
    expect(page.locator("#ground-legend")).to_contain_text("Slow ground")
    assert_shows(page, moved, 0)


def test_the_replay_follows_batteries_that_move_run_out_and_are_lost(visit, baseline_alone):
    guns = {"side": baseline_alone.study().scenario.sides.defender, "guns": 2, "bearing": 270}
    batteries = [
        guns | {"name": "Horse", "position": [440, 190], "orders": [{"march": {"to": [400, 60]}}]},
        guns | {"name": "Short", "position": [440, 300], "ammunition": 30},
        guns | {"name": "Forward", "position": [200, 250]},
    ]
    changes = {"batteries": batteries, "model.gun_losses": True}
    baseline_alone.solve({"scenario": "ford.yaml", "cases": 0, "set": changes})
    page = visit(write_report(baseline_alone.results))
    expect(page.locator(".battery.ready")).to_have_count(3)
    page.locator("#time").press("End")
    for name, state in {"Horse": "ready", "Short": "silent", "Forward": "lost"}.items():
        expect(page.locator(f".battery.{state}")).to_have_attribute("data-battery", name)
    stored = open_results(baseline_alone.results).batteries(0).query("battery == 'Horse'").iloc[-1]
    x, y = map(float, re.findall(r"[\d.]+", page.get_attribute(".battery.ready", "transform")))
    assert (x, y) == pytest.approx((stored.x_m, stored.y_m), abs=0.2) and y < 100
    expect(page.locator("#conduct-legend")).to_contain_text("Guns all lost")
