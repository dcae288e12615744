import copy
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from commands_run import ROOT
from mill import MILL
from picture_checks import HOLDER, SCENARIO, write_scenario
from solver.battles import SCENARIOS

import pickett

PAGE = (ROOT / "docs/reference/api.md").read_text(encoding="utf-8")


def test_the_pages_example_runs(tmp_path, monkeypatch, capsys):
    for folder in ("baseline", "config"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    assert "is a valid scenario" in capsys.readouterr().out
    saved = pickett.load_scenario("results/stronger-fire/scenario.yaml")
    assert saved.model.fire_area == 8e6
    assert len(list((tmp_path / "results" / "few-cases").iterdir())) == 3


def test_every_public_name_can_be_loaded():
    assert all(callable(getattr(pickett, name)) for name in pickett.__all__ if name[0] != "_")


def test_fields_need_a_folder():
    with pytest.raises(pickett.InputError, match="needs a folder"):
        pickett.run(SCENARIOS / "wheel.yaml", fields_every=10)


def test_a_mapping_a_file_and_a_scenario_load_alike(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file, changes = write_scenario(tmp_path), {"units.*.position.y": np.int64(300)}
    before = copy.deepcopy(SCENARIO)
    sources = SCENARIO, file, pickett.load_scenario(file)
    one, *others = (pickett.load_scenario(source, changes) for source in sources)
    assert others == [one, one] and one.unit(HOLDER).position == (520, 300)
    assert before == SCENARIO
    with pytest.raises(pickett.InputError, match=r"strength must be"):
        pickett.load_scenario(one, {"units.*.strength": -1})
    with pytest.raises(pickett.InputError, match="a path, a mapping or a Scenario"):
        pickett.load_scenario(None)


def test_a_change_of_rules_reaches_just_the_keys_that_a_scenario_left_out():
    given = {"model": {"surrender": 0, "retreat_speed": None}}
    paper = pickett.load_scenario(MILL, given)
    extended = pickett.load_scenario(paper, {"model.rules": "extended"})
    assert extended == pickett.load_scenario(MILL, given | {"model.rules": "extended"})
    model = extended.model
    assert (model.surrender, model.retreat_speed, model.retreating_fire) == (0, None, 0)
    moved = pickett.load_scenario(extended, {"units.Van.position.y": 400})
    assert moved.unit("Van").retreat_to[1] == 400
    assert pickett.load_scenario(extended, {"model.rules": "paper"}).units == paper.units


def test_a_saved_run_opens_as_it_was_and_prints_and_draws_briefly(tmp_path):
    result = pickett.run(MILL, tmp_path)
    opened = pickett.open_run(tmp_path)
    assert opened.history.equals(result.history) and opened.summary == result.summary
    assert repr(opened).startswith("Result of The <b>mill</b>: Red victory, by the measure <i>held")
    for each in (opened, opened.scenario, opened.scenario.unit("Wing")):
        assert str(each) == repr(each) and len(repr(each)) < 400
    figure = pickett.plot(opened, at=np.array([5, 10]))
    assert [axes.get_title("left")[:10] for axes in figure.axes] == ["(a) 5 min:", "(b) 10 min"]
    for subject, at, message in [
        (opened, 21, "0 to 20 min"),
        (opened, "5", "Give up to 12"),
        (opened.scenario, 5, "needs a solved"),
        (MILL, None, "cannot draw a dict"),
    ]:
        with pytest.raises(pickett.InputError, match=message):
            pickett.plot(subject, at=at)


def test_importing_the_package_loads_no_library():
    script = "import sys, pickett; sys.exit(bool({'numpy', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
