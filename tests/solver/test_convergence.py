"""The order of the scheme, and steps too long for it."""

import numpy as np
import pytest
from pytest import approx
from solver.battles import NO_COMBAT, battery, battle, march, unit
from solver.results import courses, endings, final_fields


def order_of(errors):
    return np.log2(np.divide(errors[:-1], errors[1:]))


def test_transport_is_of_second_order_in_space():
    """From 30 to 180 m behind their goal, men walk at Vm: the exact answer is a shifted bell."""
    errors = []
    for spacing in (8, 4, 2):
        grid = {"nx": 640 // spacing, "ny": 640 // spacing, "spacing": spacing}
        red = unit("Red", (280, 290), 20, march(400, 380), strength=10, march_speed=1e3, depth=32)
        scenario = battle(red, duration=60, step=spacing / 8, **grid)
        x, y = np.meshgrid(*[np.arange(grid["nx"]) * spacing] * 2)
        way = 1.4 * (60 - scenario.time.step / 2)  # the goal leaps ahead during the first step
        east, north = x - (280 + 0.8 * way), y - (290 + 0.6 * way)
        sine, cosine = np.sin(np.radians(20)), np.cos(np.radians(20))
        along, across = east * cosine - north * sine, east * sine + north * cosine
        exact = 10 * np.exp(-((along / 40) ** 2 + (across / 32) ** 2) / 2) / (2 * np.pi * 40 * 32)
        errors.append(np.abs(final_fields(scenario).density[0] - exact).sum() * spacing**2)
    assert order_of(errors) == approx([2, 2], abs=0.25)


def test_combat_is_of_second_order_in_time():
    pair = unit("Red", (380, 320), 90, strength=1500), unit("Blue", (400, 320), 270)
    model = {"close_combat": 0.05, "infantry_fire": 100}
    left = [
        endings(battle(*pair, duration=40, step=step, model=model)).strength["Blue"]
        for step in (1, 0.5, 0.25)
    ]
    assert order_of(np.abs(np.diff(left))) == approx([2], abs=0.25)


@pytest.mark.parametrize("step", [5, 60, 1e6])
def test_a_step_too_long_for_walking_is_divided(step):
    red = unit("Red", (150, 320), 90, {"face": 60}, march(500, 400), march_speed=1.2)
    short, long = (battle(red, duration=240, step=dt, record_every=240) for dt in (1, step))
    expected, fields = final_fields(short).density, final_fields(long)
    assert np.abs(fields.density - expected).sum() < 0.05 * expected.sum()
    assert abs(fields.put_back[0]) < 0.5


def test_a_step_too_long_for_diffusion_is_divided():
    red, model = unit("Red", (380, 320), 0), {"diffusion": 200}
    short, long = (battle(red, duration=5, step=dt, model=model) for dt in (0.01, 5))
    assert final_fields(long).density == approx(final_fields(short).density, abs=1e-5)


@pytest.mark.parametrize("rate", [20, 2000])
def test_a_step_too_long_for_close_combat_is_divided(rate):
    pair = unit("Red", (380, 320), 90), unit("Blue", (380, 320), 270)
    model = NO_COMBAT | {"close_combat": rate}
    short, long = (battle(*pair, duration=2, step=dt, model=model) for dt in (0.002, 2))
    assert list(endings(long).strength) == approx(list(endings(short).strength), rel=5e-3)


def test_a_step_too_long_for_ranged_fire_is_divided():
    pair = unit("Red", (200, 320), 90, strength=1500), unit("Blue", (500, 320), 270, strength=900)
    model = {"infantry_fire": 5e4, "infantry_range": 1000}
    red = courses(battle(*pair, duration=1, model=model))["Red"]
    assert red.strength[1] == approx(600 / (1 - 0.6 * np.exp(-5e-3 * 600)), rel=1e-3)


def test_annihilation_leaves_a_sound_history():
    guns = [battery("Blue", (700, 320), 270, guns=1e7)]
    red = unit("Red", (200, 320), 90, march(500, 320), morale=1)
    red = courses(battle(red, duration=100, batteries=guns))["Red"]
    assert 0 <= red.strength[100] < 1
    assert red.ranged_losses[100] == approx(1000 - red.strength[100])
    assert np.isfinite(red.select_dtypes("number")).all(axis=None)
