"""The three fitted battles, and the tables that are made of them."""

import pandas as pd
import pytest
from commands_run import ROOT

import pickett
from pickett.paper.comparison import battle_values, casualty_rows, event_rows, share_rows
from pickett.paper.convergence import cases_tables
from pickett.paper.published import BATTLES, CASUALTIES, EVENTS
from pickett.results.shares import outcome_shares


@pytest.fixture(scope="module")
def battles(tmp_path_factory):
    folder, values = tmp_path_factory.mktemp("paper"), {}
    for name in BATTLES:
        pickett.run(ROOT / "baseline" / f"{name}.yaml", folder / name)
        values[name] = battle_values(folder / name)
    return values


def test_the_fitted_battles_are_the_papers(battles):
    case_0 = battles["brigades"]
    assert max(case_0[f"{name} to the Angle"] for name in ("Armistead", "Garnett", "Fry")) < 100
    assert case_0["centre's share"] > 0.4
    assert case_0["north flank"] < case_0["contact"] < case_0["withdrawal"] < case_0["retreat"]
    for name, paper in CASUALTIES.items():
        ours = (battles[name]["attacker"], battles[name]["defender"])
        assert ours == pytest.approx(paper, rel=0.05)


def test_a_miss_is_reported_as_a_miss():
    made_up = {name: paper._asdict() for name, paper in CASUALTIES.items()}
    made_up["brigades"]["defender"] *= 1.06
    missed = [row[0] for row in casualty_rows(made_up) if row[-1] == "NO"]
    assert missed == ["brigades: Union casualties"]

    for minutes, met in ((0, len(EVENTS)), (5, 0), (-5, 2), (float("nan"), 0)):  # two are deadlines
        for event in EVENTS:
            made_up[event.battle][event.measure] = 60 * (event.minute + minutes)
        assert [row[-1] for row in event_rows(made_up)].count("yes") == met

    outcomes = ["defender_conclusive"] * 50 + ["defender_thin"] * 41 + ["attacker"] * 9
    summary = {"planned": 100, "failed": 0, "outcomes": outcome_shares(outcomes)}
    assert [row[-1] for row in share_rows(summary)] == ["yes", "yes", "NO"]


def test_changed_outcomes_are_counted():
    men = {"attacker": [100.0, 200.0, 300.0], "defender": [10.0, 20.0, 30.0]}
    standard = pd.DataFrame(men | {"outcome": ["attacker", "attacker", "defender_thin"]})
    fine = (standard[list(men)] * 1.1).assign(outcome="defender_thin")
    moves, shares = cases_tables(standard, fine)
    assert moves.rows[0][1].startswith("+10.0%")
    assert shares.title == "2 of 3 outcomes change"
    assert [row[1:3] for row in shares.rows if row[0] == "attacker"] == [["66.7%", "0.0%"]]
