"""Each factor of ranged fire, the choice of a target, and the options of close combat."""

from math import cos, exp, log, pi, radians, sin

import pytest
from pytest import approx
from solver.battles import NO_COMBAT, battery, battle, march, unit, write_elevation
from solver.results import courses, endings

FIRER = (380, 160)


def at(bearing, distance):
    return FIRER[0] + distance * sin(radians(bearing)), FIRER[1] + distance * cos(radians(bearing))


def factor_of_guns(target, **more):
    """f1 f2 f3 f4 f5 for ten guns that face north."""
    guns = [battery("Blue", FIRER, 0, guns=10)]
    left = endings(battle(target, duration=10, batteries=guns, **more)).strength["Red"]
    return -log(left / 1000) / (10 * 16 / 1e7 * 10)


@pytest.mark.parametrize(("reach", "f1"), [(1200, 1), (300, 1), (150, 1 / 4), (100, 1 / 9)])
def test_range(reach, f1):
    target = unit("Red", at(0, 300), 180)
    assert factor_of_guns(target, model={"artillery_range": reach}) == approx(f1, rel=1e-4)


@pytest.mark.parametrize("alpha", [-44.9, -20, 30, 44.9])
def test_angle_off_the_firers_bearing(alpha):
    expected = exp(-2 * (alpha / 90) ** 2)
    assert factor_of_guns(unit("Red", at(alpha, 300), 180)) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("place", [at(45.1, 300), at(-45.1, 300), at(180, 60)])
def test_nobody_outside_the_sector_is_fired_at(place):
    assert factor_of_guns(unit("Red", place, 180)) == 0


@pytest.mark.parametrize(("bearing", "f3"), [(180, 1), (90, 1.5), (270, 1.5), (0, 2), (-660, 1.75)])
def test_front_flank_and_rear(bearing, f3):
    assert factor_of_guns(unit("Red", at(0, 300), bearing)) == approx(f3, rel=1e-4)


@pytest.mark.parametrize("theta", [-20, 10])
def test_fire_uphill_and_downhill(theta, tmp_path):
    gradient = sin(radians(theta)) / cos(radians(theta))
    hill = write_elevation(tmp_path / "hill.asc", lambda x, y: 300 + gradient * y)
    factor = factor_of_guns(unit("Red", at(0, 301), 180), terrain={"elevation": hill})
    assert factor == approx(exp(-2 * (theta / 30) ** 2), rel=1e-3)


@pytest.mark.parametrize("speed", [0.02, 0.1])
def test_men_on_the_move_fire_less(speed):
    firer = unit("Red", (150, 320), 90, march(700, 320), march_speed=speed)
    target = unit("Blue", (600, 320), 90)  # it looks away, so f3 = 2 and it does not reply
    blue = courses(battle(firer, target, duration=200, model={"infantry_range": 1000}))["Blue"]
    f5 = log(blue.strength[100] / blue.strength[200]) / (100 * 8 / 1e7 * 1000 * 2)
    assert f5 == approx(exp(-50 * speed / 1.4), rel=0.01)


def test_wheeling_on_the_spot_does_not_count_as_moving():
    # The velocities cancel in the mean. What is left is f3 = 2, as the target looks away.
    firer, target = unit("Red", (200, 320), 90, {"face": 100}), unit("Blue", (600, 320), 90)
    end = endings(battle(firer, target, duration=10, model={"infantry_range": 1000}))
    assert -log(end.strength["Blue"] / 1000) == approx(10 * 8 / 1e7 * 1000 * 2, rel=0.02)


def test_only_the_nearest_enemy_ahead_is_fired_at():
    units = [
        unit("Red far", at(0, 350), 180),
        unit("Red near", at(35, 250), 180),
        unit("Red nearest, but aside", at(-80, 200), 180),
        unit("Blue friend", at(0, 100), 180),
    ]
    guns = [battery("Blue", FIRER, 0), battery("Red battery", at(0, 50), 180)]
    end = endings(battle(*units, duration=10, batteries=guns, model={"infantry_fire": 0}))
    assert list(end.index[end.ranged_losses > 0]) == ["Red near"]


def test_fire_from_several_adds_up_and_does_not_depend_on_the_size_of_the_map():
    guns = [battery("Blue 1", FIRER, 0, guns=4), battery("Blue 2", (380, 600), 180, guns=3)]
    target = unit("Red", (380, 400), 180)
    for nx in (96, 300):
        end = endings(battle(target, duration=100, nx=nx, batteries=guns))
        assert end.strength["Red"] == approx(1000 * exp(-100 * 16 / 1e7 * (4 + 2 * 3)), abs=1e-3)


def test_a_unit_of_less_than_one_man_neither_fires_nor_is_seen():
    units = [
        unit("Blue", FIRER, 0),
        unit("Red last man", at(0, 200), 180, strength=0.9),
        unit("Red", at(0, 350), 0),
    ]
    end = endings(battle(*units, duration=10))
    assert list(end.index[end.ranged_losses > 0]) == ["Red"]


OVERLAP = 1000**2 / (4 * pi * 40 * 24)  # ∫ ρ² dA of a unit


def test_a_units_own_close_combat_sets_the_losses_that_it_inflicts():
    red, blue = unit("Red", (380, 320), 90, close_combat=0.003), unit("Blue", (380, 320), 270)
    end = endings(battle(red, blue, duration=1, model=NO_COMBAT | {"close_combat": 0.001}))
    assert list(end.close_losses) == approx([0.001 * OVERLAP, 0.003 * OVERLAP], rel=1e-3)


@pytest.mark.parametrize("friends", [1, 2])
def test_friendly_fire_comes_from_the_whole_side_the_unit_included(friends):
    units = [unit(f"Red {number}", (380, 320), 90) for number in range(friends)]
    end = endings(battle(*units, duration=1, model={"friendly_fire": 0.001}))
    assert list(end.close_losses) == approx([0.001 * friends * OVERLAP] * friends, rel=1e-3)


def test_friends_and_enemy_batteries_do_no_harm_at_close_quarters():
    units = unit("Red 1", (380, 320), 90), unit("Red 2", (380, 320), 0)
    guns = [battery("Blue", (370, 320), 270)]
    assert list(endings(battle(*units, duration=10, batteries=guns)).strength) == [1000, 1000]
