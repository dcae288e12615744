"""Battles whose course is known in closed form."""

from math import exp, log, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.special import erfinv
from solver.battles import NO_COMBAT, SCENARIOS, battery, battle, march, unit
from solver.results import courses, endings, final_fields, spread, turn

from pickett.scenario.load import load_scenario


def area_law(a, b, rate, time):
    """What is left of a, when a′ = b′ = −rate a b."""
    return (a - b) / (1 - b / a * np.exp(-rate * (a - b) * time))


def test_close_combat():
    end = endings(load_scenario(SCENARIOS / "close-combat.yaml"))
    assert list(end.strength) == approx([1203.76, 603.76], abs=0.5)
    assert list(end.close_losses) == approx([296.24, 296.24], abs=0.5)
    assert not end.ranged_losses.any()


def test_rifle_duel():
    a, b = courses(load_scenario(SCENARIOS / "rifle-duel.yaml")).values()
    assert [a.strength[1200], b.strength[1200]] == approx([1248.78, 648.78], abs=0.5)
    assert list(a.strength) == approx(area_law(1500, 900, 8 / 1e7 / 4, a.index.values), abs=0.01)
    assert not a.close_losses.any()


def test_enfilade():
    a = courses(load_scenario(SCENARIOS / "enfilade.yaml"))["A"]
    assert a.strength[1800] == approx(707.57, abs=0.5)
    assert set(a.state.loc[:1700]) == {"following"}
    assert set(a.state.loc[1710:]) == {"retreating"}


def test_wheel():
    scenario = load_scenario(SCENARIOS / "wheel.yaml")
    a = courses(scenario)["A"]
    assert list(a.strength) == approx([1000] * len(a), abs=0.01)
    assert a.x_m[500] == approx(645.5, abs=2)
    assert (a.x_m[1500], a.y_m[1500]) == approx((850, 512), abs=2)
    assert abs(turn(a.bearing_deg[1500], 0)) <= 1
    front, depth, _ = spread(final_fields(scenario).density[0])
    assert front == approx(60, abs=1)
    assert 24 <= depth <= 30  # the scheme's own diffusion widens it


def test_first_density_is_the_stated_gaussian():
    turned = unit("Red", (381, 317), 30, front=60, depth=20)
    density = final_fields(battle(turned, duration=1)).density[0]
    assert density.sum() * 8**2 == approx(1000, abs=0.01)
    x, y = sqrt(60**2 * 0.75 + 20**2 * 0.25), sqrt(60**2 * 0.25 + 20**2 * 0.75)
    correlation = (20**2 - 60**2) * sqrt(3) / 4 / (x * y)
    assert spread(density) == approx((x, y, correlation), rel=1e-3)


def test_men_on_the_march_lag_by_the_distance_at_which_h_gives_marching_speed():
    red = unit("Red", (150, 320), 90, march(700, 320), strength=100, march_speed=0.9)
    lag = 1.5 * 8 * erfinv(0.9 / 1.4)
    assert endings(battle(red, duration=300)).x_m["Red"] == approx(420 - lag, abs=0.3)


def test_diffusion_spreads_a_unit_as_the_heat_equation_does():
    model = {"diffusion": 3, "max_speed": 1e-6}
    fields = final_fields(battle(unit("Red", (380, 320), 0), duration=200, model=model))
    widths = np.sqrt(np.square([40, 24]) + 2 * 3 * 200)
    assert spread(fields.density[0])[:2] == approx(widths, rel=2e-3)


def test_equal_units_in_close_combat_decay_point_by_point():
    pair = unit("Red", (380, 320), 90), unit("Blue", (380, 320), 270)
    model = NO_COMBAT | {"close_combat": 0.5}
    first = final_fields(battle(*pair, duration=1, model=NO_COMBAT)).density[0]
    last = final_fields(battle(*pair, duration=100, model=model)).density[0]
    thick = first > 1e-3
    assert last[thick] == approx((first / (1 + 0.5 * first * 100))[thick], rel=2e-3)


def test_close_combat_fades_for_a_unit_thinner_than_the_taper():
    # With ρ far below 1e-4 ρm, the loss rate is k ρ² ρ_enemy / 1e-4 ρm.
    few, many = unit("Red", (380, 320), 90, strength=2), unit("Blue", (380, 320), 270)
    end = endings(battle(few, many, duration=1, model=NO_COMBAT | {"close_combat": 0.01}))
    area = 2 * pi * 40 * 24
    assert end.close_losses["Red"] == approx(0.01 * 4 * 1000 / (3 * area**2 * 5.6e-4), rel=5e-3)


@pytest.mark.parametrize("step", [0.25, 1, 7, 100])
def test_a_battery_thins_its_target_exponentially(step):
    guns = [battery("Blue", (600, 320), 270, guns=10)]
    rate = log(2) / 100
    model = {"artillery_fire": rate * 1e7 / 10}
    scenario = battle(
        unit("Red", (200, 320), 90), duration=300, step=step, batteries=guns, model=model
    )
    red = courses(scenario)["Red"]
    assert list(red.index) == list(range(0, 301, 10))
    assert list(red.strength) == approx([1000 * exp(-rate * t) for t in red.index], rel=1e-6)
