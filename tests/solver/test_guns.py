"""Batteries that move, run out and are lost, against closed forms."""

from math import exp, log, pi

import pandas as pd
import pytest
from pytest import approx
from solver.battles import NO_COMBAT, battery, battle, march, unit, write_areas
from solver.test_known_answers import area_law

from pickett.battle.solve import solve
from pickett.errors import InputError
from pickett.scenario.load import load_scenario
from pickett.solver.steppings import STEPPINGS

RATE = 16 * 100 / 1e7
RED = unit("Red", (200, 320), 90)

# Lean steps interpolate a row across the moment at which a battery sets out or is lost.
rows_at_stops = pytest.mark.parametrize("stepping", ["fixed", "adaptive"])
each_stepping = pytest.mark.parametrize("stepping", STEPPINGS)


def blue_guns(position=(700, 320), guns=100, **more):
    return battery("Blue guns", position, 270, guns, **more)


def courses(guns, *units, stepping="fixed", **more):
    """The history of the first unit, and that of the battery."""
    result = solve(battle(*units, batteries=[guns], solver={"stepping": stepping}, **more))
    history = result.history.to_pandas().query("unit == @units[0]['name']")
    return history.set_index("time_s"), result.batteries.to_pandas().set_index("time_s")


@each_stepping
def test_fire_ends_when_the_ammunition_does(stepping):
    red, guns = courses(blue_guns(ammunition=123.4), RED, stepping=stepping, duration=200)
    assert red.strength[200] == approx(1000 * exp(-RATE * 123.4))
    assert list(guns.ammunition_s[[0, 100, 130]]) == approx([123.4, 23.4, 0])


def test_no_ammunition_is_spent_without_a_target():
    _, guns = courses(blue_guns((100, 320), ammunition=50), RED, duration=100)
    assert set(guns.ammunition_s) == {50}


@rows_at_stops
def test_a_battery_on_the_move_fires_and_spends_as_little_as_infantry_fires(stepping):
    orders = [{"wait": {"until": 50}}, march(400, 320)]
    moving = blue_guns(orders=orders, march_speed=0.028, ammunition=1000)
    red, guns = courses(moving, RED, stepping=stepping, duration=150)
    seconds = 50 + 100 * exp(-50 * 0.028 / 1.4)
    assert red.strength[150] == approx(1000 * exp(-RATE * seconds))
    assert guns.ammunition_s[150] == approx(1000 - seconds)
    assert list(guns.x_m[[50, 150]]) == approx([700, 700 - 2.8])


def test_a_battery_takes_its_crowd_with_it():
    """A dense column is slowed by guns in its way, whether they began there or drove there."""
    red = unit("Red", (250, 320), 90, {"wait": {"until": 200}}, march(600, 320), strength=19000)
    ends = [
        courses(
            blue_guns(start, orders=[march(*end)], march_speed=3),
            red,
            model=NO_COMBAT,
            duration=600,
        )[0].x_m[600]
        for start in [(400, 320), (400, 560)]
        for end in [(400, 320), (400, 560)]
    ]
    assert ends[2:] == approx(ends[:2], abs=0.1 * (ends[1] - ends[0]))
    assert ends[1] - ends[0] > 0.05


@each_stepping
def test_a_duel_of_batteries_follows_the_area_law(stepping):
    guns = [battery("Red guns", (100, 320), 90, 150), blue_guns(guns=90)]
    aside = unit("Red", (60, 60), 180)
    model = {"gun_losses": True, "artillery_fire": 160}
    scenario = battle(
        aside, batteries=guns, model=model, solver={"stepping": stepping}, duration=600
    )
    end = solve(scenario).batteries.to_pandas().tail(2)
    red = area_law(150, 90, 160 / 1e7, 600)
    assert list(end.ranged_losses) == approx([150 - red] * 2, rel=0.01)
    assert end.ammunition_s.isna().all()


def test_cover_shelters_a_battery_from_rifles(tmp_path):
    field = write_areas(tmp_path / "areas.json", corn=(270, 0, 760, 632))
    terrain = {"features": field, "kinds": {"corn": {"cover": 0.75}}}
    model = NO_COMBAT | {"gun_losses": True, "infantry_fire": 8}
    _, guns = courses(blue_guns((300, 320)), RED, terrain=terrain, model=model, duration=100)
    assert guns.guns[100] == approx(100 * exp(-0.25 * 8 * 1000 / 1e7 * 100))


@rows_at_stops
def test_a_battery_is_overrun_as_men_would_be_and_then_neither_fires_nor_moves(stepping):
    taken = blue_guns((200, 320), guns=4, orders=[{"wait": {"until": 280}}, march(600, 320)])
    model = NO_COMBAT | {"close_combat": 0.05, "gun_losses": True, "artillery_fire": 1}
    red, guns = courses(taken, RED, stepping=stepping, model=model, duration=400)
    rate = 0.05 * 1000 / (2 * pi * 40 * 24)
    assert guns.guns[200] == approx(4 * exp(-200 * rate), rel=1e-3)
    assert 250 < log(8) / rate < 260
    assert guns.guns[250] > 0.5
    assert (guns.guns[260], guns.close_losses[400], guns.x_m[400]) == (0, approx(4), 200)
    assert red.strength[260] == red.strength[400] < 1000


def test_batteries_are_stored_apart_and_only_if_they_can_change(tmp_path):
    moving = solve(battle(RED, batteries=[blue_guns(orders=[march(600, 320)])], duration=20))
    moving.save(tmp_path)
    assert list(pd.read_parquet(tmp_path / "batteries.parquet").x_m) == approx([700, 694, 688])
    assert set(pd.read_parquet(tmp_path / "history.parquet").unit) == {"Red"}
    assert load_scenario(tmp_path / "scenario.yaml") == moving.scenario
    solve(battle(RED, batteries=[blue_guns()], duration=20)).save(tmp_path)
    assert not (tmp_path / "batteries.parquet").exists()


def test_a_battery_has_no_shape():
    orders = [march(600, 320, shape={"front": 20, "depth": 20})]
    with pytest.raises(InputError, match="shape, which a battery does not have"):
        battle(RED, batteries=[blue_guns(orders=orders)], duration=20)
