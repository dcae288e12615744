"""What each order does, and when it ends."""

from math import atan2, degrees, hypot

import numpy as np
import pytest
from pytest import approx
from solver.battles import NO_COMBAT, battery, battle, march, unit
from solver.results import courses, endings, final_fields, spread, turn

from pickett.errors import SolverError
from pickett.model.muster import Muster
from pickett.scenario.schema import Order

START = (250, 320)


def course(*orders, others=(), duration=300, bearing=90, **more):
    red = unit("Red", START, bearing, *orders)
    scenario = battle(red, *others, duration=duration, record_every=1, model=NO_COMBAT, **more)
    return courses(scenario)["Red"]


def first_turn(red):
    """When the step began in which the unit first turned."""
    return red.index[red.bearing_deg != red.bearing_deg[0]][0] - 1


def test_a_unit_without_orders_stands():
    red = course()
    assert np.ptp(red[["x_m", "y_m", "bearing_deg"]].values, axis=0) == approx(0, abs=1e-3)


def test_wait_until():
    assert first_turn(course({"wait": {"until": 42}}, {"face": 0})) == 42


def test_wait_for_an_enemy_even_from_behind():
    blue = unit("Blue", (600, 320), 270, march(300, 320))
    red = unit("Red", START, 270, {"wait": {"enemy_within": 250}}, {"face": 0})
    red, blue = courses(battle(red, blue, duration=250, record_every=1)).values()
    assert first_turn(red) == blue.index[blue.x_m - red.x_m <= 250][0]


def test_neither_a_friend_nor_a_battery_ends_a_wait():
    friend, guns = unit("Red friend", (350, 320), 0), [battery("Blue", (350, 320), 270)]
    red = course({"wait": {"enemy_within": 500}}, {"face": 0}, others=[friend], batteries=guns)
    assert set(red.bearing_deg) == {90}


@pytest.mark.parametrize(("start", "goal", "sense"), [(90, 0, -1), (340, 70, 1), (20, -70, -1)])
def test_a_turn_goes_the_shorter_way_at_marching_speed_over_front(start, goal, sense):
    bearing = course({"face": goal}, bearing=start).bearing_deg
    assert turn(start, bearing[50]) == approx(sense * 50 * degrees(0.6 / 40), rel=1e-6)
    assert 0.8 < abs(turn(bearing[300], goal)) <= 1
    assert bearing.between(0, 360, inclusive="left").all()


def test_the_men_turn_with_their_bearing():
    fields = final_fields(battle(unit("Red", (380, 320), 0, {"face": 45}), duration=150))
    x, y, correlation = spread(fields.density[0])
    assert x == approx(y, rel=0.03)
    assert correlation == approx((24**2 - 40**2) / (24**2 + 40**2), abs=0.02)


def test_a_unit_keeps_its_formation_through_an_about_turn():
    red = unit("Red", (300, 320), 90, {"face": 269}, march(450, 340), front=60, depth=24)
    scenario = battle(red, duration=700)
    assert endings(scenario).loc["Red", ["x_m", "y_m"]].tolist() == approx([450, 340], abs=2)
    depth, front, _ = spread(final_fields(scenario).density[0])
    assert front == approx(60, abs=1)
    assert 24 <= depth <= 30


def test_face_toward_a_point_is_reckoned_from_the_last_ordered_position():
    red = course(march(300, 320), {"face": {"toward": [400, 420]}})
    assert red.bearing_deg[300] == approx(45, abs=1.3)


def test_a_march_keeps_the_bearing_and_ends_within_a_metre():
    red = course(march(310, 240))
    assert set(red.bearing_deg) == {90}
    assert hypot(red.x_m[130] - red.x_m[80], red.y_m[130] - red.y_m[80]) == approx(30, abs=0.3)
    assert (red.x_m[300], red.y_m[300]) == approx((310, 240), abs=1.1)


def test_a_march_turns_on_the_way_and_waits_for_the_turn():
    red = course(march(260, 320, bearing=180), march(260, 420), duration=400)
    assert red.x_m[80] == approx(260, abs=1)
    assert red.y_m[100] == approx(320, abs=0.5)
    assert red.bearing_deg[100] < 178
    assert (red.y_m[400], red.bearing_deg[400]) == approx((420, 180), abs=1.3)


def test_shape_changes_in_step_with_the_distance_along_the_units_own_axes():
    order = march(450, 320, shape={"front": 64, "depth": 40})
    halfway = course(order, duration=200).loc[167]
    assert (halfway.front_m, halfway.depth_m) == approx((52, 32), abs=0.1)
    fields = final_fields(battle(unit("Red", START, 90, order), duration=450))
    assert spread(fields.density[0])[:2] == approx((40, 64), rel=0.03)


def test_face_enemy_follows_the_nearest_enemy_and_never_ends():
    near, far = unit("Blue near", (150, 480), 0, march(400, 480)), unit("Blue far", (650, 320), 0)
    red = course({"face": "enemy"}, march(250, 100), others=[near, far], duration=600)
    assert turn(0, red.bearing_deg[150]) < 0
    assert red.bearing_deg[600] == approx(degrees(atan2(150, 160)), abs=0.5)
    assert (red.x_m[600], red.y_m[600]) == approx(START, abs=0.5)


def test_face_enemy_with_no_enemy_changes_nothing():
    assert set(course({"face": "enemy"}).bearing_deg) == {90}


def test_orders_that_are_already_met_take_no_time():
    met = [{"face": 90}, march(*START), {"wait": {"until": 0}}, {"face": {"toward": list(START)}}]
    assert first_turn(course(*met, {"face": 0})) == 0


def test_a_march_through_several_points_visits_each():
    red = unit("Red", START, 90, march(400, 320), march(400, 420), march(300, 420))
    scenario = battle(red, duration=800)
    path = courses(scenario)["Red"]
    for x, y in [(400, 320), (400, 420)]:
        assert np.hypot(path.x_m - x, path.y_m - y).min() < 4
    assert endings(scenario).loc["Red", ["x_m", "y_m"]].tolist() == approx([300, 420], abs=1.5)


@pytest.mark.parametrize("order", [Order.model_construct(), Order.model_construct(face="home")])
@pytest.mark.filterwarnings("ignore:Pydantic serializer")
def test_an_order_that_the_solver_does_not_know_fails(order):
    with pytest.raises(SolverError, match="does not know the order"):
        Muster.order(None, order, None)
