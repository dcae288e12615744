"""The going, against the model's definition written out point by point."""

import math

import numpy as np
import pytest
from ground_files import X, Y, box, feature, going_of, scenario_of, write_features
from numpy.testing import assert_allclose
from scipy.ndimage import uniform_filter
from scipy.special import erfc

from pickett.terrain.ground import build_ground

FENCE = feature("fence_worm", "LineString", [[163, -100], [163, 400]])


def painted(going, value, distance, scale):
    return going + (value - going) * erfc(2 * (distance / scale - 1)) / 2


def smoothed(going):
    for _ in range(3):
        going = uniform_filter(going, 3, mode="nearest")
    return going


def test_flat_without_terrain_and_open_without_features(tmp_path):
    scenario = scenario_of(write_features(tmp_path), "features", open_ground=0.7)
    assert (build_ground(scenario).going == 0.7).all()
    flat = build_ground(scenario.model_copy(update={"terrain": None}))
    assert flat.elevation.shape == flat.going.shape == X.shape
    assert (flat.elevation == 0).all() and (flat.going == 1).all()


@pytest.mark.parametrize(
    ("kind", "value"), [("woods", 0.5), ("orchard", 0.55), ("corn", 0.6), ("grain", 0.65)]
)
def test_each_area(tmp_path, kind, value):
    going = going_of(write_features(tmp_path, feature(kind, "Polygon", [box(-9, 50, 150, 190)])))
    assert_allclose(going, smoothed(np.where((X < 150) & (Y > 50) & (Y < 190), value, 0.8)))


@pytest.mark.parametrize(
    ("kind", "value"),
    [("road", 1), ("stone_wall", 0.3), ("fence_worm", 0.1), ("fence_post_and_rail", 0.05)],
)
def test_each_line(tmp_path, kind, value):
    going = going_of(
        write_features(tmp_path, feature(kind, "LineString", [[-40, -30], [400, 300]]))
    )
    assert_allclose(going, smoothed(painted(0.8, value, abs(3 * X - 4 * Y) / 5, 10)))


def test_a_building_as_a_point_and_as_a_footprint(tmp_path):
    going = going_of(write_features(tmp_path, feature("building", "Point", [101, 77])))
    assert_allclose(going, smoothed(painted(0.8, 0.05, np.hypot(X - 101, Y - 77), 20)))
    path = write_features(tmp_path, feature("building", "Polygon", [box(100, 60, 200, 160)]))
    distance = np.hypot((abs(X - 150) - 50).clip(0), (abs(Y - 110) - 50).clip(0))
    assert_allclose(going_of(path), smoothed(painted(0.8, 0.05, distance, 20)))


@pytest.mark.parametrize("order", [1, -1])
def test_areas_then_fast_lines_then_slow_whatever_the_files_order(tmp_path, order):
    features = [
        FENCE,
        feature("fence_worm", "LineString", [[150, -100], [150, 400]]),
        feature("road", "LineString", [[170, -100], [170, 400]]),
        feature("woods", "Polygon", [box(-9, -9, 400, 100)]),
    ]
    expected = painted(np.where(Y < 100, 0.5, 0.8), 1, abs(X - 170), 10)
    expected = painted(expected, 0.1, np.minimum(abs(X - 163), abs(X - 150)), 10)
    assert_allclose(going_of(write_features(tmp_path, *features[::order])), smoothed(expected))


def test_kinds_are_added_changed_and_omitted(tmp_path):
    path = write_features(tmp_path, FENCE, feature("ditch", "LineString", [[-99, 60], [400, 60]]))
    kinds = {"ditch": {"going": 0.4, "scale": 15}, "fence_worm": {"going": 0.2}}
    ditch = painted(0.8, 0.4, abs(Y - 60), 15)
    assert_allclose(going_of(path, kinds=kinds), smoothed(painted(ditch, 0.2, abs(X - 163), 10)))
    assert_allclose(going_of(path, kinds=kinds, omit=["fence_worm"]), smoothed(ditch))


@pytest.mark.parametrize("spacing", [2, 4, 5, 16])
def test_a_fence_is_as_wide_in_metres_on_any_grid(tmp_path, spacing):
    path = write_features(tmp_path, FENCE)
    widths = []
    for step in (8, spacing):
        dip = 0.8 - going_of(path, spacing=step)[0]
        widths.append(math.sqrt(np.average((np.arange(dip.size) * step - 163) ** 2, weights=dip)))
    assert widths[1] == pytest.approx(widths[0], rel=0.01)


@pytest.mark.parametrize(("spacing", "scale"), [(2, 10), (8, 10), (20, 10), (32, 10), (8, 1)])
def test_no_grid_misses_a_fence(tmp_path, spacing, scale):
    kinds = {"fence_worm": {"scale": scale}}
    dip = 0.8 - going_of(write_features(tmp_path, FENCE), spacing=spacing, kinds=kinds)[0]
    assert dip.sum() * spacing == pytest.approx(0.7 * 2 * scale, rel=0.02)
