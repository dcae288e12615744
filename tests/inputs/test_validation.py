"""Errors, warnings and positions in degrees."""

import pytest
from input_samples import BATTLE, FROM_TABLES, GUNS, STUDY, UNITS, edited

from pickett.checking import load_with_warnings
from pickett.scenario.warnings import warnings_for

# On WGS84 at 45° N, a degree is 111,132 m of latitude and 78,847 m of longitude.
IN_DEGREES = "{lat: 45.005, lon: 7.01}"
IN_METRES = pytest.approx((788.47, 555.66), abs=0.2)


def test_a_misspelt_key_is_one_error(errors):
    assert errors(edited("strength", "strenght")) == [
        'battle.yaml:8: units.Müller.strenght is not a known key. Did you mean "strength"?'
    ]


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("nx: 300", "nx: 300.5", "2: grid.nx must be a whole number"),
        ("step: 1", "step: 0", "3: time.step must be more than 0"),
        ("name: ford", "name: ford\nformat: 2", "2: format is 2, and this release reads up to"),
        ("    morale: 0.7\n", "", "6: units.Müller.morale is missing"),
        ("1163", "[1163]", "8: units.Müller.strength must be a number"),
        ("980.5", "2400", "10: units.Müller.position is off the map"),
        ("980.5", "980,5", "10: units.Müller.position must be [x, y]"),
        ("1450", "-1", "14: units.Müller.orders.0.march.to is off the map"),
        ("face: enemy", "face: left", '15: units.Müller.orders.1.face must be a bearing, "enemy"'),
        ("face: enemy", "face: {towards: [1, 2]}", "15: units.Müller.orders.1.face.towards is not"),
        ("face: enemy", "{face: 0, wait: {until: 1}}", "15: units.Müller.orders.1 needs exactly"),
        ("St. Cœur", "Müller", "16: units.Müller.name is repeated"),
        ("guns: 6", "guns: -6", "24: batteries.Mill.guns must be at least 0"),
        ("units:", "terrain: {omit: [wood]}\nunits:", "5: terrain.omit has the unknown kind"),
        ("units:", "terrain: {features: no.json}\nunits:", "5: terrain.features is "),
        (BATTLE, STUDY, "1: this is a study"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_gives_its_file_line_and_key(errors, old, new, start):
    [line] = errors(edited(old, new))
    assert line.startswith(f"battle.yaml:{start}")


def test_all_errors_come_at_once_in_the_files_order(errors):
    text = edited("guns: 6", "guns: 6, guns: 7", edited("980.5", "9000", edited("1163", "x")))
    lines = errors("colour: red\n" + edited("side: Blue", "side: Bleu", text))
    assert [line.split(":")[1] for line in lines] == ["1", "9", "11", "18", "25"]


def test_a_battle_may_have_one_side(load):
    scenario = load(BATTLE[: BATTLE.index("  - name: St.")])
    assert [unit.side for unit in scenario.units] == ["Red"]
    assert warnings_for(scenario) == []


def test_any_place_may_be_in_degrees(load, write):
    text = BATTLE.replace("[980.5, 780]", IN_DEGREES).replace("[1450, 800]", IN_DEGREES)
    unit = load(edited("enemy", f"{{toward: {IN_DEGREES}}}", text)).units[0]
    assert unit.position == unit.orders[0].march.to == unit.orders[1].face.toward == IN_METRES
    write("units.csv", UNITS)
    write("guns.csv", edited("x,y", "Longitude,Latitude", edited("1900,900", "7.01,45.005", GUNS)))
    assert load(FROM_TABLES).batteries[0].position == IN_METRES


@pytest.mark.parametrize(
    ("position", "changes", "cause"),
    [
        ("{lat: 7.01, lon: 45.005}", [], "latitude and longitude swapped"),
        (IN_DEGREES, ["grid.origin=null"], "grid.origin must be given"),
        ("{latitude: 45.005, lon: 7.01}", [], 'Did you mean "lat"?'),
        ("{lat: 45.005 E, lon: 7.01}", [], "is a longitude"),
        ("{lat: 0, lon: 97}", [], "position"),
        ("[45.005, -6.99]", ["grid.origin.lon=-7"], "looks like degrees"),
    ],
)
def test_faults_in_degrees_are_named(errors, position, changes, cause):
    lines = errors(edited("[980.5, 780]", position), *changes)
    assert lines[0].startswith("battle.yaml:10: units.Müller.position")
    assert cause in lines[0]


def test_a_sound_battle_has_no_warning(load):
    assert warnings_for(load(BATTLE)) == []


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("step: 1", "step: 900", "3: time.step is longer than time.duration"),
        ("Müller", "'#Müller'", '6: units.#Müller.name starts with "#"'),
        ("1163", "1.163", "8: units.Müller.strength is only 1.163 men"),
        ("1163", "0.5", "8: units.Müller.strength is less than one man"),
        ("1163", "116300", "12: units.Müller.shape packs the men"),
        ("0.7", "-0.7", "9: units.Müller.morale is below 0"),
        ("0.7", "0.7\n    march_speed: 4", "10: units.Müller.march_speed is above"),
        ("980.5", "10", "10: units.Müller.position is in the map's border"),
        ("1800, 800", "45.005, 7.01", "20: units.St. Cœur.position is taken as metres"),
        ("bearing: 70", "bearing: 700", "11: units.Müller.bearing is 700"),
        ("depth: 20", "depth: 3", "12: units.Müller.shape.depth is 3 m, narrower than the grid"),
        ("march: {to: [1450, 800]}", "face: enemy", '14: units.Müller.orders.0 is "face: enemy"'),
        ("march: {to: [1450, 800]}", "wait: {until: 900}", "14: units.Müller.orders.0 waits past"),
        ("265.5", "90", "24: batteries.Mill.bearing is 90, which faces away"),
    ],
    ids=lambda value: value[:20],
)
def test_a_likely_slip_gives_one_warning(write, old, new, start):
    _, [warning] = load_with_warnings(write("battle.yaml", edited(old, new)))
    assert warning.startswith(f"battle.yaml:{start}")


def test_everyone_on_one_side_is_a_likely_slip(load):
    [warning] = warnings_for(load(BATTLE.replace("side: Blue", "side: Red")))
    assert warning.startswith("sides.defender is Blue, which has no units")


def test_a_battery_may_cover_ground_that_the_enemy_will_cross(load):
    scenario = load(BATTLE, "batteries.Mill.position=[1400, 1000]", "batteries.Mill.bearing=180")
    assert warnings_for(scenario) == []
