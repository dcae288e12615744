"""The warning of a route near the map's edge, against what the solver does there."""

import math
from pathlib import Path

import pytest

import pickett
from pickett.scenario.load import scenario_from_data
from pickett.scenario.warnings import warnings_for


@pytest.mark.parametrize(
    ("start", "y", "bearing", "is_harmed"),
    [(200, 20, 90, True), (20, 200, 90, True), (200, 100, 90, False), (200, 40, 0, False)],
)
def test_a_unit_arrives_unless_it_is_warned(start, y, bearing, is_harmed):
    unit = {"name": "A", "side": "Red", "strength": 300, "morale": 1, "position": [120, start]}
    unit |= {"bearing": bearing, "shape": {"front": 50, "depth": 20}}
    unit["orders"] = [{"march": {"to": goal}} for goal in ([120, y], [200, 200])]
    data = {
        "name": "edge",
        "grid": {"nx": 60, "ny": 40, "spacing": 10},
        "time": {"step": 2, "duration": 1000},
        "sides": {"attacker": "Red", "defender": "Blue"},
        "units": [unit],
    }
    scenario = scenario_from_data(data, Path("edge.yaml"))
    end = pickett.run(scenario).history.to_pandas().iloc[-1]
    assert (math.dist((end.x_m, end.y_m), (200, 200)) > 5) == is_harmed
    assert ["Keep it 100 m from the edge" in it for it in warnings_for(scenario)] == [
        True
    ] * is_harmed
