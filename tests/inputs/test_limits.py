"""Limits refuse the absurd, cheaply, and leave room for real use."""

import tracemalloc
from pathlib import Path

import pytest
from input_samples import BATTLE, FROM_TABLES, GUNS, SETTING

from pickett.scenario.load import load_scenario

BRIGADES = Path(__file__).parents[2] / "baseline" / "brigades.yaml"
ALIASES = ["&a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]"] + [
    f"&a{level} [{', '.join([f'*a{level - 1}'] * 9)}]" for level in range(1, 12)
]
LAUGHS = f"[{', '.join(ALIASES)}]"


def table(count, orders=""):
    rows = (f'U{number},Red,100,1,900,700,0,60,20,"{orders}"\n' for number in range(count))
    return "name,side,strength,morale,x,y,bearing,front,depth,orders\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "changes", "cause"),
    [
        (BATTLE, ["grid.nx=100000", "grid.ny=100000"], "limit is 25,000,000"),
        (BATTLE, ["grid.nx=1e300"], "grid.nx"),
        (BATTLE, ["time.duration=1e12"], "limit is 10,000,000"),
        (BATTLE, ["model.diffusion=1e9"], "limit is 10,000,000"),
        (BATTLE, ["time.record_every=1e-9"], "limit is 20,000,000"),
        (SETTING + "units: [" + "1, " * 6000 + "]", [], "limit of 5,000"),
        ("name: " + "[" * 100_000, [], "limit of 32 levels"),
        ("- " * 100_000, [], "limit of 32 levels"),
        (f"name: {LAUGHS}", [], "limit of 250,000 values"),
        (BATTLE, [f"name={LAUGHS}"], "limit of 250,000 values"),
        (f"x-a: &a {'a' * 200_000}\nname: [{'*a, ' * 1000}]", [], "limit of 250,000 values"),
        ("#" * 9_000_000, [], "limit of 8 MB"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_past_a_limit_is_refused_in_little_memory(errors, load, text, changes, cause):
    load(BATTLE)
    tracemalloc.start()
    try:
        lines = errors(text, *changes)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert cause in lines[0]
    assert peak < 20_000_000


@pytest.mark.parametrize(
    ("units", "changes", "cause"),
    [
        (table(5001), [], "limit of 5,000"),
        (table(1, LAUGHS), [], "limit of 1,000 values"),
        (table(20), ["grid.nx=5000", "grid.ny=5000", "solver.windows=false"], "250,000,000"),
    ],
    ids=["rows", "aliases in a cell", "fields"],
)
def test_tables_have_limits_too(errors, write, units, changes, cause):
    write("units.csv", units)
    write("guns.csv", GUNS)
    assert cause in errors(FROM_TABLES, *changes)[0]


def test_a_flood_of_errors_is_cut_short(errors, write):
    write("units.csv", table(300).replace(",100,", ",many,"))
    lines = errors(SETTING + "units: units.csv")
    assert (len(lines), lines[-1]) == (101, "There are more errors. Mend these first.")


@pytest.mark.parametrize(
    ("nx", "ny", "spacing"), [(1533, 1233, 2), (3065, 2465, 1), (1215, 978, 8)]
)
def test_the_baseline_fits_on_fine_and_large_grids(nx, ny, spacing):
    changes = {"grid.nx": nx, "grid.ny": ny, "grid.spacing": spacing, "time.step": spacing / 8}
    assert load_scenario(BRIGADES, changes).grid.nx == nx


def test_thousands_of_units_are_taken(load, write):
    write("units.csv", table(5000))
    assert len(load(SETTING + "units: units.csv", "time.duration=3600").units) == 5000
