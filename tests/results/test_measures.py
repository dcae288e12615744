"""Measures, on a history whose answers can be read off it."""

import json

import numpy as np
import pyarrow as pa
import pytest
from scipy import stats

from pickett.errors import InputError
from pickett.results.design import Design
from pickett.results.measures import (
    measure_fields,
    measure_summaries,
    measure_values,
    parse_measures,
    resolve_measures,
)
from pickett.scenario.frame import to_frame
from pickett.scenario.load import scenario_from_data

SIDES = {"attacker": "Red", "defender": "Blue"}
TIMES = [0.0, 10.0, 20.0, 30.0]
# Side, x, close and ranged losses, and the times of retreat. Each begins with 1000 men, at y = 100.
TRACKS = {
    "Ash 1": ("Red", [100, 200, 300, 250], [0, 0, 40, 100], [0, 10, 20, 30], [30]),
    "Ash 2": ("Red", [100, 104, 150, 320], [0, 0, 0, 60], [0, 5, 10, 10], []),
    "Elm": ("Red", [100, 100, 100, 100], [0, 0, 0, 0], [0, 0, 100, 300], [20, 30]),
    "Oak": ("Blue", [400, 400, 400, 400], [0, 0, 20, 80], [0, 0, 0, 0], []),
}
RIDGE = [[240, 0], [450, 0], [450, 200], [240, 200]]


def history(names=TRACKS):
    return pa.Table.from_pylist(
        [
            {"time_s": time, "unit": name, "side": side, "x_m": float(x[at]), "y_m": 100.0}
            | {"close_losses": float(close[at]), "ranged_losses": float(ranged[at])}
            | {"strength": 1000.0 - close[at] - ranged[at]}
            | {"state": "retreating" if time in retreats else "following"}
            for at, time in enumerate(TIMES)
            for name, (side, x, close, ranged, retreats) in TRACKS.items()
            if name in names
        ]
    )


@pytest.fixture
def resolved(tmp_path):
    def scenario(names, origin):
        look = {"strength": 1000, "morale": 1, "bearing": 90, "shape": {"front": 20, "depth": 20}}
        units = [{"name": n, "side": TRACKS[n][0], "position": [100, 100]} | look for n in names]
        data = {"name": "a", "sides": SIDES, "units": units, "time": {"step": 1, "duration": 30}}
        grid = {"nx": 64, "ny": 64, "spacing": 8, "origin": origin}
        return scenario_from_data(data | {"grid": grid}, tmp_path / "a.yaml")

    def resolved(measures, casts=(TRACKS,), origin=None):
        scenarios = [scenario(names, origin) for names in casts]
        return resolve_measures(parse_measures(measures, "s.yaml"), scenarios, tmp_path)

    return resolved


ANSWERS = [
    ({"men": {"units": "attacker"}}, 870 + 930 + 700),
    ({"men": {"units": "Red", "steady": True}}, 930),
    ({"men": {"units": "Red", "inside": RIDGE}}, 870 + 930),
    ({"men": {"units": "*", "inside": RIDGE, "at": 25}}, 940 + 980),
    ({"men": {"units": "Red", "steady": True, "inside": RIDGE}, "at_least": 930}, True),
    ({"men": {"units": "Oak"}, "at_least": 100, "at_most": 900}, False),
    ({"losses": {"units": ["Ash*", "Ash 1"]}}, 200),
    ({"losses": {"units": "Ash 1", "at": 20, "cause": "ranged"}}, 20),
    ({"losses": {"units": "Elm", "share": True}}, 0.3),
    ({"losses": {"units": "Ash 2", "cause": "close", "share_of": "Red"}}, 60 / 160),
    ({"losses": {"units": "Oak", "cause": "ranged", "share_of": "Blue"}}, None),
    ({"retreating": {"units": "Red"}}, 1570 / 2500),
    ({"retreating": {"units": "Red", "at": 10}}, 0),
    ({"approach": {"units": ["Ash 1", "Elm"], "to": [330, 140]}}, 50),
    ({"approach": {"units": "Ash 1", "to": [330, 100], "at": 10}}, 130),
    ({"approach": {"units": "Red", "to_units": "Blue"}}, 80),
    ({"approach": {"units": "Oak", "to_units": ["Elm", "Ash*"], "at": 20}}, 100),
    ({"retreating": {"units": "Red", "count": "units"}}, 2 / 3),
    ({"break_time": {"units": "Red"}}, 20),
    ({"break_time": {"units": "Red", "share": 0.5}}, 30),
    ({"break_time": {"units": "Blue"}}, None),
    ({"break_time": {"units": "Blue"}, "at_most": 30}, False),
    ({"break_time": {"units": "Blue"}, "at_least": 30}, True),
    ({"loss_time": {"units": "*", "men": 60, "cause": "close"}}, 20),
    ({"arrival_time": {"units": "Ash 2", "inside": RIDGE}}, 30),
    ({"move_time": {"units": ["Ash 2", "Elm"], "distance": 10}}, 20),
]


@pytest.mark.parametrize(("measure", "answer"), ANSWERS)
def test_each_kind_gives_its_answer_in_any_order_of_rows(resolved, measure, answer):
    measures, rows = resolved({"m": measure}), history()
    for order in (np.arange(16), np.random.default_rng(0).permutation(16)):
        assert measure_values(measures, rows.take(order), SIDES) == {"m": pytest.approx(answer)}
    kind = pa.bool_() if isinstance(answer, bool) else pa.float64()
    assert measure_fields(measures) == [pa.field("m", kind)]


def test_measures_survive_being_stored(resolved, tmp_path):
    measures = resolved({f"m{at}": measure for at, (measure, _) in enumerate(ANSWERS)})
    design = Design(design="sobol", seed=1, cases=2, inputs=[], victory={}, measures=measures)
    design.write(tmp_path)
    assert Design.read(tmp_path) == design


def test_a_variants_own_units_count_with_their_side_and_are_null_elsewhere(resolved):
    casts = (["Ash 1", "Oak"], ["Ash 1", "Elm", "Oak"])
    measures = resolved({"all": {"men": {"units": "Red"}}, "elm": {"men": {"units": "Elm"}}}, casts)
    found = [measure_values(measures, history(names), SIDES) for names in casts]
    assert found == [{"all": 870, "elm": None}, {"all": 1570, "elm": 700}]


def test_an_area_may_be_a_file_with_a_hole(resolved, tmp_path):
    hole = [[310, 90], [330, 90], [330, 110], [310, 110], [310, 90]]
    geometry = {"type": "Polygon", "coordinates": [[*RIDGE, RIDGE[0]], hole]}
    feature = {"type": "Feature", "properties": {}, "geometry": geometry}
    (tmp_path / "ridge.geojson").write_text(json.dumps(feature))
    measures = resolved({"m": {"men": {"units": "Red", "inside": "ridge.geojson"}}})
    (tmp_path / "ridge.geojson").unlink()
    assert measure_values(measures, history(), SIDES) == {"m": 870}


def test_a_place_may_be_in_degrees(resolved):
    from pickett.scenario.setting import Origin

    origin, place = {"lat": 40, "lon": -77}, {"lat": 40.002, "lon": -76.996}
    measures = resolved({"m": {"approach": {"units": "Oak", "to": place}}}, origin=origin)
    x, y = to_frame(Origin(**origin), place["lon"], place["lat"])
    distance = pytest.approx(np.hypot(x - 400, y - 100), abs=0.01)
    assert measure_values(measures, history(), SIDES) == {"m": distance}


@pytest.mark.parametrize(
    ("measures", "message"),
    [
        ({"m": {"men": {"units": "Oka"}}}, 'm.men.units has "Oka".*Did you mean "Oak"'),
        ({"m": {"men": {"units": "Oak", "at": 31}}}, "after the battle's end"),
        ({"m": {"men": {"units": "Oak", "inside": RIDGE[:2]}}}, "corners"),
        ({"m": {"men": {"units": "Oak", "inside": [[0, 0], [9, 9], [9, 0], [0, 9]]}}}, "crosses"),
        ({"m": {"men": {"units": "Oak", "inside": [[-9, -9], [-5, -9], [-9, -5]]}}}, "off the map"),
        ({"m": {"men": {"units": "Oak", "inside": "none.geojson"}}}, "none.geojson"),
        ({"m": {"approach": {"units": "Oak", "to": {"lat": 1, "lon": 2}}}}, "grid.origin"),
        ({"m": {"approach": {"units": "Oak", "to": [1, "x"]}}}, r"to\.1 must be a number"),
        ({"m": {"approach": {"units": "Oak"}}}, "needs either to, with a place, or to_units"),
        ({"m": {"loses": {"units": "Oak"}}}, 'Did you mean "losses"'),
        ({"m": {"at_least": 1}}, "exactly one of men"),
        ({"m": {"men": {"units": "Oak"}, "at_least": 2, "at_most": 1}}, "never be true"),
        ({"status": {"men": {"units": "Oak"}}}, "status is the name of a result"),
    ],
)
def test_a_faulty_measure_is_explained(resolved, measures, message):
    with pytest.raises(InputError, match=message):
        resolved(measures)


def test_summaries_count_the_cases_without_a_value(resolved):
    when = {"break_time": {"units": "Red"}}
    measures = resolved({"when": when, "soon": when | {"at_most": 15}})
    cases = [("ok", 10, True), ("ok", 30, False), ("ok", 20, False), ("ok", None, False)]
    rows = [dict(zip(("status", "when", "soon"), case, strict=True)) for case in cases]
    found = measure_summaries(measures, [*rows, {"status": "failed"}])
    assert [found["when"][key] for key in ("mean", "cases", "missing")] == [20, 3, 1]
    student = stats.ttest_1samp([10, 30, 20], 0).confidence_interval()
    assert found["when"]["interval"] == pytest.approx(student)
    assert [found["soon"][key] for key in ("share", "cases", "missing")] == [0.25, 4, 0]
    wilson = stats.binomtest(1, 4).proportion_ci(method="wilson")
    assert found["soon"]["interval"] == pytest.approx(wilson)
