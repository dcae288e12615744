"""Variants, and studies that extend others."""

import pytest

from pickett.study.load import load_study

PERTURB = [
    {"target": "units.*.position", "add": {"normal": {"sd": 20}}},
    {"target": "units.*.strength", "scale": {"uniform": [0.8, 1.2]}, "draw": "side"},
    {"target": "model.fire_area", "scale": {"uniform": [0.5, 2]}},
]


@pytest.mark.parametrize("design", ["monte_carlo", "latin_hypercube", "sobol"])
def test_units_come_and_go_and_the_rest_keep_their_draws(study, design):
    variant = {
        "remove": ["units.St. Élie", "batteries.*"],
        "add_units": [{"like": "Ash", "name": "Birch", "strength": 250}],
    }
    made = study(*PERTURB, design=design, variants={"other": variant})
    base, other = made.case(4), made.case(4, "other")
    ash, oak, birch = other.units
    assert [ash, oak, other.batteries] == [base.units[0], base.units[2], []]
    assert birch.strength == pytest.approx(ash.strength / 4)
    assert (birch.orders, birch.side) == (ash.orders, "Red")
    assert birch.position not in (ash.position, (100, 250))


def test_values_are_set_scaled_and_shifted_before_the_draws(study):
    variant = {
        "set": {"model.rally": False, "units.Oak.strength": 100},
        "scale": {"model.fire_area": 0.5, "units.Blue.strength": 3},
        "add": {"units.Ash.orders.1.march.to": [10, -20], "units.Ash.bearing": 10},
    }
    made = study(*PERTURB, variants={"other": variant})
    base, other = made.case(2), made.case(2, "other")
    assert (other.model.rally, other.model.fire_area) == (False, base.model.fire_area / 2)
    assert other.units[2].strength == pytest.approx(base.units[2].strength * 3 / 7)
    face, march = other.units[0].orders[:2]
    assert face.face.toward == march.march.to == (410, 230)
    assert other.units[0].bearing == 5


def test_a_variant_that_changes_nothing_has_the_same_cases_and_is_pointed_out(study):
    made = study(*PERTURB, variants={"same": None, "other": {"set": {"model.rally": False}}})
    assert all(made.case(number, "same") == made.case(number) for number in made.numbers)
    (warning,) = made.warnings
    assert "the variant same changes nothing" in warning


def test_a_drawn_value_does_not_undo_a_variant(study):
    made = study(
        {"target": "units.*.morale", "set": {"uniform": [2, 3]}},
        variants={"shaken": {"set": {"units.Oak.morale": 0.1}}},
    )
    assert made.case(1, "shaken").units[:2] == made.case(1).units[:2]
    assert made.case(1, "shaken").units[2].morale == 0.1


def test_a_target_may_be_a_unit_that_only_a_variant_has(study):
    made = study(
        {"target": "batteries.Yew.guns", "set": {"choice": [3]}},
        variants={"guns": {"add_batteries": [{"like": "Elm", "name": "Yew"}]}},
    )
    assert [battery.guns for battery in made.case(1, "guns").batteries] == [6, 3]
    assert made.case(1) == made.scenario


def test_a_study_extends_one_in_another_folder(write, tmp_path):
    parent = write(
        perturb=PERTURB, seed=5, set={"model.diffusion": 1}, victory={"attacker_at_most": 0.2}
    )
    (tmp_path / "mine").mkdir()
    child = write(
        """
        extends: ../study.yaml
        cases: 3
        set: {model.max_speed: 1.2}
        victory: {conclusive_at_least: 0.7}
        perturb:
          - {target: model.fire_area, set: {choice: [5e6]}}
        """,
        name="mine/child.yaml",
    )
    made = load_study(child)
    model = made.case(3).model
    assert made.case(3).units == load_study(parent).case(3).units
    assert (model.diffusion, model.max_speed, model.fire_area) == (1, 1.2, 5e6)
    assert made.victory.stated() == {"attacker_at_most": 0.2, "conclusive_at_least": 0.7}
    assert made.numbers == range(4)
    assert made.sources == [child, parent, tmp_path / "ford.yaml"]
