"""A real study of six cases, in which the last one fails."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from picture_checks import all_lettering, legend_of, outlines, overlapping, with_gid, words_of
from scipy.stats import binomtest
from study_project import Project

from pickett.cli.plot import plot, plot_study
from pickett.errors import InputError
from pickett.paper import figures
from pickett.plots.ensemble import study_figure
from pickett.plots.ensemble_data import read_ensemble
from pickett.plots.maps import snapshots_figure
from pickett.plots.palette import OUTCOME_COLOURS
from pickett.plots.saved import open_battle
from pickett.results.derived import STUDY_FIGURES
from pickett.results.reader import open_results
from pickett.results.shares import outcome_shares


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("study"))
    project.set_faults({"5": "raise"})
    project.tables()
    return project.results


@pytest.fixture(scope="module")
def partial(results):
    return read_ensemble(open_results(results))


def with_outcomes(ensemble, outcomes):
    """The ensemble's first case, made up to end in each of these ways. None is a failure."""
    rows = ensemble.finished.iloc[[0] * len(outcomes)].assign(outcome=outcomes)
    rows = rows.reset_index(drop=True).dropna(subset="outcome")
    finished = len(rows)
    counts = {"planned": len(outcomes), "finished": finished, "outcomes": outcome_shares(outcomes)}
    totals = dict.fromkeys(range(finished), ensemble.totals[0])
    return replace(ensemble, finished=rows, summary=ensemble.summary | counts, totals=totals)


def test_figure_5_shows_every_finished_case(results):
    totals = pd.read_parquet(results / "histories.parquet").pivot_table(
        "strength", ["case", "time_s"], "side", aggfunc="sum"
    )[["Red", "Blue"]]
    figure = figures.ensemble(results)
    histories, initial, final = figure.axes

    lines = histories.collections[0]
    assert len(lines.get_segments()) == 2 * 5
    for number, line in enumerate(lines.get_segments()):
        men = totals.loc[number // 2].iloc[:, number % 2]
        np.testing.assert_allclose(line, np.column_stack([men.index / 60, men]))
    (red, _, blue, _), (other_red, _, other_blue, _) = lines.get_colors()
    assert red > blue and other_blue > other_red
    bold = with_gid(histories, "attacker central")[0]
    np.testing.assert_allclose(bold.get_ydata(), totals.loc[0, "Red"])

    np.testing.assert_allclose(initial.collections[0].get_offsets(), totals.xs(0, level=1))
    np.testing.assert_allclose(final.collections[0].get_offsets(), totals.xs(200, level=1))
    assert final.get_xlabel() == "Red infantry at the end"
    assert "The paper's shares" in words_of(figure)
    assert overlapping(all_lettering(figure)) == []


@pytest.mark.parametrize("name", STUDY_FIGURES)
def test_every_plot_of_a_partial_study_says_so_and_gives_bounds(partial, name):
    outcomes = ["attacker"] + ["defender_thin"] * 2 + ["defender_conclusive"] * 5 + [None] * 2
    words = words_of(study_figure(with_outcomes(partial, outcomes), name))
    assert "Partial: 8 of 10 cases finished" in words
    assert "Red victory: 10.0% to 30.0%" in words
    assert "Thin Blue victory: 20.0% to 40.0%" in words
    assert "Conclusive Blue victory: 50.0% to 70.0%" in words


def test_a_study_in_which_every_case_failed_is_still_drawn(partial):
    for name in ("ensemble", "shares"):
        figure = study_figure(with_outcomes(partial, [None] * 3), name)
        figure.canvas.draw()
        assert "Red victory: 0.0% to 100.0%" in legend_of(figure)


def test_final_forces_are_coloured_by_outcome(partial):
    outcomes = ["defender_thin", "attacker", "defender_conclusive", "attacker"]
    figure = study_figure(with_outcomes(partial, outcomes), "final-forces")
    dots = figure.axes[0].collections[0]
    assert list(map(to_hex, dots.get_facecolors())) == [OUTCOME_COLOURS[o] for o in outcomes]
    assert len({path.vertices.tobytes() for path in dots.get_paths()}) == 3
    assert "Red victory: 50.0% (15.0% to 85.0%)" in legend_of(figure)
    assert "Partial" not in words_of(figure)


def test_shares_and_their_intervals_follow_the_count_of_cases(partial):
    outcomes = (["attacker"] + ["defender_thin"] * 3) * 30
    axes = study_figure(with_outcomes(partial, outcomes), "shares").axes[0]
    shares = dict(axes.lines[2].get_xydata())
    assert [shares[1], shares[5], shares[120]] == [100, 40, 25]
    band = axes.collections[2].get_paths()[0].vertices
    for count, cases in [(5, 20), (30, 120)]:
        wilson = binomtest(count, cases).proportion_ci(method="wilson")
        assert np.unique(band[band[:, 0] == cases, 1]) / 100 == pytest.approx(wilson)


def test_the_command_writes_each_plot_in_both_formats(results, partial):
    assert "Partial: 5 of 6 cases finished" in words_of(study_figure(partial, "shares"))
    plot_study(results)
    for name in STUDY_FIGURES:
        assert (results / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        pdf = (results / "figures" / f"{name}.pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf


def test_any_case_is_drawn_from_its_stored_history(results):
    stored = pd.read_parquet(results / "histories.parquet")
    end = stored.query("case == 3 and time_s == 200 and side == 'Red'").iloc[0]
    with open_battle(results, case=3) as battle:
        figure = snapshots_figure(battle, [200])
    assert outlines(figure.axes[0], "attacker")[0].centroid.x == pytest.approx(end["x_m"], abs=0.1)
    assert "Case 3" in words_of(figure) and f"Red\xa0{end['strength']:,.0f}" in words_of(figure)


@pytest.mark.parametrize(
    ("case", "message"), [(None, "--case NUMBER"), (5, "failed"), (6, "run from 0 to 5")]
)
def test_a_case_that_cannot_be_drawn_is_explained(results, case, message):
    with pytest.raises(InputError, match=message):
        plot(results, case=case)


def test_a_folder_that_holds_no_study_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"has no summary\.json"):
        plot_study(tmp_path)
