"""A bearing is circular in ranges, fits, searches and the analysis."""

import numpy as np
import pandas as pd
import pytest
from stand_ins import run, study_of

from pickett.analysis.fit.findings import findings as fit_findings
from pickett.analysis.search.findings import findings as search_findings
from pickett.analysis.sensitivity import sensitivity
from pickett.analysis.wins import win_conditions
from pickett.files.wording import Form
from pickett.study.cases import inputs_table

BEARING = "units.Oak.bearing"


def from_north(bearings):
    return (np.asarray(bearings) + 180) % 360 - 180


def drawn(study):
    return inputs_table(study).to_pandas().set_index("case")[1:]


@pytest.mark.parametrize(
    "line",
    [
        {"set": {"uniform": ["NW", "NE"]}},
        {"set": {"uniform": [-45, 45]}},
        {"set": {"triangular": [315, "N", 45]}},
        {"set": {"normal": {"mean": "N", "sd": 60}}, "truncate": ["NW", "NE"]},
        {"set": {"uniform": [0, 360]}, "truncate": [315, 45]},
    ],
)
def test_a_range_may_pass_through_north(study, line):
    made = study({"target": BEARING} | line, cases=200)
    bearings = drawn(made)[BEARING]
    assert bearings.between(0, 360, "left").all()
    assert -45 <= from_north(bearings).min() < -30 and 30 < from_north(bearings).max() <= 45
    assert made.case(7).units[2].bearing == bearings[7] and not made.warnings


def test_other_ranges_must_still_rise(refusal):
    line = "perturb: [{target: units.Oak.morale, set: {uniform: [2, 1]}}]"
    assert "from the least to the greatest" in refusal(line)


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        ({"set": {"uniform": [0, 360]}}, (350.2, 9.8)),
        ({"set": {"uniform": ["W", "E"]}}, (350.2, 9.8)),
        ({"add": {"uniform": [0, 360]}}, (350.2, 9.8)),
    ],
)
def test_a_posterior_about_north(tmp_path, line, ends):
    observed = {"east": {"value": 0, "sd": np.radians(5).item()}, "north": {"value": 1, "sd": 0.3}}
    perturb = [{"name": "b", "target": "units.u0.bearing"} | line]
    study = study_of(
        tmp_path, (), 0, observed, cases=40, perturb=perturb, fit={"observed": observed}
    )
    found = fit_findings(
        *run(study, lambda x: {"east": np.sin(np.radians(x[0])), "north": np.cos(np.radians(x[0]))})
    )
    row = found.summary["inputs"]["b"]
    assert (row["low"], row["high"]) == pytest.approx(ends, abs=1.5)
    assert abs(from_north([row["median"], row["fitted"]])).max() < 2
    assert found.posterior.to_pandas()["b"].between(0, 360).all() and not found.summary["warnings"]


@pytest.mark.parametrize("ends", [[0, 360], [270, 90]])
def test_a_search_finds_a_bearing_on_the_other_side_of_north(tmp_path, ends):
    choose = [{"name": "b", "target": "units.u0.bearing", "set": ends}]
    search = {"maximise": "y", "choose": choose}
    study = study_of(tmp_path, cases=100, search=search, set={"units.u0.bearing": 340})
    found = search_findings(*run(study, lambda x: {"y": np.cos(np.radians(x[0] - 8))}))
    assert found["best"]["b"] == pytest.approx(8, abs=2)
    assert (found["choices"]["b"]["range"], found["choices"]["b"]["edge"]) == (ends, None)


@pytest.mark.parametrize(("ends", "correlation"), [(["NW", "NE"], 1), ([0, 360], None)])
def test_sensitivity_has_no_seam_at_north(study, ends, correlation):
    made = study({"target": BEARING, "set": {"uniform": ends}}, cases=30)
    inputs = drawn(made)
    east = np.sin(np.radians(inputs[BEARING]))
    outputs = pd.DataFrame(
        {"attacker_casualties": east, "defender_casualties": 1.0, "retreat_share": 0.0}
    )
    (row,) = sensitivity(made.stored_design(), inputs, outputs)[0].rows
    assert row["index"] > 0.99 and row["correlation"] == pytest.approx(correlation)
    assert inputs.equals(drawn(made))


def test_a_condition_is_an_arc(study):
    inputs = drawn(study({"target": BEARING, "set": {"uniform": [0, 360]}}, cases=600))
    won = pd.Series(abs(from_north(inputs[BEARING])) < 45, inputs.index)
    row = win_conditions(inputs, won, {BEARING: Form("°", "set")}).rows[0]
    assert "clockwise to" in row["condition"] and row["coverage"] > 0.75 < row["win_rate"]
