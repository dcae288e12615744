"""The prediction of 2 July: its battles, and its scores on made-up predictions."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from commands_run import ROOT, snakemake
from scipy import stats

import pickett
from pickett.paper import july2_scores as scores
from pickett.paper.july2 import PLACES, Day
from pickett.scenario.advice import advice_of
from pickett.scenario.model import Model
from pickett.study.load import load_study

DAYS = [pickett.load_scenario(ROOT / "baseline" / it) for it in ("july3.yaml", "july2/battle.yaml")]
BRIGADES = pd.DataFrame(
    {"side": ["Confederate"] * 3 + ["Union"] * 3, "engaged": [1000, 2000, 1000, 500, 500, 1000]},
    index=["Law", "Wilcox", "Lang", "Ward", "Kelly", "Day"],
)
RECORD = scores.Record(
    losses={"Law": 100, "Wilcox": 600, "Lang": 500, "Ward": 200, "Kelly": 100, "Day": 0},
    gave_way={"Law": True, "Day": False},
    held={"Wheatfield": "neither", "Devil's Den": "Confederate"},
)


def test_one_doctrine_serves_every_brigade_on_both_days():
    own = {"name", "side", "strength", "position", "bearing", "retreat_to", "arrives"}
    own |= {"orders", "reactions"}
    assert len({unit.model_dump_json(exclude=own) for day in DAYS for unit in day.units}) == 1
    assert DAYS[0].model == DAYS[1].model and DAYS[0].terrain.kinds == DAYS[1].terrain.kinds
    assert DAYS[1].model.rules == "paper"  # so that no later advice reaches it
    assert sum(unit.strength for unit in DAYS[0].units if unit.side == "Union") == pytest.approx(
        1800 / scores.LOST_ON_3_JULY["Union"]
    )


@pytest.mark.parametrize("day", ["july3", "july2"])
def test_the_papers_rules_have_none_of_ours(day):
    study = load_study(ROOT / f"config/studies/{day}-paper.yaml")
    fitted = {draw.name.removeprefix("model.") for draw in study.draws}
    for key in advice_of(Model).keys() - fitted:
        assert getattr(study.scenario.model, key) == getattr(Model(), key), key
    assert {(unit.pursuit, unit.retreat_to) for unit in study.scenario.units} == {(None, None)}


def test_a_brigade_is_the_sum_of_its_parts_and_a_place_needs_men_and_odds():
    day = Day.__new__(Day)
    day.sides = ["Red", "Blue"]
    day.brigades = {"Harrow": [unit for unit in DAYS[1].units if unit.name.startswith("Harrow")]}
    main, small, large = (unit.name for unit in day.brigades["Harrow"])
    day.cases = pd.DataFrame(
        {
            **{f"lost {name}": [0, 100, 400, 500] for name in (main, small, large)},
            f"broke {main}": [None, None, 9, None],
            f"broke {small}": [None, None, 9, 9],
            f"broke {large}": [None, 9, None, 9],
            "Red at hill": [99, 100, 300, 100],
            "Blue at hill": [0, 50, 151, 200],
        }
    )
    assert day.share_lost("Harrow").tolist() == pytest.approx([0, 300 / 1363, 1200 / 1363, 1])
    assert day.gave_way("Harrow").tolist() == [False, False, True, True]
    assert day.holders("hill").idxmax(axis=1).tolist() == ["neither", "Red", "neither", "Blue"]


def test_the_null_models():
    recorded = scores.recorded_losses(RECORD, BRIGADES)
    assert recorded["null told the totals"].tolist() == [0.3] * 3 + [0.15] * 3
    assert recorded.loc["Ward"].tolist()[:3] == [0.4, 0.15, 1800 / 7908]


def test_a_right_model_and_a_wrong_one_get_their_scores(tmp_path):
    lost = pd.Series(RECORD.losses) / BRIGADES["engaged"]
    tables = [
        BRIGADES.assign(rules=rules, median=mid, low=mid - 0.05, high=mid + 0.05, breaks=breaks)
        for rules, mid, breaks in [("paper", 0.6 - lost, 0.5), ("extended", lost, lost > 0)]
    ]
    pd.concat(tables).rename_axis("brigade").to_csv(tmp_path / "predictions.csv")
    (tmp_path / "places.csv").write_text(
        "place,rules,Confederate,Union,neither\n"
        "Wheatfield,paper,1,0,0\nDevil's Den,paper,0,1,0\n"
        "Wheatfield,extended,0,0,1\nDevil's Den,extended,1,0,0\n"
    )
    rows = [
        line.strip("| ").split(" | ") for line in scores.write_scores(tmp_path, RECORD).split("\n")
    ]

    def cells(start):
        return next([cell.split(" (")[0] for cell in row[-2:]] for row in rows if start in row[0])

    assert cells("mean error of") == ["30.0", "0.0"]
    assert cells("the same without") == ["40.0", "0.0"]
    assert cells("rank correlation") == ["-1.00", "1.00"]
    assert cells("records inside") == ["1 of 6", "6 of 6"]
    assert cells("mean width") == ["10", "10"]
    assert cells("who gave way") == ["0.25", "0.00"]
    assert cells("who held") == ["0.75", "0.00"]
    assert cells("extended less paper")[1] == "-30.0"


def test_an_interval_is_scipys():
    values = np.random.default_rng(1).normal(3, 10, 24)
    theirs = stats.bootstrap([values], np.mean, method="percentile").confidence_interval
    low, _, high = scores.with_interval(pd.Series(values), ".2f").strip(")").split("(")[1].split()
    assert [float(low), float(high)] == pytest.approx(list(theirs), abs=0.3)


def test_the_manual_gives_the_scores_of_the_committed_predictions(tmp_path):
    folder = shutil.copytree(ROOT / "baseline/july2", tmp_path / "july2")
    text = scores.write_scores(folder, scores.read_record(folder / "record.yaml"))
    told, of_3_july, paper, ours = re.findall(r"[\d.]+", re.search("mean error of.*", text)[0])
    row = f"| **{ours}** | {paper} | {of_3_july} | {told} |"
    assert row in (ROOT / "docs/history.md").read_text()


def test_the_rules_of_the_prediction_have_not_moved():
    """As at its commit. A change of a rule needs a new key, so that the score can be repeated."""
    story = pickett.run(pickett.load_scenario(DAYS[1], {"time.duration": "42 min"})).summary[
        "story"
    ]
    broke = {event["unit"]: event["time_s"] for event in story if " broke, " in event["text"]}
    expected = {"Robertson": 1592, "Benning": 2436, "Burling: 8 NJ, 115 PA": 2481}
    assert broke == pytest.approx(expected, abs=5)


@pytest.mark.slow
def test_one_command_predicts_on_a_coarse_grid(tmp_path):
    shutil.copy(ROOT / "Snakefile", tmp_path)
    for part in ("baseline", "config"):
        shutil.copytree(ROOT / part, tmp_path / part)
    for name, fine, coarse in [
        ("july3.yaml", "384, ny: 309, spacing: 8", "49, ny: 40, spacing: 64"),
        ("july2/battle.yaml", "441, ny: 531, spacing: 8", "56, ny: 68, spacing: 64"),
    ]:
        file = tmp_path / "baseline" / name
        file.write_text(file.read_text().replace(fine, coarse).replace("step: 1,", "step: 5,"))
    done = snakemake(tmp_path, "july2", "--config", "cases=30")
    assert done.returncode == 0, done.stdout
    found = pd.read_csv(tmp_path / "results/july2/predictions.csv")
    assert found.groupby("rules")["brigade"].nunique().to_dict() == {"extended": 36, "paper": 36}
    assert found["median"].between(found["low"], found["high"]).all()
    places = pd.read_csv(tmp_path / "results/july2/places.csv", index_col=[0, 1])
    assert places.sum(axis=1).tolist() == pytest.approx([1] * 2 * len(PLACES), abs=1e-3)
