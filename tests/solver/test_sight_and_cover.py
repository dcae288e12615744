"""Line of sight and cover, against closed forms."""

from math import exp, log

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr
from solver.battles import battery, battle, unit, write_areas, write_elevation
from solver.results import endings

from pickett.battle.solve import solve
from pickett.battle.view import seen_from
from pickett.terrain.ground import build_ground

RATE = 16 * 10 / 1e7  # of a battery of ten guns
GUNS = battery("Blue guns", (704, 320), 270)


def ridge(folder, height):
    """A bank across the map from x = 392 to 408 m."""
    bank = write_elevation(folder / "bank.asc", lambda x, y: height * (abs(x - 400) <= 8))
    return {"elevation": bank}


def area(folder, edges, **kind):
    features = write_areas(folder / "areas.json", woods=edges)
    return {"features": features, "kinds": {"woods": kind}}


def fire_taken(terrain, *units, guns=(GUNS,), sight="all"):
    """The rate at which each of Red's units falls, over that of the battery in the open."""
    model = {"line_of_sight": sight}
    scenario = battle(*units, batteries=list(guns), terrain=terrain, model=model, duration=10)
    return [-log(men / 1000) / (10 * RATE) for men in endings(scenario).strength]


@pytest.mark.parametrize(("height", "seen"), [(0, 1), (0.8, 1), (1.2, 0.5), (1.6, 0), (9, 0)])
def test_a_bank_hides_as_much_as_the_line_to_a_head_fails_to_clear(tmp_path, height, seen):
    taken = fire_taken(ridge(tmp_path, height), unit("Red", (200, 320), 90))
    assert taken == approx([seen], abs=1e-4)


@pytest.mark.parametrize(
    ("sight", "guns", "rifles"), [("none", 1, 1), ("infantry", 1, 0), ("all", 0, 0)]
)
def test_users_choose_whose_fire_is_blocked(tmp_path, sight, guns, rifles):
    pair = unit("Red", (200, 320), 90), unit("Blue", (600, 320), 90)
    red, blue = fire_taken(ridge(tmp_path, 5), *pair, sight=sight)
    assert (red, blue) == approx((guns, rifles * 8 * 1000 / 1e7 / 16 * 2 / RATE), rel=1e-3)


def test_a_firer_passes_over_a_hidden_enemy_for_the_nearest_that_it_sees(tmp_path):
    copse = area(tmp_path, (560, 400, 600, 630), height=10)
    units = unit("Red near", (500, 510), 90, front=20), unit("Red far", (200, 320), 90, front=20)
    assert fire_taken(copse, *units) == approx([0, 1], abs=1e-4)


@pytest.mark.parametrize("inside", [-60, 0, 12, 24, 36, 48, 120])
def test_men_within_the_edge_of_a_wood_see_out_and_are_seen(tmp_path, inside):
    wood = area(tmp_path, (0, 0, 404, 632), height=10)
    near_the_edge = approx(ndtr((25 - inside) / 24), abs=0.13)  # to one of the eight ranks
    red = unit("Red", (404 - inside, 320), 90, front=16)
    assert fire_taken(wood, red)[0] == near_the_edge
    blue = fire_taken(wood, red, unit("Blue", (700, 320), 270, front=16), guns=[])[1]
    assert blue * RATE / (8 * 1000 / 1e7 * (100 / (296 + inside)) ** 2) == near_the_edge


def test_fire_grows_smoothly_on_a_unit_that_comes_over_a_crest(tmp_path):
    crest = {
        "elevation": write_elevation(tmp_path / "h.asc", lambda x, y: np.minimum(x - 400, 0) / 10)
    }
    # The head of a man 16 m behind the crest is level with it, and 1.6 m below the battery's eye.
    places = np.arange(320, 460, 4)
    taken = np.array([fire_taken(crest, unit("Red", (float(x), 320), 90))[0] for x in places])
    assert (taken[0], taken[-1]) == approx((0, 1), abs=0.01)
    assert np.diff(taken).max() < 0.08
    assert taken == approx(ndtr((places - 387.5) / 24), abs=0.05)


def test_the_view_from_a_battery_ends_at_a_bank(tmp_path):
    scenario = battle(unit("Red", (200, 320), 90), terrain=ridge(tmp_path, 5), duration=1)
    seen = seen_from(scenario, build_ground(scenario), (704, 320))
    assert seen[:, 52:].min() == 1
    assert seen[:, :48].max() == 0


@pytest.mark.parametrize(
    ("stepping", "within"), [("fixed", 2e-3), ("adaptive", 0.01), ("lean", 0.01)]
)
@pytest.mark.parametrize(("east", "covered"), [(760, 1), (204, 0.5)])
@pytest.mark.parametrize("cover", [0.6, 1])
def test_cover_stops_its_share_of_the_fire_at_the_men_on_it(
    tmp_path, cover, east, covered, stepping, within
):
    scenario = battle(
        unit("Red", (204, 320), 90),
        batteries=[GUNS],
        terrain=area(tmp_path, (0, 0, east, 632), cover=cover),
        model={"artillery_fire": 2 / 400 / 10 * 1e7},
        solver={"stepping": stepping},
        duration=400,
    )
    result = solve(scenario)
    left = 1000 * (covered * exp(-2 * (1 - cover)) + (1 - covered) * exp(-2))
    assert result.summary["survivors"]["Red"] == approx(left, rel=within)
    assert result.summary["run"]["men_put_back"] < 1000 * within
