"""The analysis, on stored results that follow known formulas."""

import json
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from scipy import stats

from pickett.analysis.given_data import given_data_indices
from pickett.analysis.sobol import sobol_indices
from pickett.analysis.tables import analyse
from pickett.analysis.wins import _fisher, win_conditions
from pickett.cli.analyse import analyse as command
from pickett.errors import InputError
from pickett.files.wording import Form
from pickett.results.layout import variant_folder
from pickett.results.outcomes import OUTCOMES_SCHEMA
from pickett.results.reader import SUMMARY_KEYS, open_results
from pickett.study.cases import inputs_table

X1, X2, X3, IDLE = (
    f"units.{name}" for name in ("Ash.morale", "Oak.morale", "Ash.bearing", "Oak.bearing")
)
TURN = {"set": {"uniform": [-np.pi, np.pi]}}
LINES = [
    {"target": [X1, X3], "group": "first and third"} | TURN,
    {"target": X2} | TURN,
    {"target": IDLE} | TURN,
]
# Of Ishigami and Homma's function, with a = 7 and b = 0.1.
PARTS = {X1: (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, X2: 49 / 8, "both": 0.01 * np.pi**8 * 8 / 225}
S1, S2, S13 = (part / sum(PARTS.values()) for part in PARTS.values())


def ishigami(x, variant=None):
    third = (x[X3] + 180) % 360 - 180  # a bearing is stored from 0 to 360
    value = np.sin(x[X1]) * (1 + 0.1 * third**4) + 7 * np.sin(x[X2]) ** 2
    return {"attacker_casualties": value}


def course(case):
    """Ash breaks in every fourth case, at 10 s, and rallies in half of those."""
    states = ["following"] * 3
    if case % 4 == 0:
        states[1:] = ["retreating", "retreating" if case % 8 == 0 else "following"]
    for step, state in enumerate(states):
        row = {"case": case, "time_s": 10.0 * step, "unit": "Ash", "side": "Red", "state": state}
        losses = {"close_losses": 1.0 * step * case, "ranged_losses": 3.0 * step}
        yield row | losses | {"strength": 9000 - sum(losses.values())}


@pytest.fixture
def analysed(tmp_path):
    def analysed(study, model, failed=()):
        """Store `model(inputs, variant)` as the study's results, and analyse them."""
        results = tmp_path / "results"
        inputs = inputs_table(study).to_pandas()
        for variant in [None, *study.variants]:
            folder = variant_folder(results, variant)
            folder.mkdir(parents=True, exist_ok=True)
            outcomes = inputs[["case"]].assign(
                status=np.where(inputs["case"].isin(failed), "failed", "ok"),
                attacker_casualties=1.0,
                defender_casualties=1.0,
                retreat_share=0.3,
                outcome="defender_thin",
            )
            outcomes = outcomes.reindex(columns=OUTCOMES_SCHEMA.names)
            summary = dict.fromkeys(SUMMARY_KEYS) | {"format_version": 1, "variant": variant}
            summary |= {"sides": study.scenario.sides.model_dump(), "planned": len(inputs)}
            summary |= {"variants": [] if variant else study.variants}
            (folder / "summary.json").write_text(json.dumps(summary))
            outcomes.assign(**model(inputs, variant)).to_parquet(folder / "outcomes.parquet")
            rows = [row for case in study.numbers for row in course(case)]
            (folder / "histories.parquet").mkdir(exist_ok=True)
            pd.DataFrame(rows).to_parquet(folder / "histories.parquet/0000000-all.parquet")
        inputs.to_parquet(results / "inputs.parquet")
        (design := study.stored_design()).write(results)
        tables = {}
        for path, note in analyse(open_results(results), design):
            tables[path.stem] = pd.read_parquet(path)
            tables[path.stem].attrs["note"] = note
        return tables

    return analysed


def test_known_indices_are_recovered_from_plain_cases(study, analysed):
    tables = analysed(study(*LINES, cases=2000), ishigami)
    found = tables["sensitivity"].set_index("input")
    assert found["index"].to_dict() == pytest.approx({X1: S1, X2: S2, X3: 0, IDLE: 0}, abs=0.04)
    for name, truth in ((X1, S1), (X2, S2)):
        assert (
            truth - 0.08 < found.loc[name, "low"] < truth < found.loc[name, "high"] < truth + 0.08
        )
    assert found["above_noise"].to_dict() == {X1: True, X2: True, X3: False, IDLE: False}
    assert found.loc[IDLE, "index"] < found.loc[IDLE, "noise_floor"] < 0.02
    groups = tables["sensitivity_groups"].set_index("group")
    assert groups.loc["first and third", "index"] == pytest.approx(S1, abs=0.04)


def test_sobol_indices_find_the_interaction_too(study, analysed):
    found = analysed(study(*LINES, design="sobol_indices", cases=3075), ishigami)["sensitivity"]
    found = found.set_index("input")
    assert set(zip(found["method"], found["cases"], strict=True)) == {("sobol", 6 * 512)}
    assert found["index"].to_dict() == pytest.approx({X1: S1, X2: S2, X3: 0, IDLE: 0}, abs=0.04)
    totals = {X1: S1 + S13, X2: S2, X3: S13, IDLE: 0}
    assert found["total"].to_dict() == pytest.approx(totals, abs=0.04)
    assert not found.loc[IDLE, "above_noise"]


def test_sobol_indices_of_groups(study, analysed):
    tables = analysed(study(*LINES, design="sobol_group_indices", cases=5 * 512), ishigami)
    found = tables["sensitivity_groups"].set_index("group")["index"].to_dict()
    assert found == pytest.approx({"first and third": S1 + S13, X2: S2, IDLE: 0}, abs=0.04)


@pytest.mark.parametrize("true_at", [None, 1])
def test_sobol_indices_of_a_constant_output_are_zero(true_at):
    """Row 1 is mixed from two others, and so is in neither sample that gives the variance."""
    outputs = pd.DataFrame({"rare": [row == true_at for row in range(4 * 32)]})
    found = pd.DataFrame(sobol_indices(["a", "b"], outputs))
    shares = found[["index", "low", "high", "total", "total_high", "noise_floor"]]
    assert shares.to_numpy().tolist() == [[0] * 6] * 2


def test_sobol_indices_are_refused_when_a_case_failed(study, analysed):
    tables = analysed(study(*LINES, design="sobol_indices", cases=120), ishigami, failed=[9])
    assert tables["sensitivity"].empty
    assert "Missing cases: 9." in tables["sensitivity"].attrs["note"]


def test_chance_is_seldom_reported_as_a_cause():
    random = np.random.default_rng(1)
    inputs = pd.DataFrame(random.random((60, 40)))
    outputs = pd.DataFrame(random.exponential(size=(60, 60)))
    rows, _ = given_data_indices(inputs, outputs, {"all": list(inputs)})
    alarms = {row["output"] for row in rows if row["index"] > row["noise_floor"]}
    assert len(alarms) <= stats.binom.ppf(0.99, 60, 0.05)


@pytest.mark.parametrize(
    ("cases", "studies"), [(300, 100), pytest.param(1000, 600, marks=pytest.mark.slow)]
)
def test_intervals_hold_the_truth_of_thresholds_and_other_known_functions(cases, studies):
    benchmark = runpy.run_path(Path(__file__).parents[2] / "benchmarks/index_coverage.py")
    found = benchmark["coverage"](cases, studies)
    least = stats.binom.ppf(0.01 / len(found), studies, 0.95) / studies
    assert found["held"].min() >= least
    assert (found["index"] - found["truth"]).abs().max() < 0.5 / np.sqrt(cases)
    assert found["width"].max() < 4 / np.sqrt(cases)


def test_the_floor_of_a_large_study_is_that_of_the_f_distribution():
    random = np.random.default_rng(3)
    inputs, outputs = (pd.DataFrame(random.normal(size=(20_000, 1))) for _ in range(2))
    [row], _ = given_data_indices(inputs, outputs, {"all": [0]})
    assert row["noise_floor"] == pytest.approx((stats.chi2.ppf(0.95, 8) - 8) / 20_000, rel=0.2)


def test_fishers_test_is_scipys():
    for hits, cases, wins, total in [(0, 0, 3, 9), (4, 10, 6, 50), (30, 30, 31, 33), (2, 9, 5, 12)]:
        expected = stats.hypergeom.sf(hits - 1, total, wins, cases)
        assert _fisher(hits, cases, wins, total) == pytest.approx(expected)


def test_measures_are_outputs_of_every_analysis_and_nulls_are_declared(study, analysed):
    def model(x, variant):
        broke = (100 + 9 * x[X2] + 7 * (variant == "later")).where(x[X1] > 0)
        return {"broke": broke, "never": np.nan, "held": x[X3] > 1 - (variant == "later")}

    when = {"break_time": {"units": "Ash"}}
    measures = {"broke": when, "never": when, "held": {"men": {"units": "Ash"}, "at_least": 1}}
    made = study(*LINES, cases=300, measures=measures, variants={"later": {}})
    tables, x = analysed(made, model), inputs_table(made).to_pandas().drop(0)
    count = (x[X1] > 0).sum()
    causes = tables["sensitivity"].query("above_noise")
    assert causes[["output", "input", "cases"]].to_numpy().tolist() == [
        ["broke", X2, count],
        ["held", X3, 300],
    ]
    assert list(causes["index"]) == pytest.approx([1, 1])
    assert f"broke has a value in only {count} of them" in causes.attrs["note"]
    assert "never has a value in only 0 of them" in causes.attrs["note"]

    best = tables["win_conditions"].iloc[0]
    assert (best["output"], list(best["inputs"]), best["confirmed"]) == ("held", [X3], True)

    changes = tables["variant_differences"].set_index("output")
    assert "never" not in changes.index and "broke, never" in changes.attrs["note"]
    assert list(changes.loc["broke", ["difference", "pairs"]]) == pytest.approx([7, count])
    assert list(changes.loc["broke/came", ["base", "pairs"]]) == pytest.approx([count / 300, 300])
    assert changes.loc["never/came", "value"] == 0 and "held/came" not in changes.index
    assert changes.loc["held", "difference"] == pytest.approx(x[X3].between(0, 1).mean())


def test_thirty_cases_are_enough_and_odd_inputs_do_no_harm(study, analysed):
    lines = [
        {"target": "model.rally", "set": {"choice": [True, False]}},
        {"target": "model.diffusion", "add": {"uniform": [1, 1]}},
        {"target": "units.*.strength", "set": {"uniform": [1, 2]}, "draw": "once"},
    ]

    def model(x, variant):
        outcome = np.where(x["model.rally"], "defender_thin", "attacker")
        return {"retreat_share": 0.3 * x["model.rally"], "outcome": outcome}

    tables = analysed(study(*lines, cases=29), model)
    found = tables["sensitivity"].set_index("input")
    assert found.loc["model.rally", "index"] == pytest.approx(1)
    assert list(found.index[found["above_noise"]]) == ["model.rally"]
    assert list(tables["win_conditions"]["condition"]) == ["model.rally is false"]
    fewer = analysed(study(*lines, cases=28), model)["sensitivity"]
    assert fewer.empty
    assert "needs 30 cases" in fewer.attrs["note"]


@pytest.mark.parametrize("cases", [0, 1, 40])
def test_a_study_in_which_nothing_varies_gets_every_table(study, analysed, cases):
    tables = analysed(study(cases=cases, variants={"same": {}}), lambda x, variant: {})
    assert [len(table) for table in tables.values()] == [0, 0, 0, 6, 2]


def test_the_conditions_of_victory_are_found_and_measured_on_other_cases(study, analysed):
    def model(x, variant):
        won = (x[X1] > 1.2) & (x[X2] < -0.6)
        return {"outcome": np.where(won, "attacker", "defender_thin")}

    best = analysed(study(*LINES, cases=600), model)["win_conditions"].iloc[0]
    assert set(best["inputs"]) == {X1, X2}
    assert f"{X1} is at least 1." in best["condition"]
    assert best["confirmed"]
    assert min(best["coverage"], best["win_rate"]) > 0.7
    assert best["base_rate"] < 0.2


def test_a_condition_is_in_the_users_units_and_a_bearings_is_an_arc():
    random = np.random.default_rng(3)
    inputs = pd.DataFrame(
        {"face": random.uniform(0, 360, 900), "wait": random.uniform(0, 3600, 900)}
    )
    won = ((inputs["face"] + 50) % 360 < 100) & (inputs["wait"] > 1800)
    best = win_conditions(inputs, won, {"face": Form("°"), "wait": Form("s")}).rows[0]
    start, end = map(
        float, re.search(r"face is from (\S+)° clockwise to (\S+)°", best["condition"]).groups()
    )
    minutes = float(re.search(r"wait is at least (\S+) min", best["condition"])[1])
    assert (start, end, minutes) == pytest.approx((310, 50, 30), abs=25) and minutes > 25
    meets = ((inputs["face"] >= start) | (inputs["face"] <= end)) & (inputs["wait"] >= 60 * minutes)
    assert meets.sum() == best["cases"] + best["fitted_cases"]


def test_wins_by_chance_get_no_confirmed_condition():
    random = np.random.default_rng(2)
    inputs = pd.DataFrame(random.random((400, 50))).rename(columns=str)
    for _ in range(5):
        won = pd.Series(random.random(400) < 0.1)
        rows = win_conditions(inputs, won, dict.fromkeys(inputs, Form())).rows
        assert not any(row["confirmed"] for row in rows)


def test_paired_differences(study, analysed):
    def model(x, variant):
        more = (5 + x[IDLE]) * (variant == "more")
        outcome = np.where(x[X1] + more > 0, "attacker", "defender_thin")
        return {"attacker_casualties": 1000 * x[X1] + more, "outcome": outcome}

    made = study(*LINES, cases=50, variants={"same": {}, "more": {}})
    table = analysed(made, model, failed=[3])["variant_differences"]
    assert "lacks 1 of 50 pairs" in table.attrs["note"]
    table = table.set_index(["variant", "output"])
    assert (table.loc["same", "difference"] == 0).all()
    assert list(table.loc[("same", "attacker_casualties"), ["low", "high"]]) == [0, 0]
    changes = 5 + inputs_table(made).to_pandas()[IDLE].drop([0, 3])
    found = table.loc[("more", "attacker_casualties"), ["difference", "low", "high", "pairs"]]
    interval = stats.ttest_1samp(changes, 0).confidence_interval()
    assert list(found) == pytest.approx([changes.mean(), *interval, 49])
    wins = table.loc[("more", "attacker")]
    assert 0 < wins["low"] < wins["difference"] < wins["high"]


def test_how_often_and_when_a_unit_breaks_and_its_losses(study, analysed):
    ash = analysed(study(*LINES, cases=16), ishigami)["units"].iloc[0]
    assert (ash["broke_share"], ash["retreating_at_end_share"]) == (1 / 4, 1 / 8)
    assert (ash["break_time_s"], ash["initial_strength"]) == (10, 9000)
    assert (ash["close_losses"], ash["ranged_losses"]) == (17, 6)
    assert ash["captured"] == 0  # these histories lack the column, as an earlier release's do
    interval = stats.binomtest(4, 16).proportion_ci(method="wilson")
    assert (ash["broke_low"], ash["broke_high"]) == pytest.approx(interval)


def test_an_edited_study_file_changes_nothing_and_is_remarked(study, analysed, tmp_path, caplog):
    results, made = tmp_path / "results", study(*LINES, cases=40)
    analysed(made, ishigami)
    before = (results / "sensitivity.parquet").read_bytes()
    command([made.path, results])
    assert not caplog.text
    command([study(*LINES, design="sobol_indices", cases=1000).path, results])
    assert "no longer the study" in caplog.text
    assert (results / "sensitivity.parquet").read_bytes() == before
    command([results], cases=35)
    assert set(pq.read_table(results / "sensitivity.parquet")["cases"].to_pylist()) == {35}


@pytest.mark.parametrize("edit", [{"seed": 1}, {"design": "sobol_indices"}, None])
def test_results_without_a_design_need_the_file_that_drew_them(study, analysed, tmp_path, edit):
    results = tmp_path / "results"
    analysed(study(*LINES, cases=42), ishigami)
    (results / "design.json").unlink()
    before = (table := results / "sensitivity.parquet").read_bytes()
    with pytest.raises(InputError, match="stored without their design"):
        command([study(*LINES, cases=42, **edit).path, results] if edit else [results])
    assert table.read_bytes() == before
    table.unlink()
    command([study(*LINES, cases=1000).path, results])
    assert table.read_bytes() == before
