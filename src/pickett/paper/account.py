"""The paper tells its battles in words. These measures are our reading of those words."""

from typing import Any

from pickett.scenario.schema import Scenario

ANGLE = (1985, 1265)
AT_THE_ANGLE = ("Armistead", "Garnett", "Fry")
TO_THE_ENEMY = " to the enemy"
EAST_OF_THE_ROAD = [
    (1477, 832),
    (1662, 1046),
    (1772, 1262),
    (1937, 1550),
    (3000, 1550),
    (3000, 832),
]
# Through the posts of the Union brigades, from south to north.
UNION_LINE = [(2080, 390), (2010, 880), (1995, 1220), (2065, 1360), (2065, 1700)]
BEHIND_THE_LINE = [*UNION_LINE, (3000, 1700), (3000, 390)]

CONTACT = {"loss_time": {"units": "*", "men": 50, "cause": "close"}}
FIRST_RETREAT = {"break_time": {"units": "attacker"}}


def measures_of(battle: str, scenario: Scenario) -> dict[str, Any]:
    """`battle` is the stem of a scenario in baseline/."""
    if battle != "brigades":
        road = {"arrival_time": {"units": "attacker", "inside": EAST_OF_THE_ROAD}}
        return {"road": road, "contact": CONTACT, "retreat": FIRST_RETREAT}
    attackers = [unit.name for unit in scenario.units if unit.side == scenario.sides.attacker]
    at_43 = {"units": "attacker", "at": "43 min"}
    centre = {"units": ["Smyth", "Webb", "Hall"], "cause": "close", "share_of": "defender"}
    return {
        **{
            name + TO_THE_ENEMY: {
                "approach": {"units": name, "to_units": "defender", "at": "40 min"}
            }
            for name in attackers
        },
        **{
            f"{name} to the Angle": {"approach": {"units": name, "to": ANGLE, "at": "35 min"}}
            for name in AT_THE_ANGLE
        },
        "centre's share": {"losses": centre},
        "north flank": {"move_time": {"units": "8 OH / 126 NY", "distance": 10}},
        "south flank": {"move_time": {"units": "Stannard", "distance": 10}},
        "contact": CONTACT,
        "withdrawal": FIRST_RETREAT,
        "retreat": {"break_time": {"units": "attacker", "share": 0.34}},
        "in retreat": {"retreating": at_43 | {"count": "units"}},
        "over the line": {"men": at_43 | {"steady": True, "inside": BEHIND_THE_LINE}},
    }
