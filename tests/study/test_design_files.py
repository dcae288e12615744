"""A design's table means what it shows."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from workbook_files import FORMATS, save_table

from pickett.study.cases import inputs_table
from pickett.study.load import load_study
from pickett.study.table import table_scenarios

AREA, MEN = "model.fire_area", "units.Ash.strength"


@pytest.fixture
def design(write, tmp_path):
    def design(rows, suffix="csv", more="", **layout):
        if isinstance(rows, str):
            write(rows, "rows.csv")
        elif rows:
            save_table(tmp_path / f"rows.{suffix}", rows, **layout)
        return load_study(
            write(f"scenario: ford.yaml\ndesign: table\ntable: rows.{suffix}\n{more}")
        )

    return design


def columns(study):
    return {
        name: cells[1:] for name, cells in inputs_table(study).drop(["case"]).to_pydict().items()
    }


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("names", [[AREA], [AREA, "units.Oak.strength"]])
def test_what_numpy_saves(design, tmp_path, delimiter, names):
    values = np.array([[1e6, 400], [2e6, 450]])[:, : len(names)]
    np.savetxt(tmp_path / "rows.csv", values, delimiter=delimiter, header=delimiter.join(names))
    assert columns(study := design(None)) == dict(zip(names, values.T.tolist(), strict=True))
    assert not study.warnings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"# {AREA},{MEN}\n{AREA},{MEN}\n1e6,400", {AREA: [1e6], MEN: [400]}),
        (f"{MEN},#{AREA}\n400,1e6", {MEN: [400]}),
        (f"# {AREA} time.duration\n# ha min\n100 2", {AREA: [1e6], "time.duration": [120]}),
        ("units.Ash.morale\n0,8\n0,9", {"units.Ash.morale": [0.8, 0.9]}),
        ("units.Ash.morale\n-\n0.8", {"units.Ash.morale": [0.8]}),
        ("units.Ash.morale;notes\n0,8;low", {"units.Ash.morale": [0.8]}),
        ("units.St. Élie.position\n300, 200", {"units.St. Élie.position": ["[300.0, 200.0]"]}),
        (
            "units.Ash.orders.4.face;name\n45,5;no",
            {"units.Ash.orders.4.face": [45.5], "name": ["no"]},
        ),
        ("units.Ash.bearing\nS\n-10", {"units.Ash.bearing": [180, 350]}),
    ],
    ids=lambda it: str(it)[:30],
)
def test_text_as_people_type_it(design, text, expected):
    assert columns(study := design(text)) == expected
    assert not study.warnings


@pytest.mark.parametrize("suffix", FORMATS)
def test_headings_and_cells_are_read_by_the_schema(design, suffix):
    cells = {
        "MODEL.RALLY": 0,
        "Model.Fire Area": 1e6,
        "UNITS.ST. ÉLIE.SHAPE.FRONT_YD": 50,
        "units.Ash.orders.3.march.to (yd)": "[300, 200]",
        "units.Oak.shape (ft)": "front: 100, depth: 50 m",
        "units.Oak.arrives": timedelta(minutes=1),
        "units.Oak.target": "Ash, St. Élie",
        "solver.precision": "Double",
    }
    study = design([list(cells), list(cells.values())], suffix)
    case = study.case(1)
    ash, elie, oak = case.units
    assert (case.model.rally, case.model.fire_area, case.solver.precision) == (False, 1e6, "double")
    assert (elie.shape.front, ash.orders[3].march.to) == (45.72, (274.32, 182.88))
    assert (oak.shape.front, oak.shape.depth, oak.arrives) == (30.48, 50, 60)
    assert oak.target == ["Ash", "St. Élie"] and not study.warnings
    assert list(columns(study))[:3] == ["model.rally", AREA, "units.St. Élie.shape.front"]
    assert list(table_scenarios(study.scenario, pd.DataFrame([cells]))) == [case]


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_row_of_units(design, suffix):
    study = design([["time.duration", "units.Ash.shape.front"], ["min", "yd"], [2, 30]], suffix)
    assert columns(study) == {"time.duration": [120], "units.Ash.shape.front": [27.432]}


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_merged_cells(design, suffix):
    study = design([[AREA, MEN], [1e6, 400], [None, 450]], suffix, merged=[(2, 1, 3, 1)])
    assert columns(study) == {AREA: [1e6, 1e6], MEN: [400, 450]}


@pytest.mark.parametrize(
    ("heading", "rows", "kept", "warning"),
    [
        ("notes", "100,min 200,base 300,max", 3, None),
        ("case", "100,min 200,base 300,max", 3, None),
        ("notes", "200,base 250,high 100,min 300,max", 4, None),
        ("notes", "100,a 300,b 200,mean 300,max", 2, "are left out, as summaries"),
        ("run", "100,1 300,2 777,Average", 2, "are left out, as summaries"),
        ("case", "100,a 300,b 400,Total", 2, "are left out, as summaries"),
        ("case", "100,a 300,b 777,Average", 3, "does not sum up those above it"),
    ],
)
def test_a_label_is_told_from_a_summary(design, heading, rows, kept, warning):
    study = design("\n".join([f"{MEN},{heading}", *rows.split()]))
    assert study.numbers[-1] == kept
    assert [warning in found for found in study.warnings] == [True] * bool(warning)


def test_a_cell_may_name_a_table_of_units(design, write):
    write(
        "name,side,strength,morale,x,y,bearing,front,depth,army\nA,Red,50,1,99,99,0,20,20,I",
        "a.csv",
    )
    study = design("units,name\na.csv,first\na.csv,second")
    assert study.case(2).units[0].strength == 50
    assert sum('"army" is not a known column' in warning for warning in study.warnings) == 1


def test_an_empty_cell_is_left_out(design):
    text = f"{AREA},units.Ash.pursuit,units.Ash.ammunition\n1e6,50,30\n2e6,,"
    study = design(text, more="set: {model.rules: extended}")
    assert [study.case(n).units[0].pursuit for n in (1, 2)] == [50, 0]
    assert study.case(2).units[0].ammunition is None and not study.warnings
    assert columns(study)["units.Ash.ammunition"] == ["30.0", "left out"]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{MEN}\n1.200\n1.500", "rows.csv:2: units.Ash.strength is only 1.2 men"),
        (f"{MEN}\n900\n2.000", "rows.csv:3: units.Ash.strength is only 2 men"),
        (f"#{AREA},{MEN}\n1e6,400", "is passed over"),
        (f"{MEN}\n#DIV/0!\n400", "holds only a formula's error"),
        (f"{AREA},{MEN}\n1e6,", "keeps the scenario's value"),
        (f"{MEN},units.Red.strength\n400,500", "is overwritten by units.Red.strength"),
        ("units.Blue.morale,units.Oak.morale\n1,2", "is overwritten by units.Oak.morale"),
        ('units.Oak.position.x,units.Oak.position\n700,"800, 200"', "is overwritten by"),
        ('units.Oak.position (min)\n"[700, 200]"', "suits nothing"),
        ("model.surrender_range\n50\n90", "can have no effect"),
        (f"units.Red.strength,{MEN}\n400,500", None),
    ],
    ids=lambda it: str(it)[:30],
)
def test_what_is_doubtful_is_named_once(design, caplog, text, warning):
    study = design(text)
    assert [warning in found for found in study.warnings] == [True] * bool(warning)
    assert study.case(1) and not caplog.messages
