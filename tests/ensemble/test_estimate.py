"""What the estimates count. How near they come is for benchmarks/commands.py to show."""

from queue import SimpleQueue

import pytest
from commands_run import ROOT
from pytest import approx
from study_project import Project

from pickett.checking import check
from pickett.ensemble.batch import Batch
from pickett.ensemble.progress import Estimate, Progress
from pickett.scenario.load import load_scenario
from pickett.study.cost import case_seconds
from pickett.study.load import load_study
from pickett.workflow.estimate import Work, estimate


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir((project := Project.create(tmp_path)).folder)
    return project


def whole_command(file):
    (line,) = (line for line in check(file) if line.startswith("From the command to its report"))
    return line


def test_a_case_costs_less_with_longer_steps_and_more_with_extended_rules():
    def seconds(stepping, rules="paper"):
        changes = {"solver.stepping": stepping, "model.rules": rules}
        return case_seconds(load_scenario(ROOT / "baseline/brigades.yaml", changes))

    assert seconds("fixed") > seconds("adaptive") > seconds("lean")
    assert seconds("lean", "extended") / seconds("lean") == approx(1.4, abs=0.15)


def test_only_what_is_due_is_counted(project):
    def of(work, workers=1, reports=True):
        return estimate([work], 1, workers, reports=reports, paper=False)

    study = load_study(project.file)
    whole = of(Work.all_of(study))
    assert of(Work(study, [1])).cases < of(Work.all_of(study), workers=2).cases < whole.cases
    assert of(Work.all_of(study), reports=False).after < whole.after


def test_the_check_counts_the_compile_if_it_is_due(project, tmp_path, monkeypatch):
    project.update()
    assert "compiling" not in whole_command(project.file)
    monkeypatch.setenv("PICKETT_CACHE", str(tmp_path / "empty"))
    assert "including compiling the solver" in whole_command(project.file)


def test_the_check_counts_an_earlier_study_until_that_has_run(project):
    project.set_study(cases=20, fit={"observed": {"attacker_casualties": {"value": 50, "sd": 5}}})
    project.write("later.yaml", "builds_on: small.yaml\ncases: 3\n")
    assert "first running small" in whole_command("later.yaml")
    project.update()
    assert "first running" not in whole_command("later.yaml")


def test_the_progress_line_counts_what_comes_before_and_after_the_cases():
    Progress({}, 0, Estimate(10, 20, 30), (lines := []).append).run()
    assert lines == ["0 of 0 cases done, about 60 s left"]


def test_cases_found_stored_do_not_set_the_pace(tmp_path, monkeypatch):
    monkeypatch.setattr("pickett.ensemble.progress.SECONDS_BETWEEN_LINES", 0)
    stored, unsolved = Batch(tmp_path, "0-49"), Batch(tmp_path, "50-99")
    lines = SimpleQueue()
    progress = Progress({stored: 50, unsolved: 50}, 100, Estimate(0, 1200, 0), lines.put)
    progress.start()
    assert lines.get(timeout=60) == "0 of 100 cases done, about 20 min left"
    stored.receipt.touch()
    assert lines.get(timeout=60) == "50 of 100 cases done, about 10 min left"
    progress.stop()
