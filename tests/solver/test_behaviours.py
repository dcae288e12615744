"""Each of our rules alone, against its closed form."""

import math

import numpy as np
import pytest
from pytest import approx
from solver.battles import battery, battle, counter_attack, march, two_lines, unit, with_solver
from solver.results import courses, endings

from pickett.battle.solve import solve
from pickett.solver.steppings import STEPPINGS

QUIET = {"close_combat": 0, "infantry_fire": 0}
# A firer of 1000 men takes a ten-thousandth of its target a second, from anywhere on the map.
RIFLES = {"fire_rate": 1, "fire_range": 5000}


@pytest.fixture(params=STEPPINGS)
def fight(request):
    def fight(*units, duration=200, batteries=(), **model):
        solver = {"stepping": request.param}
        return battle(
            *units, duration=duration, model=QUIET | model, solver=solver, batteries=list(batteries)
        )

    return fight


def seconds_under_fire(scenario):
    """Of full fire from RIFLES, as each unit's losses tell."""
    return (-np.log(endings(scenario).strength / 1000) / 1e-4).to_dict()


def blue(name, x, y=300, **more):
    return unit(name, (x, y), 270, **more)


def red(x=100, y=300, **more):
    return unit("Red", (x, y), 90, **RIFLES | more)


@pytest.mark.parametrize(
    ("keys", "near", "far"),
    [
        ({}, 200, 0),
        ({"ammunition": 77}, 77, 0),
        ({"hold_fire": 199}, 0, 0),
        ({"hold_fire": 201}, 200, 0),
        ({"fire_rate": 3}, 600, 0),
        ({"fire_range": 100}, 50, 0),
        ({"target": "Blue far"}, 0, 200),
        ({"target": "Blue far", "hold_fire": 250}, 200, 0),
    ],
)
def test_a_units_own_keys_of_fire(fight, keys, near, far):
    found = seconds_under_fire(fight(red(**keys), blue("Blue", 300), blue("Blue far", 400)))
    assert [found["Blue"], found["Blue far"]] == approx([near, far], rel=1e-3)


def test_marching_men_keep_their_ammunition(fight):
    scenario = fight(red(orders=[march(190, 300)], ammunition=60), blue("Blue", 600), duration=400)
    assert seconds_under_fire(scenario)["Blue"] == approx(60, rel=0.05)
    (event,) = solve(scenario).summary["story"]
    assert event["time_s"] > 90 / 0.6 + 60


def test_fire_is_shared_by_nearness(fight):
    enemies = [blue("Blue", 300), blue("Blue far", 350), blue("Blue beyond", 410)]
    found = seconds_under_fire(fight(red(), *enemies, fire_spread=0.5))
    assert list(found.values()) == approx([0, 200 * 2 / 3, 200 / 3, 0], rel=1e-3)


@pytest.mark.parametrize(
    ("x", "aside", "clear"), [(200, 0, 0.2), (200, 1, 0.6), (200, 2, 1), (50, 0, 1), (500, 0, 1)]
)
def test_a_friend_in_the_way_masks_its_share_of_the_front(fight, x, aside, clear):
    friend = unit("Red friend", (x, 300 + aside * 40 * math.sqrt(3)), 90)
    found = seconds_under_fire(fight(red(), friend, blue("Blue", 400), screening=0.8))
    assert found["Blue"] == approx(200 * clear, rel=1e-3)


@pytest.mark.parametrize(("ahead", "aside"), [(0, 0), (0, 60), (-30, 0), (0, 250)])
def test_friends_on_one_front_share_the_room_to_fire(fight, ahead, aside):
    friend = unit("Red friend", (150 + ahead, 300 + aside), 90)
    overlap = math.exp(-((aside / 40) ** 2 + (ahead / 24) ** 2) / 4)
    men_per_metre = 1000 / (2 * math.sqrt(math.pi) * 40) * (1 + overlap)
    found = seconds_under_fire(fight(red(150), friend, blue("Blue", 400), firers_per_metre=8))
    assert found["Blue"] == approx(200 * min(8 / men_per_metre, 1), rel=2e-3)


@pytest.mark.parametrize(
    ("friend", "is_lost"),
    [({"x": 450}, False), ({"x": 650}, True), ({"x": 450, "morale": -1}, True)],
)
def test_guns_are_abandoned_to_a_near_enemy_unless_steady_infantry_covers_them(
    fight, friend, is_lost
):
    guns = [battery(name, (x, 300), 270) for name, x in (("Blue near", 190), ("Blue far", 210))]
    rules = {"gun_losses": True, "abandon_within": 100, "artillery_fire": 0}
    result = solve(
        fight(red(fire_rate=0, pursuit=0), blue("Blue", **friend), batteries=guns, **rules)
    )
    end = result.batteries.to_pandas().groupby("battery").last()
    whole = guns[0]["guns"]
    assert (end.guns["Blue near"], end.guns["Blue far"]) == (0 if is_lost else whole, whole)
    assert end.close_losses["Blue near"] == whole * is_lost
    assert (
        "Blue near fell for want of infantry." in [it["text"] for it in result.summary["story"]]
    ) == is_lost


def test_broken_men_deal_only_a_share(fight):
    found = seconds_under_fire(fight(red(morale=-1), blue("Blue", 400), retreating_fire=0.25))
    assert found["Blue"] == approx(50, rel=1e-3)
    mixed = [unit("Red", (300, 300), 90, morale=-1, close_combat=1e-3), blue("Blue", 300)]
    full, quarter = (
        endings(fight(*mixed, retreating_fire=x)).close_losses["Blue"] for x in (1, 0.25)
    )
    assert quarter / full == approx(0.25, rel=0.02)


@pytest.mark.parametrize(("limit", "seconds"), [(301, 200), (299, 0)])
def test_broken_men_are_let_go_beyond_a_range(fight, limit, seconds):
    scenario = fight(red(pursuit=0), blue("Blue", 400, morale=-1), fugitive_range=limit)
    assert seconds_under_fire(scenario)["Blue"] == approx(seconds, rel=1e-3)


def test_broken_men_run_to_their_refuge_at_their_own_pace(fight):
    scenario = fight(
        blue("Blue", 300, morale=-1, retreat_to=[600, 300]), retreat_speed=1, duration=400
    )
    course = courses(scenario)["Blue"]
    assert course.x_m[200] - course.x_m[100] == approx(100, abs=0.5)
    assert course.x_m[400] == approx(600, abs=1)


@pytest.mark.parametrize(("pursuer", "keys", "metres"), [
    ("Red", {}, 0.6 * 200 - 6), ("Red", {"pursuit": 40}, 40), ("Red", {"pursuit": 0}, 0),
    ("Blue", {}, 0), ("Blue", {"pursuit": 40}, 40),
])  # fmt: skip
def test_pursuit_goes_only_so_far(fight, pursuer, keys, metres):
    quarry = unit({"Red": "Blue", "Blue": "Red"}[pursuer], (600, 300), 270, morale=-1)
    end = endings(fight(unit(pursuer, (100, 300), 90, **keys), quarry))
    assert end.x_m[pursuer] - 100 == approx(metres, abs=1.5)


@pytest.mark.parametrize(("gap", "morale", "rate"), [(60, 1, 0.6), (150, 1, 0), (60, -1, 0)])
def test_broken_men_are_taken_by_a_steady_enemy(fight, gap, morale, rate):
    captor = unit("Red", (300, 300), 90, morale=morale, pursuit=0)
    end = endings(
        fight(captor, blue("Blue", 300 + gap, morale=-1), surrender=0.002, surrender_range=150)
    )
    assert end.captured["Blue"] == approx(1000 * -math.expm1(-0.002 * rate * 200), abs=1e-3)
    assert end.ranged_losses["Blue"] == approx(0, abs=1e-9)


@pytest.mark.parametrize(("gap", "rallies"), [(301, True), (299, False)])
def test_a_safe_unit_recovers_and_rallies_at_a_known_time(fight, gap, rallies):
    volley = {"fire_rate": 1e5, "fire_range": 5000, "ammunition": 5}  # it takes 39%
    scenario = fight(
        unit("Red", (100, 300), 90, pursuit=0),
        blue("Blue", 100 + gap, morale=0.5),
        batteries=[battery("Red guns", (50, 300), 90, **volley)],
        duration=1500,
        recovery=1e-3,
        rally_morale=0.3,
    )
    least, course = 0.5 + math.expm1(-0.5) / 0.35, courses(scenario)["Blue"]
    times = [
        each["time_s"] for each in solve(scenario).summary["story"] if "rallied" in each["text"]
    ]
    # Morale learns of the volley only at the end of a step.
    late = STEPPINGS[scenario.solver.stepping].longest_step or 1
    assert times == [approx((0.3 - least) / 1e-3 + late / 2, abs=late / 2 + 1)] * rallies
    assert course.morale[1500] == approx(0.5 if rallies else least, abs=1e-3)


@pytest.mark.parametrize(
    ("offset", "share"),
    [((150, 0), 0), ((-150, 0), 0.5), ((-48, 90), 1 - 102 / 300), ((52, 100), 0), ((-301, 0), 0)],
)
def test_an_enemy_who_comes_at_the_flank_shakes_a_unit(fight, offset, share):
    toward = math.degrees(math.atan2(-offset[0], -offset[1])) % 360
    for bearing, fall in ((toward, 0.4 * share), ((toward + 90) % 360, 0)):
        enemy = blue("Blue", *np.add(offset, (400, 300)).tolist()) | {"bearing": bearing}
        scenario = fight(unit("Red", (400, 300), 90, morale=1), enemy, flank_shock=0.4, duration=10)
        assert endings(scenario).morale["Red"] == approx(1 - fall, abs=1e-3)


@pytest.mark.parametrize(("enemy", "fall"), [(350, 0.4 * 0.75), (450, 0)])
def test_a_neighbours_flight_shakes_a_unit_near_the_enemy(fight, enemy, fall):
    units = [unit("Red", (100, 300), 90, morale=0.29), unit("Red left", (100, 375), 90, morale=-1)]
    result = solve(fight(*units, blue("Blue", enemy), panic=0.4, rally=False, duration=10))
    story = [each["text"] for each in result.summary["story"] if each["unit"] == "Red"]
    assert story == ["Red broke, having lost 0%, as a neighbour fled."] * bool(fall)
    steady = [units[0] | {"morale": 1}, units[1], blue("Blue", enemy)]
    assert endings(fight(*steady, panic=0.4, duration=10)).morale["Red"] == approx(
        1 - fall, abs=1e-3
    )


@pytest.mark.parametrize("build", [two_lines, counter_attack])
@pytest.mark.parametrize("stepping", STEPPINGS)
def test_men_are_conserved_counting_the_dead_the_taken_and_the_absent(build, stepping):
    result = solve(with_solver(build(), stepping=stepping))
    rows = result.history.to_pandas()
    assert rows.captured.max() > 15
    assert (
        rows.strength + rows.close_losses + rows.ranged_losses + rows.captured
    ).values == approx(1000, abs=1e-9)
    assert result.summary["run"]["men_put_back"] < 1


def test_a_march_waits_for_men_who_cannot_keep_its_pace(fight):
    """At 0.5 m/s the men can make half the pace, so the order leads them by 1.5 `lead`."""
    ends = {}
    for lead in (None, 20):
        walker = red(orders=[march(700, 300, speed=1, halt_within=250)])
        scenario = fight(walker, blue("Blue", 500), duration=600, max_speed=0.5, lead=lead)
        ends[lead] = endings(scenario).x_m["Red"]
    assert ends[20] == approx(500 - 250 + 30, abs=2)
    assert ends[None] > 350


# Where a unit comes to rest depends on the limits of lean steps.
@pytest.mark.parametrize("fight", ["fixed", "adaptive"], indirect=True)
@pytest.mark.parametrize(("aside", "engages"), [(0.95, True), (1.05, False)])
def test_a_march_turns_on_an_enemy_whose_line_overlaps_its_own(fight, aside, engages):
    shape = {"front": 30, "depth": 10}
    place = np.array([300, 300 + aside * math.sqrt(3) * 60])
    walker = red(fire_rate=0, orders=[march(450, 300, halt_within=60)], **shape)
    end = endings(fight(walker, blue("Blue", *place, **shape), duration=700, engage=True)).loc[
        "Red"
    ]
    if engages:  # from where he is 60 m ahead, straight at him
        way = place - [240, 300]
        assert [end.x_m, end.y_m] == approx(place - 60 * way / np.hypot(*way), abs=6)
        assert end.bearing_deg == approx(math.degrees(math.atan2(*way)), abs=3)
    else:
        assert [end.x_m, end.y_m] == approx([450, 300], abs=2)
