"""The example of an ambush tells its story without a clock, and needs both halves of its trick."""

import pytest
from commands_run import ROOT

import pickett

BATTLE = ROOT / "examples/feigned-retreat/battle.yaml"


def test_the_screen_draws_the_column_on_and_the_ambush_turns_its_flank():
    scenario = pickett.load_scenario(BATTLE)
    asked = {condition.key for unit in scenario.units for _, condition in unit.conditions()}
    assert not asked & {"time", "until", "for"}
    assert not any(unit.arrives for unit in scenario.units)

    result = pickett.run(scenario)
    story = result.summary["story"]
    told = [" ".join(event["text"].split()[:2]).strip(",") for event in story]
    assert told == ["Screen waited", "Ambush waited", "Column broke"]
    assert "flank turned" in story[-1]["text"]
    furthest = result.history.to_pandas().groupby("unit").x_m.max()
    assert furthest["Screen"] > furthest["Column"] > scenario.unit("Ambush").position[0]
    assert result.summary["outcome"] == "defender_conclusive"


@pytest.mark.parametrize("idle", ["Screen", "Ambush"])
def test_red_wins_if_either_of_blues_units_stands_still(idle):
    scenario = pickett.load_scenario(BATTLE, {f"units.{idle}.orders": []})
    assert pickett.run(scenario).summary["outcome"] == "attacker"
