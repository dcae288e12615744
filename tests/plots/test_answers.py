"""A fit's and a search's words, tables and plots are of their answers, in the user's units."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from picture_checks import labels_of, legend_of, with_gid, words_of
from study_project import Project

import pickett
from pickett.analysis.conclusions import search_headline
from pickett.analysis.tables import analyse
from pickett.plots.ensemble import ensemble_figures
from pickett.plots.fit import observed_figure
from pickett.plots.plans import said_once
from pickett.plots.style import house_style
from pickett.results.forms import Forms
from pickett.workflow.closing import closing_words


def solved(folder, study):
    project = Project.create(folder)
    project.write("small.yaml", yaml.safe_dump({"scenario": "skirmish.yaml"} | study))
    project.update()
    results = pickett.open_results(project.results)
    analyse(results, results.design)
    return results


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    """B, which stands south of A, must face about north to take so many men."""
    changes = {"units.A.position": [250, 330], "units.A.orders": [], "units.A.bearing": 180}
    changes |= {"units.B.position": [250, 200], "model.fire_area": 2e6, "units.A.morale": 0.4}
    study = {
        "cases": 24,
        "set": changes,
        "perturb": [{"target": "units.B.bearing", "set": {"uniform": [0, 360]}}],
        "measures": {"breaks": {"break_time": {"units": "A"}}},
        "fit": {"observed": {"breaks": {"at_most": "2.5 min", "sd": 10}}},
    }
    return solved(tmp_path_factory.mktemp("fit"), study)


@pytest.fixture(scope="module")
def search(tmp_path_factory):
    orders = [{"wait": {"until": "2 min"}}, {"march": {"to": [300, 250]}}]
    choices = [
        {"name": "wait", "target": "units.A.orders.0.wait.until", "set": ["2.2 min", "3 min"]},
        {"name": "$short$", "target": "units.A.orders.1.march.to.x", "add": [-60, -20]},
    ]
    study = {
        "cases": 36,
        "set": {"units.A.orders": orders},
        "perturb": [{"target": "units.*.strength", "scale": {"uniform": [0.9, 1.1]}}],
        "search": {"minimise": "attacker_casualties", "choose": choices},
    }
    return solved(tmp_path_factory.mktemp("search"), study)


def ticks(figure):
    figure.draw_without_rendering()
    return [label.get_text() for label in figure.axes[0].get_xticklabels()]


@pytest.mark.slow
def test_a_fits_plots_and_units_are_of_its_posteriors_solves(fit):
    first, last = fit.fit["confirming_cases"]
    solves = fit.outcomes.set_index("case").loc[first:last]
    figure = dict(ensemble_figures(fit))["final-forces"]
    assert "skirmish, small: solves of the posterior" in words_of(figure)
    dots = figure.axes[0].collections[0].get_offsets()
    np.testing.assert_allclose(dots[:, 0], solves["attacker_survivors"])
    share = (solves["outcome"] == "attacker").mean()
    assert share != fit.summary["outcomes"]["attacker"]["share"]
    assert any(label.startswith(f"Red victory: {share:.1%}") for label in legend_of(figure))
    assert set(fit.table("units")["cases"]) == {len(solves)}
    assert fit.table("win_conditions").attrs["note"].startswith("Of the prior.")


@pytest.mark.slow
def test_a_fit_is_told_in_minutes_and_its_bearing_is_drawn_about_north(fit):
    assert "observed at most 2.5 min, sd 10 s" in closing_words(fit.folder)
    with house_style():
        assert all(" min" in it for it in ticks(observed_figure(fit.fit["observed"], fit.forms)))
    bearings = fit.posterior["units.B.bearing"]
    assert (bearings < 90).any() and (bearings > 270).any()
    figure = pickett.plot(fit)
    _, posterior = (patch.get_data() for patch in figure.axes[0].patches)
    assert np.average(posterior.values[10:20]) > 2 * np.average(posterior.values[[0, 1, -2, -1]])
    assert "0°" in ticks(figure)[1:-1]
    assert fit.fitted == fit.scenario(fit.fit["fitted_case"]) and fit.best is fit.search is None


def test_a_searchs_plan_shows_what_changed(search):
    figure = pickett.plot(search)
    (old, new), (wait, short) = figure.axes[:2], search.search["best"].values()
    assert "waits until 2 min" in labels_of(old)
    assert {f"waits until {wait / 60:.3g} min", f"moved {-short:.3g} m"} <= set(labels_of(new))
    rings = with_gid(new, "changed")[0].get_xydata()
    np.testing.assert_allclose(rings, [[150, 250], [300 + short, 250]])
    assert search.best.unit("A").orders[0].wait.until == wait and search.posterior is None
    words = closing_words(search.folder, ["small", "earlier"])
    assert f"wait: {wait / 60:.3g} min, in place of 2 min" in words
    assert f"$short$: {short:.3g} m" in words and words.count("It rests on") == 1


def test_a_searchs_tables_are_of_its_best_plan(search):
    first, last = json.loads((search.folder / "search.json").read_text())["confirming_cases"]
    lost = pd.read_parquet(search.folder / "outcomes.parquet")["attacker_casualties"]
    row = search.table("units").set_index("unit").loc["A"]
    assert row.close_losses + row.ranged_losses == pytest.approx(
        lost[first + 1 : last + 1 : 2].mean()
    )
    assert lost[first + 1] < 0.99 * lost[first]


@pytest.mark.parametrize(
    ("low", "high", "jitter", "words"),
    [
        (-187, 248, None, "is not shown to be better"),
        (-90, -10, None, "is worse"),
        (10, 50, None, "raises the mean of attacker_survivors from 268 men to 299 men"),
        (None, None, {"low": -5, "high": 60}, "is not shown to be better"),
    ],
)
def test_a_searchs_first_line_claims_only_what_was_shown(low, high, jitter, words):
    found = {"objective": "attacker_survivors", "maximise": True, "low": low, "high": high}
    found |= {"unchanged_mean": 267.7, "best_mean": 298.6, "jitter": jitter}
    assert words in search_headline(found, Forms(None))


def test_a_note_that_many_places_share_is_written_once():
    notes = {(0, y): ["waits", "moved"][: 1 + (y < 2)] for y in range(5)}
    assert said_once(notes) == {(0, 0): ["moved"], (0, 1): ["moved"], (0, 2): ["waits (5 places)"]}
