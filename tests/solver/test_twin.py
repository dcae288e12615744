"""The solver, with its windows and single precision, against the whole-grid twin."""

import numpy as np
import pytest
from pytest import approx
from solver.battles import (
    all_options,
    battery,
    battle,
    counter_attack,
    march,
    meeting,
    two_lines,
    unit,
    with_solver,
    write_elevation,
    write_lines,
)
from solver.results import endings, final_fields, turn
from solver.twin import solve_twin

from pickett.battle.solve import solve
from pickett.terrain.ground import build_ground

GRID = {"nx": 61, "ny": 50}  # 480 m by 392 m, and no whole number of the solver's blocks


def assault(folder, **more):
    """Two units climb over a wall toward one that waits for them, under both sides' guns."""
    hill = write_elevation(folder / "hill.asc", lambda x, y: x / 20 + 6 * np.sin(y / 50), **GRID)
    lines = write_lines(
        folder / "lines.geojson", stone_wall=[(190, 0), (230, 392)], road=[(0, 250), (480, 230)]
    )
    close_up = march(290, 230, bearing=110, shape={"front": 30, "depth": 28})
    enemy = {"face": "enemy"}
    return battle(
        unit("Red left", (130, 260), 80, close_up, enemy, strength=1400),
        unit("Red right", (140, 130), 100, {"face": 70}, march(300, 170), morale=0.15),
        unit("Blue", (350, 200), 270, {"wait": {"enemy_within": 200}}, march(320, 200), enemy),
        batteries=[battery("Blue guns", (260, 140), 265, 20), battery("Red guns", (40, 200), 90)],
        terrain={"elevation": hill, "features": lines},
        duration=330,
        record_every=60,
        **GRID | more,
    )


def melee_with_diffusion(_):
    return battle(
        unit("Red", (170, 180), 70, march(270, 200), strength=4000, close_combat=0.03),
        unit("Blue", (300, 210), 250, {"face": 290}, strength=3000),
        model={"diffusion": 1.5, "friendly_fire": 0.002, "max_density": 2, "max_speed": 1.1},
        duration=200,
        **GRID,
    )


def melee_in_a_corner(_):
    return battle(
        unit("Red", (380, 290), 45, march(470, 385, bearing=80)),
        unit("Blue", (390, 210), 0, march(478, 300), strength=600),
        duration=220,
        **GRID,
    )


def rout(_):
    return battle(
        unit("Red", (140, 190), 85, strength=2000, morale=2),
        unit("Blue", (340, 210), 265, march(260, 200), morale=0.2),
        model={"infantry_fire": 16},
        duration=300,
        **GRID,
    )


def lasting_boost(_):
    """Red sees Blue break, and loses sight of it as it runs home."""
    return battle(
        unit("Red", (200, 130), 70, strength=1500, morale=2),
        unit("Blue", (230, 300), 190, march(290, 200), morale=0.25, march_speed=1),
        batteries=[battery("Blue guns", (450, 130), 270, 200)],
        model={"infantry_fire": 16, "boost_lasts": True},
        duration=260,
        **GRID,
    )


def assert_agreement(scenario, twin, within=2e-3, may_break_late=False):
    """A unit that breaks a second late is 1.4° and 1 m out, with 2.5% of its men misplaced."""
    degrees, share_misplaced = (1.4, 0.025) if may_break_late else (100 * within, within)
    end, density = endings(scenario), final_fields(scenario).density
    first = np.array([unit.strength for unit in scenario.units])
    assert (twin.strength < 0.98 * first).all(), "too little happens to tell"
    assert list(first - end.strength) == approx(first - twin.strength, rel=within)
    for kind in ("close_losses", "ranged_losses", "captured"):
        if scenario.solver.stepping == "fixed":
            assert list(end[kind]) == approx(getattr(twin, kind), rel=within, abs=0.05)
        gap = (end[kind].values - getattr(twin, kind)) / (first - twin.strength)
        assert gap == approx(0, abs=within)
    assert end[["x_m", "y_m"]].values == approx(twin.centroid, abs=100 * within)
    assert turn(end.bearing_deg.values, twin.bearing) == approx(0, abs=degrees)
    assert list(end.morale) == approx(twin.morale, abs=within)
    assert list(end.state) == twin.state
    misplaced = np.abs(density - twin.density).sum(axis=(1, 2)) * 8**2 / 2
    assert misplaced / first == approx(0, abs=share_misplaced)


@pytest.mark.parametrize(
    "build", [assault, melee_with_diffusion, melee_in_a_corner, rout, lasting_boost]
)
def test_solver_agrees_with_the_twin(build, tmp_path):
    scenario = build(tmp_path)
    twin = solve_twin(scenario, build_ground(scenario))
    assert_agreement(scenario, twin)
    assert_agreement(with_solver(scenario, windows=False), twin)
    assert_agreement(with_solver(scenario, stepping="adaptive"), twin, within=0.01)


def test_sight_cover_and_guns_agree_with_the_twin(tmp_path):
    scenario = all_options(tmp_path)
    twin = solve_twin(scenario, build_ground(scenario))
    # Adaptive steps miss 1% here: Blue's 60 men fall in the last 80 s, and are 1.3 too few.
    for stepping, within in (("fixed", 2e-3), ("adaptive", 0.03)):
        assert_agreement(each := with_solver(scenario, stepping=stepping), twin, within)
        end = solve(each).batteries.to_pandas().tail(3)
        assert list(end.guns) == approx([gun.strength for gun in twin.batteries], rel=0.01)
        assert end[["x_m", "y_m"]].values == approx(np.array([g.centre for g in twin.batteries]))
        assert end.ammunition_s.iloc[1] == approx(twin.batteries[1].ammunition)


def test_a_crowded_front_and_abandoned_guns_agree_with_the_twin(tmp_path):
    rules = {"firers_per_metre": 4, "abandon_within": 120, "safe_distance": 30}
    plain = all_options(tmp_path)
    scenario = plain.model_copy(update={"model": plain.model.model_copy(update=rules)})
    twin, result = solve_twin(scenario, build_ground(scenario)), solve(scenario)
    assert_agreement(scenario, twin)
    assert any("want of infantry" in event["text"] for event in result.summary["story"])
    guns = result.batteries.to_pandas().tail(3).guns
    assert list(guns) == approx([gun.strength for gun in twin.batteries], rel=0.01)


@pytest.mark.parametrize("build", [two_lines, counter_attack])
def test_men_who_react_run_and_rally_agree_with_the_twin(build):
    scenario = build()
    twin = solve_twin(scenario, build_ground(scenario))
    assert twin.captured[0] > 15
    assert_agreement(scenario, twin)
    assert_agreement(
        with_solver(scenario, stepping="adaptive"), twin, within=0.01, may_break_late=True
    )


def test_a_march_that_engages_agrees_with_the_twin():
    scenario = meeting()
    twin = solve_twin(scenario, build_ground(scenario))
    assert twin.captured[0] > 15
    assert_agreement(scenario, twin)
