"""Each factor of the walking speed V = Vm f g h T d."""

from math import erf

import numpy as np
import pytest
from pytest import approx
from solver.battles import (
    NO_COMBAT,
    battery,
    battle,
    march,
    unit,
    write_elevation,
    write_lines,
)
from solver.results import courses, endings, final_fields

from pickett.terrain.ground import build_ground


def runner(behind=150, strength=10, **more):
    """A thin unit whose goal leaps ahead. From 30 m to 180 m short of it, h is 1."""
    start = (150, 320)
    order = march(start[0] + behind, 320)
    return unit("Red", start, 90, order, strength=strength, march_speed=1000, **more)


def first_speed(*units, **more):
    """The speed in the second and third seconds, once the goal has leapt."""
    x = courses(battle(*units, duration=3, record_every=1, **more))["Red"].x_m
    return (x[3] - x[1]) / 2


@pytest.mark.parametrize("max_speed", [0.7, 1.4, 3])
def test_max_speed(max_speed):
    assert first_speed(runner(), model={"max_speed": max_speed}) == approx(max_speed, rel=5e-3)


def test_open_ground_is_slower_than_no_terrain():
    assert first_speed(runner(), terrain={}) == approx(1.4 * 0.8, rel=5e-3)
    assert first_speed(runner(), terrain={"open_ground": 0.3}) == approx(1.4 * 0.3, rel=5e-3)


@pytest.mark.parametrize(("east", "north", "g"), [(0.2, 0, 1 / 1.7), (-0.2, 0, 1), (0, 0.2, 1)])
def test_only_a_climb_slows_men(east, north, g, tmp_path):
    hill = write_elevation(tmp_path / "hill.asc", lambda x, y: 200 + east * x + north * y)
    terrain = {"elevation": hill, "open_ground": 1}
    assert first_speed(runner(), terrain=terrain) == approx(1.4 * g, rel=5e-3)


@pytest.mark.parametrize(
    ("behind", "goal_scale", "spacing"), [(40, 40, 8), (320, 8, 8), (320, 8, 4), (560, 8, 8)]
)
def test_men_slow_near_their_goal_and_hurry_when_far_from_it(behind, goal_scale, spacing):
    grid = {"nx": 768 // spacing, "ny": 640 // spacing, "spacing": spacing}
    speed = first_speed(runner(behind), model={"goal_scale": goal_scale}, **grid)
    r = (behind - 1.5 * speed) / goal_scale  # halfway through the measurement
    assert speed == approx(1.4 * (erf(r / 1.5) + (1 + erf((r - 40) / 10)) / 2), rel=5e-3)


@pytest.mark.parametrize("side", ["Red", "Blue"])
@pytest.mark.parametrize(("q", "f"), [(0.25, 0.896484), (0.5, 0.5), (0.75, 0.103516), (1.5, 0)])
def test_a_crowd_of_either_side_slows_men_and_never_drives_them_back(side, q, f):
    everywhere = {"front": 1e5, "depth": 1e5, "strength": q * 5.6 * 96 * 80 * 8**2}
    crowd = unit(f"{side} crowd", (380, 320), 0, **everywhere)
    assert first_speed(runner(), crowd, model=NO_COMBAT) == approx(1.4 * f, abs=5e-3)


def test_batteries_count_as_a_crowd():
    guns = [battery(f"Blue {number}", (150, 320), 0) for number in range(6)]
    x, y = np.meshgrid(np.arange(-200, 200.0), np.arange(-200, 200.0))
    q = 6 * 0.1 * np.exp(-(x**2 + y**2) / 20**2)
    men = np.exp(-((x / 24) ** 2 + (y / 40) ** 2) / 2)
    f = np.average(1 - 10 * q**3 + 15 * q**4 - 6 * q**5, weights=men)
    slowing = 1 - first_speed(runner(), batteries=guns) / first_speed(runner())
    assert slowing == approx(1 - f, rel=0.05)


def test_a_fence_delays_men_by_the_integral_of_its_slowness(tmp_path):
    fence = write_lines(tmp_path / "fence.geojson", stone_wall=[(300, -50), (300, 700)])
    model = {"goal_scale": 0.1}  # so h is 2 all the way
    grid = {"nx": 192, "ny": 160, "spacing": 4}
    walled, clear = (
        battle(runner(600), duration=160, terrain=terrain, model=model, **grid)
        for terrain in ({"features": fence}, {})
    )
    lost = np.sum(0.8 / build_ground(walled).going[80] - 1) * 4
    assert lost > 15
    assert endings(clear).x_m["Red"] - endings(walled).x_m["Red"] == approx(lost, rel=0.03)


@pytest.mark.parametrize("goal", [(760, 320), (0, 320), (380, 632), (0, 0)])
def test_nobody_leaves_the_map(goal):
    red = unit("Red", (380, 320), 90, march(*goal), march_speed=1.2)
    fields = final_fields(battle(red, duration=600))
    density = fields.density[0]
    assert density.sum() * 8**2 == approx(1000, abs=0.01)
    assert abs(fields.put_back[0]) < 1
    assert density[2:-2, 2:-2].sum() < 0.7 * density.sum()  # the rest have piled up in the border
