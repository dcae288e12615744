"""What must hold in any battle, tried on seeded random ones."""

import tracemalloc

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
from solver.results import endings, final_fields, turn

from pickett.battle.solve import solve

SEEDS = range(8)
POINTS, SIZE = 80, 79 * 8
MIDDLE = np.array([SIZE / 2, SIZE / 2])
AS_IS, MIRROR, QUARTER_TURN = np.eye(2), np.diag([-1, 1]), np.array([[0, 1], [-1, 0]])


def random_battle(seed, folder, view=AS_IS, **more):
    """Four units and two batteries on rough ground, all mapped by the matrix `view`."""
    rng = np.random.default_rng(seed)

    def place(west, east):
        point = rng.uniform([west, 180], [east, 450])
        return (MIDDLE + view @ (point - MIDDLE)).tolist()

    def bearing(about):
        angle = np.radians(about + rng.uniform(-35, 35))
        return float(np.degrees(np.arctan2(*view @ [np.sin(angle), np.cos(angle)])))

    def brigade(name, start, about):
        shape = {"front": rng.uniform(25, 60), "depth": rng.uniform(16, 30)}
        orders = [
            {"wait": {"enemy_within": rng.uniform(250, 600)}},
            {"face": bearing(about)},
            march(*place(280, 360), bearing=bearing(about), shape=shape),
            {"face": "enemy"},
        ]
        traits = {"strength": rng.uniform(300, 3000), "morale": rng.uniform(0.1, 1)}
        return unit(name, place(start, start + 80), bearing(about), *orders, **traits)

    def height(x, y):
        x, y = np.tensordot(view.T, [x - MIDDLE[0], y - MIDDLE[1]], 1)
        return 50 + x / 30 + 5 * np.sin(x / 70 + seed) * np.cos(y / 50 + 1)

    units = [brigade(f"Red {number}", 130, 90) for number in (1, 2)]
    units += [brigade(f"Blue {number}", 420, 270) for number in (1, 2)]
    guns = [
        battery("Red guns", place(20, 200), bearing(90)),
        battery("Blue guns", place(400, 600), bearing(270)),
    ]
    folder = folder / str(len(list(folder.iterdir())))
    folder.mkdir()
    terrain = {
        "elevation": write_elevation(folder / "hill.asc", height, POINTS, POINTS),
        "features": write_lines(folder / "lines.json", fence_worm=[place(200, 300) for _ in "ab"]),
    }
    settings = {"nx": POINTS, "ny": POINTS, "duration": 500, "batteries": guns, "terrain": terrain}
    return battle(*units, **settings | more)


@pytest.mark.parametrize("diffusion", [0, 1])
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_the_scheme_conserves_men_to_round_off(seed, diffusion, tmp_path):
    """The solver cuts off negative densities, so any that the scheme made would show here too."""
    model = NO_COMBAT | {"diffusion": diffusion}
    scenario = random_battle(seed, tmp_path, model=model, solver={"windows": False})
    fields, first = final_fields(scenario), np.array([unit.strength for unit in scenario.units])
    assert fields.density.sum(axis=(1, 2)) * 8**2 == approx(first, rel=1e-6)
    assert fields.put_back / first == approx(0, abs=3e-5)


@pytest.mark.slow
def test_double_precision_conserves_men_more_closely_and_tells_the_same_story(tmp_path):
    double = {"precision": "double", "windows": False}
    marching = final_fields(random_battle(0, tmp_path, model=NO_COMBAT, solver=double))
    assert marching.put_back == approx(0, abs=1e-4)
    exact, usual = (endings(random_battle(0, tmp_path, solver=each)) for each in (double, {}))
    assert list(usual.strength) == approx(list(exact.strength), rel=2e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_windows_mislay_next_to_nobody(seed, tmp_path):
    scenario = random_battle(seed, tmp_path, model=NO_COMBAT)
    fields, first = final_fields(scenario), np.array([unit.strength for unit in scenario.units])
    assert list(fields.strength) == list(first)
    assert fields.density.sum(axis=(1, 2)) * 8**2 == approx(first, rel=1e-4)
    assert fields.put_back / first == approx(0, abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_no_density_is_negative_even_in_fierce_combat_with_long_steps(seed, tmp_path):
    model = {"close_combat": 10 ** (seed / 2), "max_speed": 4}
    scenario = random_battle(
        seed, tmp_path, model=model, step=20, duration=400, solver={"windows": False}
    )
    fields = final_fields(scenario)
    assert fields.density.min() >= 0
    assert fields.put_back == approx(0, abs=0.1)  # so none was merely cut off


@pytest.mark.parametrize("seed", SEEDS)
def test_the_history_accounts_for_every_man(seed, tmp_path):
    scenario = random_battle(seed, tmp_path)
    result = solve(scenario)
    history = result.history.to_pandas()
    for unit_, (_, rows) in zip(scenario.units, history.groupby("unit", sort=False), strict=True):
        accounted = rows.strength + rows.close_losses + rows.ranged_losses
        assert accounted.values == approx(unit_.strength, rel=1e-9)
        assert rows.close_losses.is_monotonic_increasing
        assert rows.ranged_losses.is_monotonic_increasing
        assert ((rows.morale < 0) == (rows.state == "retreating")).all()
    assert history[["x_m", "y_m"]].stack().between(0, SIZE).all()
    end = history[history.time_s == 500].groupby("side")
    assert result.summary["survivors"] == approx(end.strength.sum().to_dict())
    assert result.summary["casualties"] == approx(
        (end.close_losses.sum() + end.ranged_losses.sum()).to_dict()
    )


@pytest.mark.parametrize("view", [MIRROR, QUARTER_TURN], ids=["mirror", "quarter turn"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_a_mirrored_or_turned_battle_has_the_mirrored_or_turned_result(seed, view, tmp_path):
    plain, other = (endings(random_battle(seed, tmp_path, each)) for each in (AS_IS, view))
    assert plain.close_losses.sum() + plain.ranged_losses.sum() > 100
    assert list(other.strength) == approx(list(plain.strength), abs=0.05)
    assert list(other.state) == list(plain.state)
    places = MIDDLE + (plain[["x_m", "y_m"]].values - MIDDLE) @ view.T
    assert other[["x_m", "y_m"]].values == approx(places, abs=0.02)
    angles = np.radians(plain.bearing_deg.values)
    bearings = np.degrees(np.arctan2(*view @ [np.sin(angles), np.cos(angles)]))
    assert turn(other.bearing_deg.values, bearings) == approx(0, abs=0.05)


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_the_order_of_units_changes_nothing(seed, tmp_path):
    scenario = random_battle(seed, tmp_path)
    backward = {"units": scenario.units[::-1], "batteries": scenario.batteries[::-1]}
    assert endings(scenario.model_copy(update=backward))[::-1].equals(endings(scenario))


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_names_which_set_the_solvers_own_order_change_only_round_off(seed, tmp_path):
    scenario = random_battle(seed, tmp_path)
    units = [unit.model_copy(update={"name": str(9 - n)}) for n, unit in enumerate(scenario.units)]
    renamed = endings(scenario.model_copy(update={"units": units}))
    assert list(renamed.strength) == approx(list(endings(scenario).strength), abs=0.01)


@pytest.mark.parametrize("threads", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_solved_battle_leaves_no_memory_behind(tmp_path, threads):
    scenario, held = random_battle(0, tmp_path), []
    solve(scenario, threads=threads)
    tracemalloc.start()
    for _ in range(5):
        solve(scenario, threads=threads)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[0] < 100_000
