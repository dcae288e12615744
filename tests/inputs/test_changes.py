"""`--set`, and its paths."""

import pytest
from input_samples import BATTLE, edited

from pickett.scenario.load import load_scenario


def test_a_key_left_at_its_default_can_be_set(load):
    scenario = load(BATTLE, "model.fire_area=8e6", "terrain.kinds.woods.going=0.2")
    assert scenario.model.fire_area == 8_000_000
    assert (scenario.terrain.kinds["woods"].going, scenario.terrain.open_ground) == (0.2, 0.8)


@pytest.mark.parametrize(
    ("who", "strengths"),
    [
        ("Müller", [5, 900]),
        ("St. Cœur", [1163, 5]),
        ("*", [5, 5]),
        ("St*", [1163, 5]),
        ("Blue", [1163, 5]),
        ("attacker", [5, 900]),
    ],
)
def test_units_go_by_name_pattern_or_side(load, who, strengths):
    assert [unit.strength for unit in load(BATTLE, f"units.{who}.strength=5").units] == strengths


def test_a_units_name_comes_before_a_sides(load):
    scenario = load(edited("Müller", "Blue"), "units.Blue.strength=5", "units.side:Blue.strength=6")
    assert [unit.strength for unit in scenario.units] == [5, 6]


def test_parts_of_places_and_orders(load):
    unit = load(BATTLE, "units.Müller.position.y=700", "units.*.orders.*.march.to.0=1500").units[0]
    assert (unit.position, unit.orders[0].march.to) == ((980.5, 700), (1500, 800))
    assert unit.orders[1].march is None


def test_changes_act_in_turn_and_before_validation(load):
    scenario = load(edited("1163", "many"), "units.*.strength=5", "units.Müller.strength=6")
    assert [unit.strength for unit in scenario.units] == [6, 5]


def test_null_removes_a_section(load):
    scenario = load(BATTLE + "terrain: {open_ground: 0.5}", "terrain=null", "batteries=null")
    assert (scenario.terrain, scenario.batteries) == (None, [])


def test_changes_from_python(write):
    scenario = load_scenario(write("battle.yaml", BATTLE), {"units.Müller.position": (900, 700)})
    assert scenario.units[0].position == (900, 700)


def test_a_file_in_a_change_is_taken_from_the_working_folder(write, tmp_path):
    write("heights.csv", "")
    scenario = load_scenario(write("far/battle.yaml", BATTLE), ["terrain.elevation=heights.csv"])
    assert scenario.terrain.elevation == tmp_path.resolve() / "heights.csv"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("units.Muller.strength=5", 'Did you mean "Müller"?'),
        ("model.firearea=5", 'Did you mean "fire_area"?'),
        ("units.Müller.orders.2.face=5", 'has no "2"'),
        ("model.fire_area=-1", "model.fire_area must be more than 0"),
        ("model.fire_area=.nan", "Only finite numbers"),
        ("model.fire_area", "write KEY=VALUE"),
        ("model.fire_area=", "write KEY=VALUE"),
        ("units.Müller.position=[1,", "not valid YAML"),
    ],
)
def test_a_faulty_change_is_quoted(errors, change, cause):
    [line] = errors(BATTLE, change)
    assert line.startswith(f"battle.yaml (--set {change}): ")
    assert cause in line
