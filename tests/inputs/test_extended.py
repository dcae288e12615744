"""`rules: extended`, the new keys in studies, a battle's own victory, and what `check` says."""

import json

import pytest
import yaml
from solver.battles import battery, march, unit, write_areas

import pickett
from pickett.results.keys import result_key
from pickett.scenario.advice import advice_of
from pickett.scenario.model import Model
from pickett.study.load import load_study

EXTENDED = {"model.rules": "extended"}


@pytest.fixture
def write(tmp_path):
    def write(red=(), blue=(), name="battle.yaml", **more):
        units = [
            unit("Red", (100, 300), 90, march(450, 300), morale=2) | dict(red),
            unit("Blue", (550, 300), 270, morale=0.2) | dict(blue),
        ]
        data = {
            "name": "stand",
            "grid": {"nx": 100, "ny": 80, "spacing": 8},
            "time": {"step": 1, "duration": 1500},
            "sides": {"attacker": "Red", "defender": "Blue"},
            "solver": {"stepping": "adaptive"},
            "units": units + more.pop("others", []),
        }
        (tmp_path / name).write_text(yaml.safe_dump(data | more))
        return tmp_path / name

    return write


def study_of(scenario, **keys):
    path = scenario.with_name("study.yaml")
    path.write_text(yaml.safe_dump({"scenario": scenario.name, "cases": 2} | keys))
    return load_study(path)


def test_extended_fills_in_only_what_is_left_out_and_a_saved_scenario_spells_it_out(
    write, tmp_path
):
    path = write(
        {"pursuit": None}, model={"rules": "extended", "surrender": 0, "fugitive_range": None}
    )
    scenario = pickett.load_scenario(path)
    given = {"surrender": 0, "fugitive_range": None}
    assert {key: getattr(scenario.model, key) for key in advice_of(Model)} == advice_of(
        Model
    ) | given
    assert [each.pursuit for each in scenario.units] == [None, 0]
    assert scenario.unit("Blue").retreat_to == pytest.approx((792 * 0.98 - 48, 300))

    pickett.run(scenario, tmp_path / "out")
    saved = tmp_path / "out/scenario.yaml"
    assert pickett.load_scenario(saved) == scenario
    assert result_key(pickett.load_scenario(saved, {"model.rules": "paper"})) == result_key(
        scenario
    )


def test_a_broken_defender_gets_away_and_a_reserve_waits(write):
    reserve = unit("Red reserve", (60, 300), 90, {"wait": {"until": 1400}})
    path = write(others=[reserve], model={"fire_area": 3e6})
    paper, ours = (
        pickett.run(pickett.load_scenario(path, changes)).history.to_pandas().groupby("unit").last()
        for changes in ({}, EXTENDED)
    )
    assert paper.x_m["Blue"] < 560 and paper.x_m["Red reserve"] > 200
    assert ours.strength["Blue"] > 600 and ours.x_m["Blue"] > 700
    assert ours.x_m["Red reserve"] == pytest.approx(60, abs=1)


def test_the_advice_follows_a_variants_rules_and_a_drawn_place(write):
    moved = {"target": "units.Red.position.y", "add": {"uniform": [10, 50]}}
    study = study_of(
        write(), perturb=[moved], variants={"ours": {"set": EXTENDED, "add": {"model.panic": 1}}}
    )
    base, ours = study.case(1), study.case(1, "ours")
    assert base.model.surrender == 0 and base.unit("Red").retreat_to is None
    assert ours.model.surrender == advice_of(Model)["surrender"]
    assert ours.model.panic == advice_of(Model)["panic"] + 1
    assert ours.unit("Red").retreat_to[1] == pytest.approx(base.unit("Red").position[1], abs=1e-3)
    back = study_of(write(), set=EXTENDED, variants={"paper": {"set": {"model.rules": "paper"}}})
    assert back.case(0, "paper") == study.case(0)


@pytest.mark.parametrize(
    ("path", "first"),
    [
        *[("arrives", 0), ("retreat_to.x", 100), ("pursuit", 20), ("ammunition", 60)],
        *[("hold_fire", 80), ("fire_rate", 8), ("fire_range", 100), ("orders.0.wait.for", 30)],
        *[("orders.1.march.speed", 0.6), ("orders.1.march.halt_within", 0)],
        *[("reactions.0.when.any.0.losses", 0.2), ("reactions.0.when.any.1.approach.within", 50)],
        ("reactions.0.orders.0.march.to.y", 200),
    ],
)
def test_each_new_number_can_be_drawn_or_chosen(write, path, first):
    near = {"approach": {"units": "Blue", "to": [500, 300], "within": 50}}
    red = {
        "orders": [{"wait": {"for": 30}}, march(450, 300)],
        "reactions": [{"when": {"any": [{"losses": 0.2}, near]}, "orders": [march(100, 200)]}],
    }
    scenario = write(red | {"pursuit": 20, "ammunition": 60, "hold_fire": 80})
    target = f"units.Red.{path}"
    expected = pickett.load_scenario(scenario, {target: first + 0.25})
    assert (
        study_of(scenario, perturb=[{"target": target, "add": {"choice": [0.25]}}]).case(1)
        == expected
    )
    search = {"maximise": "retreat_share", "choose": [{"target": target, "add": [0, 0.5]}]}
    assert study_of(scenario, cases=30, search=search).planned([0.5], "") == expected


def test_a_variant_may_remove_a_unit_that_another_waits_for(write):
    first = unit("Red first", (200, 300), 90)
    path = write({"orders": [{"wait": {"breaks": ["Red first", "Blue"]}}]}, others=[first])
    study = study_of(path, variants={"alone": {"remove": "units.Red first"}})
    assert study.case(0, "alone").unit("Red").orders[0].wait.breaks == ["Blue"]


def test_a_battle_has_its_own_victory_which_its_studies_inherit(write, tmp_path):
    write_areas(tmp_path / "hill.json", hill=(400, 200, 500, 400))
    own = {
        "measures": {
            "taken": {
                "men": {"units": "Red", "steady": True, "inside": "hill.json"},
                "at_least": 200,
            }
        },
        "victory": {"attacker_wins": "taken"},
    }
    path = write(**own, model={"rules": "extended"})
    for changes, outcome in (({}, "attacker"), ({"units.Red.orders": []}, "defender_thin")):
        pickett.run(pickett.load_scenario(path, changes), tmp_path / "out")
        summary = json.loads((tmp_path / "out/summary.json").read_text())
        assert (summary["outcome"], summary["measures"]) == (outcome, {"taken": not changes})
        assert summary["closed"] == (not changes)
        assert pickett.run(tmp_path / "out/scenario.yaml").summary["outcome"] == outcome
    study = study_of(path, victory={"conclusive_at_least": 0.7})
    assert (list(study.measures), study.victory.attacker_wins) == (["taken"], "taken")
    plain = pickett.load_scenario(write(name="plain.yaml", model={"rules": "extended"}))
    assert result_key(study.scenario) == result_key(plain)


def waits(condition):
    return {"orders": [{"wait": condition}, march(300, 300)]}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"red": waits({"breaks": "Bleu"})}, r'wait.breaks has "Bleu".*Did you mean "Blue"'),
        ({"red": {"orders": [{"attack": "attacker"}]}}, "on its own side"),
        ({"red": {"target": "Nobody"}}, "matches no unit"),
        ({"red": waits({"time": 3, "for": 4})}, "exactly one of"),
        ({"red": waits({"losses": 25})}, "losses must be at most 1"),
        (
            {"batteries": [battery("Red guns", (50, 50), 90, orders=[{"attack": "enemy"}])]},
            "cannot make",
        ),
        ({"victory": {"attacker_wins": "taken"}}, "is no measure"),
        (
            {"victory": {"attacker_wins": "m"}, "measures": {"m": {"men": {"units": "Red"}}}},
            "not true or false",
        ),
    ],
)
def test_a_fault_is_refused_with_its_line(write, keys, message):
    with pytest.raises(pickett.InputError, match=rf"battle.yaml:\d+: .*{message}"):
        pickett.check(write(**keys))


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"red": waits({"ammunition": 0})}, "Red has unlimited ammunition"),
        ({"red": waits({"moves": "Blue"})}, "Blue never comes to an order to march"),
        (
            {"red": waits({"moves": "Blue"}), "blue": waits({"moves": "Red"})},
            "Red waits for Blue waits for Red",
        ),
        ({"red": waits({"all": [{"time": 5}, {"for": 2000}]})}, "past time.duration"),
        ({"red": waits({"breaks": "Blue"}), "blue": {"morale": 10}}, "morale outlasts"),
        ({"red": {"reactions": [{"when": {"breaks": []}, "orders": []}]}}, "names no unit"),
        ({"red": {"arrives": 2000}}, "takes no part"),
        (
            {
                "red": waits({"moves": "Blue"}),
                "blue": waits({"any": [{"moves": "Red"}, {"time": 9}]}),
            },
            "",
        ),
    ],
)
def test_check_warns_of_what_can_never_come_true(write, caplog, keys, warning):
    pickett.check(write(**keys))
    assert warning in caplog.text and bool(warning) == bool(caplog.text)


@pytest.mark.parametrize(("north", "is_barred"), [(640, True), (200, False)])
def test_check_names_a_route_that_cannot_be_walked(write, tmp_path, caplog, north, is_barred):
    river = write_areas(tmp_path / "river.json", water=(230, 0, 330, north))
    pickett.check(write(terrain={"features": river, "kinds": {"water": {"going": 0}}}))
    assert ("Red.orders.0.march leads over impassable ground at [2" in caplog.text) == is_barred
