"""The example of troops that react tells its story, and no clock tells it for them."""

from commands_run import ROOT

import pickett
from pickett.study.load import load_study

FOLDER = ROOT / "examples/bunker-hill"


def test_two_assaults_fail_the_powder_runs_out_and_the_defenders_get_away():
    scenario = pickett.load_scenario(FOLDER / "battle.yaml")
    asked = {condition.key for unit in scenario.units for _, condition in unit.conditions()}
    assert not asked & {"time", "until", "for"}

    result = pickett.run(scenario)
    story = [
        (event["unit"], event["text"].split()[1].strip(",.")) for event in result.summary["story"]
    ]
    told = [event for event in story if event[0] in ("Pigot", "Prescott") and event[1] != "halted"]
    repulse = [("Pigot", "broke"), ("Pigot", "rallied")]
    assert told == [*repulse, *repulse, ("Prescott", "ran"), ("Prescott", "acted")]
    assert result.summary["outcome"] == "attacker"
    end = result.history.to_pandas().groupby("unit").last().loc["Prescott"]
    assert end.strength > 0.5 * 400 and end.x_m < 400


def test_staying_in_the_boats_loses():
    idle = load_study(FOLDER / "study.yaml").case(0, "in their boats")
    assert pickett.run(idle).summary["outcome"] != "attacker"
