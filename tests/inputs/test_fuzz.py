"""Any input gives a result or a clear error. The examples are the same on every run."""

import copy
import csv
import io
from pathlib import Path

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from input_samples import BATTLE, FROM_TABLES, GUNS, STUDY, UNITS

from pickett.checking import load_with_warnings
from pickett.errors import InputError
from pickett.files.problems import locations_in
from pickett.files.yaml_reader import parse_value
from pickett.files.yaml_writer import yaml_text
from pickett.scenario.load import load_scenario
from pickett.scenario.paths import put
from pickett.scenario.save import save_scenario
from pickett.study.load import load_study
from pickett.terrain.spot_files import spot_table

seeded = settings(
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

TOKENS = [
    *"[]{}:,;-&*!|>'\"#%@?~.\t\n\r\\ 019eé\x00\ufeff\u2028",
    *["<<: ", "&a ", "*a", "---\n", "null", "1e999", "1e-320", ".nan", "9" * 400, "9" * 99, "²"],
]
EDITS = st.lists(
    st.tuples(
        st.sampled_from(range(1000)),
        st.integers(0, 8),
        st.sampled_from([token.encode() for token in TOKENS]) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=4,
)
WORDS = st.sampled_from(["lat", "lon", "to", "toward", "enemy", "name", "going", "Red", "*", ""])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=5,
)
FULL = yaml.safe_load(BATTLE) | {
    "format": 1,
    "terrain": {"kinds": {"woods": {"going": 1}}, "omit": ["corn"], "elevation": None},
    "model": {"diffusion": 0, "rally": True},
}
LOCATIONS = list(locations_in(FULL))[1:]


def damaged(text, edits):
    raw = text.encode()
    for where, length, inserted in edits:
        start = where * len(raw) // 1000
        raw = raw[:start] + inserted + raw[start + length :]
    return raw


def loads_or_is_refused(*changes):
    try:
        scenario, _ = load_with_warnings("battle.yaml", changes)
    except InputError as error:
        for line in str(error).splitlines():
            assert line.startswith(("battle.yaml", "units.csv:", "guns.csv:")), line
    else:
        save_scenario(scenario, "saved.yaml")
        assert load_scenario("saved.yaml") == scenario


@seeded
@given(edits=EDITS)
def test_a_damaged_scenario(write, edits):
    write("battle.yaml", damaged(BATTLE, edits))
    loads_or_is_refused()


@pytest.mark.parametrize("name", ["units.csv", "guns.csv"])
@seeded
@given(edits=EDITS)
def test_a_damaged_table(write, name, edits):
    for other, text in {"battle.yaml": FROM_TABLES, "units.csv": UNITS, "guns.csv": GUNS}.items():
        write(other, damaged(text, edits) if other == name else text)
    loads_or_is_refused()


@seeded
@given(edits=EDITS)
def test_a_damaged_study(write, edits):
    write("battle.yaml", BATTLE)
    try:
        study = load_study(write("study.yaml", damaged(STUDY, edits)))
    except InputError as error:
        assert str(error).startswith(("study.yaml", "battle.yaml"))
    else:
        assert study.case(study.numbers[-1]).name == "ford"


@seeded
@given(location=st.sampled_from(LOCATIONS), value=VALUES)
def test_any_value_anywhere(write, location, value):
    put(data := copy.deepcopy(FULL), location, value)
    write("battle.yaml", yaml_text(data))
    loads_or_is_refused()


@seeded
@given(
    path=st.lists(st.sampled_from([*FULL, "*", "Müller", "orders", "position", "0", "x", "kinds"])),
    value=VALUES,
)
def test_any_change(write, path, value):
    write("battle.yaml", BATTLE)
    loads_or_is_refused(f"{'.'.join(path)}={yaml_text(value)}")


@seeded
@given(number=st.floats(allow_nan=False, allow_infinity=False), text=st.text())
def test_what_is_written_is_read_back(number, text):
    assert parse_value(yaml_text([number, text]), "written") == [number, text]


@seeded
@given(
    hundredths=st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=5),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    delimiter=st.sampled_from(",;\t"),
)
def test_numbers_in_any_locale_keep_their_values(write, hundredths, marks, delimiter):
    values = [count / 100 for count in hundredths]
    cells = [f"{value:,.2f}".translate(str.maketrans(",.", marks)) for value in values]
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(
        [("name", "x"), *(("A", cell) for cell in cells)]
    )
    table = spot_table(Path(write("table.csv", text.getvalue())))
    assert [row.cells["x"] for row in table.rows] == values
