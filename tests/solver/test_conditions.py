"""Orders that depend on the battle, each against a time that is known."""

import math

import pytest
from pytest import approx
from solver.battles import NO_COMBAT, battery, battle, march, unit
from solver.results import courses, endings

from pickett.battle.solve import solve
from pickett.solver.steppings import STEPPINGS

AWAY = march(100, 500)
# Guns that take a thousandth of their target a second, from anywhere on the map.
GUNS = {"fire_rate": 1000, "fire_range": 5000}
ONLY_GUNS = {"close_combat": 0, "infantry_fire": 0, "reference_losses": 1}
# How near its goal a unit comes to rest depends on the limits of lean steps.
to_the_metre = pytest.mark.parametrize("fight", ["fixed", "adaptive"], indirect=True)


@pytest.fixture(params=STEPPINGS)
def fight(request):
    def fight(*units, model=ONLY_GUNS, duration=300, **more):
        return battle(
            *units, model=model, duration=duration, solver={"stepping": request.param}, **more
        )

    return fight


def told(scenario, words, name="Red"):
    story = solve(scenario).summary["story"]
    return [each["time_s"] for each in story if each["unit"] == name and words in each["text"]]


def time_to_lose(share):
    return -math.log(1 - share) / 1e-3


@pytest.mark.parametrize(
    ("condition", "time"),
    [
        ({"time": 73}, 73),
        ({"until": "2 min"}, 120),
        ({"for": 37}, 37),
        ({"losses": "10%"}, time_to_lose(0.1)),
        ({"ammunition": 0}, 63),
        ({"ammunition": 20}, 43),
        ({"breaks": "Red weak"}, time_to_lose(0.15)),
        ({"breaks": ["Blue", "Red w*"]}, time_to_lose(0.15)),
        ({"any": [{"time": 200}, {"all": [{"for": 33}, {"time": 18}]}]}, 33),
        ({"all": [{"time": 133}, {"any": [{"losses": 0.9}, {"ammunition": 0}]}]}, 133),
    ],
)
def test_a_condition_ends_a_wait_and_sets_off_a_reaction_on_time(fight, condition, time):
    def with_red(**keys):
        return fight(
            unit("Red", (100, 100), 90, ammunition=63, **keys),
            unit("Red weak", (100, 400), 90, morale=0.15),
            unit("Blue", (600, 250), 270),
            batteries=[battery(f"Blue {y}", (400, y), 270, **GUNS) for y in (100, 400)],
        )

    waiting = with_red(orders=[{"wait": condition}, AWAY])
    reacting = with_red(reactions=[{"when": condition, "orders": [AWAY]}])
    assert told(waiting, "waited no longer") == told(reacting, "reaction 1") == [math.ceil(time)]
    assert endings(waiting).y_m["Red"] - 100 == approx(0.6 * (300 - time) - 6, abs=3)


@pytest.mark.parametrize(
    ("condition", "metres"),
    [
        ({"moves": "Red leader"}, 10),
        ({"approach": {"units": "attacker", "to": [300, 400], "within": 120}}, 80),
        ({"enemy_within": 1e-3}, None),
    ],
)
def test_a_condition_on_another_units_place_comes_when_its_history_says(fight, condition, metres):
    scenario = fight(
        unit("Red", (100, 100), 90, {"wait": condition}, AWAY),
        unit("Red leader", (100, 400), 90, march(500, 400)),
        record_every=1,
    )
    gone = courses(scenario)["Red leader"].x_m - 100
    expected = [] if metres is None else [approx(gone[gone >= metres].index[0], abs=1)]
    assert (
        told(
            scenario.model_copy(
                update={"time": scenario.time.model_copy(update={"record_every": 10.0})}
            ),
            "waited",
        )
        == expected
    )


def test_for_counts_from_the_start_of_its_own_order(fight):
    orders = [{"wait": {"time": 50}}, {"wait": {"for": 27}}, AWAY]
    assert told(fight(unit("Red", (100, 100), 90, *orders)), "waited no longer") == [50, 77]


def test_a_reaction_acts_once_and_the_first_wins_a_tie(fight):
    reactions = [
        {"when": {"time": 20}, "orders": [march(150, 100)]},
        {"when": {"time": 20}, "orders": [march(100, 300)]},
        {"when": {"time": 150}, "orders": [march(150, 140)]},
    ]
    scenario = fight(unit("Red", (100, 100), 90, AWAY, reactions=reactions))
    assert told(scenario, "reaction") == [20, 150]
    assert list(endings(scenario).loc["Red", ["x_m", "y_m"]]) == approx([150, 140], abs=1.5)


def test_a_march_has_its_own_speed(fight):
    red = courses(fight(unit("Red", (100, 100), 90, march(600, 100, speed=0.9))))["Red"]
    assert red.x_m[300] - red.x_m[200] == approx(90, abs=0.5)


def test_a_march_halts_for_a_steady_enemy_and_goes_on_when_he_breaks(fight):
    scenario = fight(
        unit("Red", (200, 300), 90, march(600, 300, halt_within=150), pursuit=0),
        unit("Blue", (400, 300), 270, morale=1 - math.exp(-0.25), retreat_to=[700, 600]),
        batteries=[battery("Red guns", (100, 300), 90, **GUNS)],
        duration=400,
    )
    red = courses(scenario)["Red"]
    assert red.x_m[240] == approx(250 + 5, abs=3)  # its men trail their places by some 5 m
    assert set(red.activity.loc[120:240]) == {"halted"} and red.activity[270] == "marching"
    assert red.x_m[400] - red.x_m[300] == approx(60, abs=0.5)
    assert len(told(scenario, "halted to fire")) == 1


@to_the_metre
def test_a_unit_that_draws_back_does_not_halt(fight):
    back = unit("Red", (300, 300), 90, march(200, 300, halt_within=500))
    assert endings(fight(back, unit("Blue", (400, 300), 270))).x_m["Red"] == approx(200, abs=1.5)


@to_the_metre
def test_an_attack_closes_on_the_nearest_steady_one_and_ends_with_the_last(fight):
    scenario = fight(
        unit("Red", (100, 300), 90, {"attack": "Blue t*"}, {"face": 0}, pursuit=0),
        unit("Blue near", (200, 150), 270),
        unit("Blue broken", (150, 400), 270, morale=-1),
        unit("Blue target", (400, 500), 270, morale=1 - math.exp(-0.2)),
        batteries=[battery("Red guns", (250, 500), 90, **GUNS)],
        duration=400,
    )
    red = courses(scenario)["Red"]
    way = (red.x_m[190] - 100, red.y_m[190] - 300)
    assert math.degrees(math.atan2(*way)) == approx(math.degrees(math.atan2(300, 200)), abs=0.5)
    assert math.dist((red.x_m[400], red.y_m[400]), (100, 300)) == approx(0.6 * 200, abs=1.5)
    assert red.bearing_deg[400] == approx(0, abs=1)


def test_an_absent_unit_neither_fires_nor_is_hit_nor_is_in_the_way(fight):
    red = unit("Red", (200, 300), 90, march(420, 300), strength=3000)
    blue = unit("Blue", (300, 300), 270, AWAY, strength=20_000, arrives=333)
    guns = [battery("Blue guns", (260, 300), 270, arrives=333)]
    met = courses(fight(red, blue, batteries=guns, model={}, duration=340))
    alone = courses(fight(red, model={}, duration=340))["Red"]
    assert met["Red"].x_m.loc[:330].values == approx(alone.x_m.loc[:330].values, abs=1e-3)
    assert set(met["Red"].strength.loc[:330]) == {3000} and met["Red"].strength[340] < 3000
    assert set(met["Blue"].state.loc[:330]) == {"absent"} and met["Blue"].state[340] == "following"
    assert set(met["Blue"].strength.loc[:330]) == {20_000}
    assert met["Blue"].x_m[330] == met["Blue"].x_m[0]


def test_a_battery_reacts_too(fight):
    spent = {"when": {"ammunition": 0}, "orders": [march(600, 100)]}
    guns = battery("Blue guns", (400, 100), 270, ammunition=42, reactions=[spent])
    scenario = fight(unit("Red", (100, 100), 90), batteries=[guns], model=NO_COMBAT)
    assert told(scenario, "reaction 1, because it had no ammunition left", "Blue guns") == [42]
    assert solve(scenario).batteries["x_m"][-1].as_py() == approx(400 + 0.6 * 258)
