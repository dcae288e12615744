"""Results as each release stored them. `released/` is by 067e7e8, and the archive by 2ecf3c5."""

import json
import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from study_project import Project

import pickett
from pickett.analysis import steering
from pickett.results import added_columns, keys, released
from pickett.terrain.ground import build_ground

RELEASED = Path(__file__).parent / "released"


@pytest.fixture
def project(tmp_path):
    project = Project.create(tmp_path, results="results")
    shutil.copytree(RELEASED, project.folder, dirs_exist_ok=True)
    project.results = project.folder / "results/small"
    return project


def contents(folder):
    base = pickett.open_results(folder)
    parts = [base, base.variants["no-fence"]]
    histories = [part.history(case) for part in parts for case in range(3)]
    return [base.inputs, *(part.outcomes.drop(columns="closed") for part in parts), *histories]


def test_it_opens_whole_and_the_same_command_solves_nothing(project):
    before = contents(RELEASED / "results/small")
    assert pickett.open_results(project.results).scenario(2).units[0].strength != 900
    project.tables()
    assert project.begun() == []
    for old, new in zip(before, contents(project.results), strict=True):
        pd.testing.assert_frame_equal(old, new, check_exact=True)


def test_todays_solver_gives_its_numbers(project):
    stored = pickett.open_results(project.results)
    for row in stored.outcomes.itertuples():
        casualties = pickett.run(stored.scenario(row.case)).summary["casualties"]
        assert casualties["Red"] == pytest.approx(row.attacker_casualties, rel=1e-4)


def test_its_results_wait_through_a_quick_look_and_a_change_that_is_undone(project):
    assert project.update(cases=0) == []
    text = (project.folder / "skirmish.yaml").read_text()
    project.write("skirmish.yaml", text.replace("strength: 700", "strength: 701"))
    assert project.update(cases=1) == [0, 1, 0, 1]
    project.write("skirmish.yaml", text)
    assert project.update(packed=True) == []


def test_a_key_that_the_release_lacked_makes_another_battle(project):
    text = (project.folder / "skirmish.yaml").read_text()
    project.write("skirmish.yaml", text + "model: {boost_lasts: true}\n")
    assert len(project.backlog().pending) == 6


def test_a_ground_reader_that_now_reads_other_ground_solves_again(project, monkeypatch):
    def corrected(scenario):
        return replace(ground := build_ground(scenario), elevation=ground.elevation * 0.3048)

    monkeypatch.setattr(keys, "built_hashes", {})
    for module in (keys, released):
        monkeypatch.setattr(module, "build_ground", corrected)
    assert len(project.backlog().pending) == 6


@pytest.fixture
def second(tmp_path):
    project = Project.create(tmp_path, results="results")
    with tarfile.open(RELEASED.with_name("second-release.tar.xz")) as archive:
        archive.extractall(project.folder, filter="data")
    return project


def whole(folder):
    base = pickett.open_results(folder)
    tables = [base.inputs]
    for part in (base, *base.variants.values()):
        cases = range(part.summary["planned"])
        tables += [part.outcomes.drop(columns="closed"), *map(part.history, cases)]
        assert all(part.scenario(case).units for case in cases)
    return [*tables, base.batteries(1)]


@pytest.mark.parametrize("name", ["study", "packed", "fit", "search"])
def test_the_second_releases_results_open_whole_and_solve_nothing(second, name, monkeypatch):
    second.use(name, "results")
    before = whole(second.results)
    answers = {f: json.loads(f.read_text()) for f in second.results.glob("[fs]*[th].json")}
    # Another processor would propose other cases, so none may be proposed again.
    monkeypatch.setattr(steering, "propose", lambda *_: pytest.fail("proposed again"))

    assert second.backlog(packed=name == "packed").pending == []
    assert second.update(packed=name == "packed") == []
    second.write(f"{name}.yaml", (second.folder / f"{name}.yaml").read_text() + "# a comment\n")
    assert second.update(packed=name == "packed") == []

    for old, new in zip(before, whole(second.results), strict=True):
        pd.testing.assert_frame_equal(old, new[old.columns], check_exact=True)
    assert pickett.open_results(second.results).outcomes["closed"].all()
    assert len(answers) == (name in ("fit", "search"))
    for file, old in answers.items():
        new = json.loads(file.read_text())
        assert new.get("best") == old.get("best")
        for key, found in old.get("inputs", {}).items():
            assert new["inputs"][key]["median"] == pytest.approx(found["median"], rel=0.01)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("fit", "value: 120", "value: 90"),
        ("fit", "units: A}", "units: B}"),
        ("search", "max", "min"),
    ],
)
def test_its_proposals_do_not_answer_another_question(second, name, old, new):
    second.use(name, "results")
    second.write(f"{name}.yaml", (second.folder / f"{name}.yaml").read_text().replace(old, new))
    assert second.update()


@pytest.mark.parametrize("name", ["study", "packed"])
def test_an_older_history_gains_a_column_that_came_later(second, name, monkeypatch):
    monkeypatch.setitem(added_columns.ADDED, "stragglers", (0.0, pa.float64()))
    stored = pickett.open_results(second.folder / "results" / name)
    (rows, *_) = stored.history_tables(["strength", "stragglers"])
    assert set(rows["stragglers"].to_pylist()) == {0.0}
    with pytest.raises(pickett.InputError, match="damaged"):
        list(stored.history_tables(["never heard of"]))
