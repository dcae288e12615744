"""Adaptive and lean steps keep the closed forms, the men and the times. See also the twin."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import erfinv
from solver.battles import NO_COMBAT, SCENARIOS, battle, march, unit, with_solver
from solver.results import courses, endings, final_fields, spread
from solver.test_known_answers import area_law
from solver.test_properties import random_battle

from pickett.battle.solve import solve
from pickett.scenario.load import load_scenario

# A formation's edges, and so its width and its lag, depend on the limits of lean steps.
whole_tails = pytest.mark.parametrize("solver", ["adaptive"], indirect=True)


@pytest.fixture(params=["adaptive", "lean"])
def solver(request):
    return {"stepping": request.param}


def known(name, solver):
    return with_solver(load_scenario(SCENARIOS / f"{name}.yaml"), **solver)


def test_close_combat_rifles_and_guns_keep_their_closed_forms(solver):
    assert list(endings(known("close-combat", solver)).close_losses) == approx(
        [296.24] * 2, rel=2e-3
    )
    a, _ = courses(known("rifle-duel", solver)).values()
    assert list(a.strength) == approx(area_law(1500, 900, 8 / 1e7 / 4, a.index.values), abs=0.01)
    assert endings(known("enfilade", solver)).strength["A"] == approx(707.57, abs=0.5)


def test_fierce_close_combat_keeps_its_closed_form(solver):
    pair = unit("Red", (380, 320), 90), unit("Blue", (380, 320), 270)
    first = final_fields(battle(*pair, duration=1, model=NO_COMBAT)).density[0]
    fierce = battle(*pair, duration=20, model=NO_COMBAT | {"close_combat": 0.5}, solver=solver)
    thick = first > 1e-3
    last = final_fields(fierce).density[0]
    assert last[thick] == approx((first / (1 + 0.5 * first * 20))[thick], rel=0.01)


@whole_tails
def test_a_wheel_ends_in_place_and_in_shape(solver):
    a = endings(scenario := known("wheel", solver)).loc["A"]
    assert (a.x_m, a.y_m) == approx((850, 512), abs=2)
    front, depth, _ = spread(final_fields(scenario).density[0])
    assert front == approx(60, rel=0.01)
    assert 24 <= depth <= 30


@pytest.mark.parametrize("speed", [0.6, 1.3])
@whole_tails
def test_a_diagonal_march_lags_as_it_should_however_fast(speed, solver):
    red = unit("Red", (150, 120), 45, march(650, 620), strength=100, march_speed=speed)
    end = endings(battle(red, duration=300, solver=solver)).loc["Red"]
    gone = np.hypot(end.x_m - 150, end.y_m - 120)
    assert gone == approx(300 * speed - 1.5 * 8 * erfinv(speed / 1.4), abs=1)


@whole_tails
def test_diffusion_spreads_a_unit_as_the_heat_equation_does(solver):
    model = {"diffusion": 3, "max_speed": 1e-6}
    scenario = battle(unit("Red", (380, 320), 0), duration=200, model=model, solver=solver)
    widths = np.sqrt(np.square([40, 24]) + 2 * 3 * 200)
    assert spread(final_fields(scenario).density[0])[:2] == approx(widths, rel=2e-3)


def test_steps_are_long_and_timed_orders_and_records_fall_where_they_should(solver):
    red = unit("Red", (200, 320), 0, {"wait": {"until": 33.5}}, {"face": 120})
    result = solve(battle(red, duration=95, record_every=45, solver=solver))
    history = result.history.to_pandas()
    assert result.summary["run"]["steps"] <= 22
    assert list(history.time_s) == [0, 45, 90, 95]
    turned = np.degrees(0.6 / 40) * np.maximum(history.time_s - 33.5, 0)
    assert list(history.bearing_deg) == approx(list(turned), abs=1e-6)


def test_recording_less_often_changes_no_number(tmp_path, solver):
    often, seldom = (
        endings(random_battle(0, tmp_path, record_every=every, solver=solver))
        for every in (10, 100)
    )
    assert often.equals(seldom)


@pytest.mark.parametrize("max_speed", [1.4, 4])
@pytest.mark.parametrize("seed", range(6))
def test_next_to_nobody_is_mislaid_or_cut_off_as_negative(seed, max_speed, tmp_path, solver):
    model = NO_COMBAT | {"max_speed": max_speed}
    scenario = random_battle(seed, tmp_path, model=model, solver=solver)
    fields, first = final_fields(scenario), np.array([unit.strength for unit in scenario.units])
    assert fields.density.min() >= 0
    assert list(fields.strength) == list(first)
    assert fields.put_back / first == approx(0, abs=1e-3)


def test_lean_rows_within_a_step_lie_on_the_closed_form_and_change_no_number():
    duel = known("rifle-duel", {"stepping": "lean"})
    often = duel.model_copy(update={"time": duel.time.model_copy(update={"record_every": 0.7})})
    result = solve(often)
    assert result.summary["run"]["steps"] == solve(duel).summary["run"]["steps"]
    assert endings(often).equals(endings(duel))
    a, _ = courses(often).values()
    assert len(a) > 3 * result.summary["run"]["steps"]
    assert list(a.strength) == approx(area_law(1500, 900, 8 / 1e7 / 4, a.index.values), abs=0.01)
    assert list(a.strength + a.ranged_losses) == approx([1500] * len(a), rel=1e-9)


def test_lean_rows_within_a_step_show_an_even_march():
    red = unit("Red", (100, 320), 90, march(700, 320), strength=100)
    scenario = battle(red, duration=300, record_every=1, solver={"stepping": "lean"})
    paces = courses(scenario)["Red"].x_m.loc[100:].diff().dropna()
    assert list(paces) == approx([0.6] * 200, abs=0.01)
