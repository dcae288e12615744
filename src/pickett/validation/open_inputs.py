"""The six inputs that the paper leaves open and that we fit."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Scenario, Unit


class OpenInput(NamedTuple):
    low: float
    high: float
    grain: float  # fitted values are multiples of this, since the fit knows them no better


OPEN_INPUTS = {
    "fire_area": OpenInput(9e6, 10.2e6, 1e5),
    "army_front": OpenInput(320, 420, 10),
    "army_depth": OpenInput(38, 46, 1),
    "army_gap": OpenInput(90, 110, 2),
    "brigade_front": OpenInput(75, 100, 5),
    "brigade_gap": OpenInput(225, 285, 5),
}
ARMY_INPUTS = ["fire_area", "army_front", "army_depth", "army_gap"]
BRIGADE_INPUTS = ["fire_area", "brigade_front", "brigade_gap"]

# A gap is from the first unit's last goal to the second's. All attackers' goals move together.
OPPONENTS = {"army": ("Confederate army", "Union army"), "brigade": ("Armistead", "Webb")}


def last_march(unit: Unit) -> tuple[int, float]:
    """The number of the order, and its goal's x."""
    return [(n, order.march.to[0]) for n, order in enumerate(unit.orders) if order.march][-1]


def gap_of(scenario: Scenario, level: str) -> float:
    units = {unit.name: unit for unit in scenario.units}
    attacker, defender = (last_march(units[name])[1] for name in OPPONENTS[level])
    return defender - attacker


def changes_for(scenario: Scenario, level: str, values: Mapping[str, float]) -> dict[str, float]:
    """What gives the scenario these values of the open inputs, as `--set` would."""
    changes = {"model.fire_area": values["fire_area"]}
    for unit in scenario.units:
        shape = f"units.{unit.name}.shape"
        if level == "army":
            changes |= {f"{shape}.{axis}": values[f"army_{axis}"] for axis in ("front", "depth")}
        else:  # for each 1000 men, since all brigades stand in the same number of ranks
            changes[f"{shape}.front"] = round(values["brigade_front"] * unit.strength / 1000)
    shift = gap_of(scenario, level) - values[f"{level}_gap"]
    for unit in scenario.units:
        if unit.side == scenario.sides.attacker:
            number, x = last_march(unit)
            changes[f"units.{unit.name}.orders.{number}.march.to.x"] = x + shift
            changes[f"units.{unit.name}.orders.{number - 1}.face.toward.x"] = x + shift
    return changes


def battle_with(baseline: Path, battle: str, values: Mapping[str, float]) -> Scenario:
    path, level = baseline / f"{battle}.yaml", "brigade" if battle == "brigades" else "army"
    return load_scenario(path, changes_for(load_scenario(path), level, values))
