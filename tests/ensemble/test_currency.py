"""No answer belongs to other files. Each test disturbs a run of the real workflow."""

import json
import os
import shutil
import signal

import pandas as pd
import pytest
from commands_run import contents
from sequences import FIT, SEARCH, assert_same_tables, duel_project, try_sequence
from study_project import HEIGHTS, SNAKEMAKE, Project, finish

slow = pytest.mark.slow


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """Undisturbed runs, by their study's text."""
    made = {}

    def clean(text):
        if text not in made:
            made[text] = duel_project(tmp_path_factory.mktemp("clean"), text)
            made[text].snakemake("analyse", "-c2")
        return made[text]

    return clean


@slow
@pytest.mark.parametrize(
    ("text", "edit"), [(FIT, ("[2, 12]", "[1, 40]")), (SEARCH, ("340", "250"))]
)
def test_a_run_uses_its_files_as_they_were_when_it_began(tmp_path, clean, text, edit):
    project = duel_project(tmp_path, text)
    project.set_faults({3: "pause"})
    process = project.start(SNAKEMAKE, "analyse", "-c2")
    project.await_stall(3, process)
    project.write("small.yaml", text.replace(*edit))
    (project.folder / "stalled-3").unlink()
    finish(process)
    assert_same_tables(project, clean(text))

    project.set_faults({})
    project.snakemake("analyse", "-c2")
    assert_same_tables(project, clean(text.replace(*edit)))
    project.write("small.yaml", text)
    project.begun()
    project.snakemake("analyse", "-c2")
    assert_same_tables(project, clean(text))
    assert project.begun() == []


@slow
def test_a_run_keeps_the_ground_with_which_it_began(tmp_path):
    project = Project.create(tmp_path)
    project.set_faults({1: "pause"})
    process = project.start(SNAKEMAKE, "reduce", "-c1")
    project.await_stall(1, process)
    project.write("heights.csv", HEIGHTS.replace("250,250,3", "250,250,15"))
    (project.folder / "stalled-1").unlink()
    finish(process)
    assert len(project.backlog().pending) == 6
    project.write("heights.csv", HEIGHTS)
    project.assert_undisturbed()


@slow
def test_failures_that_are_tried_again_steer_no_more(tmp_path, clean):
    project = duel_project(tmp_path, SEARCH)
    project.set_faults(dict.fromkeys([1, 2, 3, 5, 8], "raise"))
    project.snakemake("analyse", "-c2")
    steered, undisturbed = (
        json.loads((each.results / "search.json").read_text()) for each in (project, clean(SEARCH))
    )
    assert steered["failed"] == 5 and steered["best"] != undisturbed["best"]

    project.set_faults({})
    before = contents(project.results)
    for looking in ("--list-rules", "--dry-run", "--summary"):
        project.snakemake(looking, "--config", "retry_failed=true")
    assert contents(project.results) == before

    project.snakemake("analyse", "-c2", "--config", "retry_failed=true")
    assert_same_tables(project, clean(SEARCH))


@slow
def test_any_file_of_a_copied_folder_is_brought_up_to_date(tmp_path, clean):
    project, edited = duel_project(tmp_path, FIT), FIT.replace("value: 120", "value: 150")
    project.snakemake("-c2")
    copy = shutil.copytree(project.results, project.folder / "copy/small")
    asked = ["copy/small/report.html", "-c2", "--config", "results=copy"]
    project.write("small.yaml", edited)
    project.snakemake(*asked)
    assert "150" in json.loads((copy / "fit.json").read_text())["observed"]["lost"]["text"]
    assert (copy / "report.html").read_bytes() != (project.results / "report.html").read_bytes()
    assert "Nothing to be done" in project.snakemake(*asked)

    (copy / "units.parquet").write_bytes((project.results / "units.parquet").read_bytes())
    os.utime(copy / "units.parquet", ns=((copy / "sensitivity.parquet").stat().st_mtime_ns,) * 2)
    project.snakemake(*asked)
    project.results = copy
    assert_same_tables(project, clean(edited))


@slow
def test_a_comment_and_another_processor_solve_nothing(tmp_path, clean):
    project = clean(FIT).copy(tmp_path)
    project.begun()
    posterior = pd.read_parquet(project.results / "posterior.parquet")
    project.write("small.yaml", FIT + "# a comment\n")
    project.environment["OPENBLAS_CORETYPE"] = "Nehalem"
    project.tables()
    assert project.begun() == []
    assert pd.read_parquet(project.results / "posterior.parquet").equals(posterior)


@slow
def test_a_folder_has_one_writer_and_a_dead_one_is_forgotten(tmp_path):
    project = Project.create(tmp_path)
    project.set_faults({1: "stall"})
    first = project.start(SNAKEMAKE, "reduce", "-c1")
    project.await_stall(1, first)
    (project.folder / "link").symlink_to(project.results.parent)
    for spelling in (project.results.parent, "link"):
        said = project.snakemake("reduce", "-c1", "--config", f"results={spelling}", status=1)
        assert f"another run is using this folder (process {first.pid} on" in said
    os.killpg(first.pid, signal.SIGKILL)
    finish(first, -signal.SIGKILL)
    project.tables()
    project.assert_undisturbed()


@slow
@pytest.mark.parametrize("seed", range(3))  # a study, a fit and a search
def test_one_more_run_mends_any_sequence_of_mishaps(tmp_path, seed):
    try_sequence(tmp_path, seed, {})
