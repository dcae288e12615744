"""`pickett check`, and the reference that it is documented in."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from input_samples import BATTLE, STUDY, edited

from pickett.checking import check
from pickett.errors import InputError

DOCS = Path(__file__).parents[2] / "docs"


def pickett(*arguments, flags=(), **environment):
    command = [sys.executable, *flags, "-m", "pickett", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_a_valid_scenario_exits_0_with_totals_and_warnings_and_loads_no_solver(write):
    path = write("battle.yaml", BATTLE)
    done = pickett("check", path, "--set", "units.*.shape.depth=7", flags=["-X", "importtime"])
    assert done.returncode == 0
    assert "Red (attacker): units 1, men 1,163, batteries 0, guns 0" in done.stdout
    assert "warning: battle.yaml (--set units.*.shape.depth=7): units.Müller" in done.stderr
    assert not re.search(r"\| +(numba|pandas|pyarrow|pyproj|scipy)$", done.stderr, re.MULTILINE)


def test_bad_input_exits_2_with_the_message_alone(write):
    done = pickett("check", write("battle.yaml", edited("0.7", "high")))
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == 'battle.yaml:9: units.Müller.morale must be a number, not "high".\n'


def test_accents_print_in_an_ascii_terminal(write):
    path = write("battle.yaml", edited("ford", "gué"))
    assert pickett("check", path, PYTHONIOENCODING="ascii").returncode == 0


def test_a_study_says_what_varies_and_what_it_costs(write, caplog):
    write("battle.yaml", edited("depth: 20", "depth: 7"))
    text = "\n".join(check(write("study.yaml", edited("1.5", "-1", STUDY))))
    assert "units.*.strength" in text
    assert re.search(r"26 runs: about \d+ ", text)
    of_base, of_variant = caplog.messages
    assert "units.Müller.shape.depth" in of_base
    assert "in the variant bold, units.Müller.morale is below 0" in of_variant


@pytest.mark.parametrize("name", ["battle.yaml", "study.yaml"])
def test_the_grounds_files_are_read(write, name):
    write("heights.csv", "x,y,elevation\n0,0,10\n2400,0,high\n0,1600,10\n2400,1600,10\n")
    write("battle.yaml", BATTLE + "terrain: {elevation: heights.csv}")
    write("study.yaml", STUDY)
    with pytest.raises(InputError, match=r"heights\.csv:3: elevation must be a number"):
        check(name)


def test_a_misspelt_study_is_still_taken_for_one(write):
    with pytest.raises(InputError, match='Did you mean "scenario"'):
        check(write("study.yaml", edited("scenario", "senario", STUDY)))


def test_changes_to_a_study_are_not_dropped_quietly(write):
    with pytest.raises(InputError, match='use the key "set"'):
        check(write("study.yaml", STUDY), ["cases=3"])


@pytest.mark.parametrize("name", ["absent.yaml", "."])
def test_what_is_no_file_is_bad_input(write, name):
    with pytest.raises(InputError, match=r"no such file|cannot be read"):
        check(name)


def example(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"(?s)```{language}\n(.*?)```", text)[0]


def test_the_manuals_examples_are_valid(write, caplog):
    assert check(write("ford.yaml", example("how-to/orders.md", "yaml")))
    write("units.csv", example("reference/files.md", "csv"))
    assert check(write("battle.yaml", BATTLE), ["units=units.csv"])
    assert not caplog.text
