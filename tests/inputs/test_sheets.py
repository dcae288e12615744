"""A table of units or batteries means what it shows, in every format and for every key."""

from datetime import timedelta

import pytest
from input_samples import SETTING
from workbook_files import FORMATS, save_table

from pickett.checking import load_with_warnings
from pickett.errors import InputError
from pickett.scenario.columns import slots
from pickett.scenario.schema import Battery, Unit

HEADER = ["name", "side", "strength", "morale", "x", "y", "bearing", "front", "depth"]
A, A2 = (["A", "Red", 500, 1, 900, 700, 90, 30, 15], ["A2", "Red", 500, 1, 900, 900, 90, 30, 15])
FOE = ["Smith, 2nd Foot", "Blue", 400, 1, 1500, 800, 270, 30, 15]
GUNS = "batteries: [{name: Mill Hill, side: Blue, guns: 4, position: [1900, 900], bearing: 270}]\n"
GOAL = {"goal_x": 1200, "goal_y": 700}


@pytest.fixture
def read(write):
    def read(rows, suffix="csv", more="", **layout):
        name = save_table(f"units.{suffix}", rows, **layout)
        return load_with_warnings(write("battle.yaml", f"{SETTING}{GUNS}units: {name}\n{more}"))

    return read


def with_cells(cells):
    return [[*HEADER, *cells], [*A, *cells.values()], A2, FOE]


def orders_of(unit):
    return [order.model_dump(exclude_none=True) for order in unit.orders]


CELLS = [
    ({"Arrives (min)": 2}, "arrives: 120"),
    ({"retreat_to_x (yd)": 500, "Retreat y": 700}, "retreat_to: [457.2, 700]"),
    (
        {"retreat_to_lat": 45.005, "retreat_to_longitude": "7.01 E"},
        "retreat_to: {lat: 45.005, lon: 7.01}",
    ),
    ({"retreat_to (yd)": "[500, 1000]"}, "retreat_to: [457.2, 914.4]"),
    ({"retreat_to": "(500,5; 700)"}, "retreat_to: [500.5, 700]"),
    ({"pursuit": 0, "ammunition": timedelta(minutes=5)}, "pursuit: 0, ammunition: 300"),
    ({"hold_fire_yd": 50, "fire_rate": 4.5}, "hold_fire: 45.72, fire_rate: 4.5"),
    ({"Fire Range": "1 km"}, "fire_range: 1000"),
    ({"target": "Smith, 2nd Foot"}, "target: ['Smith, 2nd Foot']"),
    ({"target": "Mill Hill, Smith, 2nd Foot"}, "target: [Mill Hill, 'Smith, 2nd Foot']"),
    ({"target": '["Smith, 2nd Foot"; Mill*]'}, "target: ['Smith, 2nd Foot', Mill*]"),
    (
        {"reactions": "when: {losses: 25%}, orders: [face: enemy]"},
        "reactions: [{when: {losses: 0.25}, orders: [face: enemy]}]",
    ),
    (
        {"orders (yd)": "wait: {any: [{breaks: A2}, {time: 60}]}\nmarch: {to: [1000, 1000]}"},
        "orders: [wait: {any: [{breaks: A2}, {time: 60}]}, march: {to: [914.4, 914.4]}]",
    ),
    (
        {"face": "enemy", "attack": "Blue", "wait_breaks": "A2", "wait_until": "0:02:00"},
        "orders: [wait: {until: 120}, wait: {breaks: A2}, attack: Blue, face: enemy]",
    ),
    (
        GOAL | {"goal_speed": 0.9, "halt_within (yd)": 100},
        "orders: [march: {to: [1200, 700], speed: 0.9, halt_within: 91.44}]",
    ),
    ({"face (rad)": 0.5}, "orders: [face: 0.5 rad]"),
    ({"wait_until (h:mm:ss)": timedelta(seconds=90)}, "orders: [wait: {until: 90}]"),
]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(("cells", "keys"), CELLS, ids=lambda it: str(it)[:25])
def test_columns_give_what_the_keys_would(read, load, suffix, cells, keys):
    scenario, warnings = read(with_cells(cells), suffix)
    others = ", ".join(unit.model_dump_json(exclude_unset=True) for unit in scenario.units[1:])
    own = "name: A, side: Red, strength: 500, morale: 1, position: [900, 700], bearing: 90"
    units = f"units: [{{{own}, shape: {{front: 30, depth: 15}}, {keys}}}, {others}]"
    assert scenario == load(SETTING + GUNS + units)
    assert not warnings


@pytest.mark.parametrize(("force", "model"), [("units", Unit), ("batteries", Battery)])
def test_every_key_is_a_column(force, model):
    assert model.model_fields.keys() <= slots(force).keys()


def test_a_battery_takes_a_whole_place_and_a_target(read):
    header = ["name", "side", "guns", "position (yd)", "bearing", "target"]
    save_table("guns.csv", [header, ["G", "Red", 2, "1000, 500", "E", FOE[0]]])
    read([HEADER, A, FOE])
    (battery,) = load_with_warnings("battle.yaml", ["batteries=guns.csv"])[0].batteries
    assert (battery.position, battery.target) == ((914.4, 457.2), [FOE[0]])


def test_an_empty_cell_is_left_to_the_rules(read):
    scenario, _ = read(with_cells({"pursuit": 50}), more="model: {rules: extended}")
    assert [unit.pursuit for unit in scenario.units] == [50, 0, 0]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_merged_cells_reach_every_row_and_column(read, suffix):
    rows = with_cells({"wait_until": 60} | GOAL | {"march_speed": 0.9})
    rows[2] = ["A2", None, *A2[2:7], 20]
    merged = [(2, x, 3, x) for x in (2, 10, 11, 12, 13)] + [(3, 8, 3, 9)]
    scenario, warnings = read(rows, suffix, merged=merged)
    _, second, foe = scenario.units
    assert orders_of(second) == [{"wait": {"until": 60}}, {"march": {"to": (1200, 700)}}]
    assert (second.side, second.march_speed, second.shape.depth) == ("Red", 0.9, 20)
    assert not foe.orders and not warnings


def test_a_unit_that_is_two_rows_tall_is_one_unit(read):
    scenario, _ = read([HEADER, A, [], FOE], "xlsx", merged=[(2, x, 3, x) for x in range(1, 10)])
    assert len(scenario.units) == 2


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_hidden_rows_and_columns_take_part_and_are_named(read, suffix):
    scenario, (row, column) = read(
        [HEADER, A, A2, FOE], suffix, hidden_rows=[3], hidden_columns=[4]
    )
    assert len(scenario.units) == 3
    assert "[Second]:3: this row is hidden" in row and "the column morale is hidden" in column


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("at", [0, 1], ids=["above", "below"])
def test_a_row_of_units(read, suffix, at):
    rows = with_cells({"wait_until": 2, "arrives": 5})
    rows.insert(at, [None, None, "men", "-", "m", "m", "deg", "(yd)", "[ft]", "min", "s"])
    scenario, warnings = read(rows, suffix)
    unit = scenario.units[0]
    assert (unit.shape.front, unit.shape.depth, unit.arrives) == (27.432, 4.572, 5)
    assert unit.orders[0].wait.until == 120
    assert not [warning for warning in warnings if "grid's spacing" not in warning]


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ([HEADER, [*[None] * 7, "paces", "m"], A, FOE], ':2: "paces" is not used as the unit'),
        ([A2, HEADER, A, FOE], ":1: this row is above the header"),
        (with_cells({"": 60}), ':2: "60" is under no heading'),
        ([[*HEADER, "notes"], A, [*[None] * 9, "late"], FOE], ":3: this row has nothing"),
        ([HEADER, A, FOE, ["Max", None, *A[2:]]], ':4: "Max" has no side'),
        (with_cells({"halt_within": 50}), "this row has no goal"),
        (with_cells({"#march_speed": 1}), 'is read in spite of its "#"'),
        (with_cells({"orders (min)": "face: enemy"}), 'has the unit "min", which suits nothing'),
        (with_cells({"ammunition": "1:10:00"}), "is read as 1 h 10 min 0 s since the battle"),
        (with_cells({"retreat_to": "500, 700 yd"}), "500 has no unit beside"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_nothing_is_passed_over_in_silence(read, rows, warning):
    (found,) = read(rows)[1]
    assert warning in found


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("Target", "the stone wall", "matches no unit"),
        ("Arrives", "2 pm", "since the battle began"),
        ("Ammunition", "60 rounds", "must be a number"),
        ("Attack", "second wave", "matches no unit"),
        ("Wait for", "the signal", "must be a number"),
        ("Wait for", -5, "at least 0"),
        ("Retreat x", 40, "cannot give a place"),
        ("March to", "the ridge", "must be a place"),
        ("Reactions", "cheered", "reactions"),
        ("Position", "left flank", "other columns give its parts"),
        ("Range", "long", 'Did you mean "fire_range"'),
    ],
)
def test_a_column_of_notes_whose_heading_became_a_key_only_warns(read, heading, cell, warning):
    scenario, (found,) = read(with_cells({heading: cell, "face": "enemy"}))
    assert scenario == read(with_cells({"face": "enemy"}))[0]
    assert warning in found and '"#"' in found


def test_several_faulty_notes_of_one_row_leave_its_sound_orders(read):
    notes = {"Wait for": -5, "Wait losses": 7, "Goal speed": -1, "Attack": "second wave"}
    sound = GOAL | {"Wait time": 30, "face": "enemy"}
    scenario, warnings = read(with_cells(notes | sound))
    assert scenario == read(with_cells(sound))[0]
    assert len(warnings) == len(notes)


def test_a_value_given_twice_is_refused(read):
    with pytest.raises(InputError, match=r"units\.csv:2: goal and goal_x and goal_y say the same"):
        read(with_cells({"goal": "1, 2"} | GOAL))
