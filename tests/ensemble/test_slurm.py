"""The literal `snakemake --profile slurm`, on a real Slurm such as `.ci/local-slurm.sh` starts."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from study_project import NUMBERS, SNAKEMAKE, Project, finish


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=30, check=True).stdout


@pytest.fixture
def partition():
    # Only a Slurm named on purpose: the tests must not cancel and flood jobs on a shared one.
    if not (shutil.which("sinfo") and os.getenv("SLURM_CONF")):
        pytest.skip("needs a Slurm: .ci/local-slurm.sh start DIR && source DIR/env")
    try:
        return slurm("sinfo", "--noheader", "--format=%R").split()[0]
    except subprocess.SubprocessError:
        pytest.skip("the Slurm of SLURM_CONF does not answer")


def test_one_rank_a_case_with_a_job_cancelled_and_one_out_of_time(tmp_path, partition):
    project = Project.create(
        tmp_path, "it's mine", cases_per_job=3, partition=partition, account="h1"
    )
    project.set_faults({1: "stall", 5: "stall"})
    process = project.start(SNAKEMAKE, "--profile", "slurm")

    _, cancelled = project.await_stall(1, process)
    _, late = project.await_stall(5, process)
    asked = slurm("squeue", "-h", "-j", cancelled, "-o", "%P %a %l %C")
    assert asked.split() == [partition, "h1", "6:00", "1"]
    slurm("scancel", cancelled)
    slurm("scontrol", "update", f"JobId={late}", "EndTime=now+1")
    output = finish(process)

    assert "'CANCELLED'" in output and "'TIMEOUT'" in output
    assert output.count("has been submitted with SLURM jobid") == 4  # the batches, twice each
    assert project.begun() == sorted([*NUMBERS, 1, 5])
    assert "6 of 6 cases done" in output
    project.assert_undisturbed()
    assert (project.results / "report.html").exists()
    assert "Nothing to be done" in project.snakemake("--profile", "slurm")


def test_two_ranks_a_case_with_an_exception_on_one_and_a_crash(tmp_path, partition):
    project = Project.create(tmp_path, "my $project")
    project.set_faults({2: "raise", 3: "abort"})
    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env/bin" / Path(sys.executable).name

    output = finish(project.start(python, SNAKEMAKE, "--profile", "slurm", "--config", "ranks=2"))

    assert output.count("has been submitted with SLURM jobid") == 1
    assert project.summary()["provenance"]["ranks"] == [2]
    reasons = project.outcomes()["reason"].dropna().to_dict()
    assert reasons == {2: "ZeroDivisionError: made on purpose", 3: "The solver crashed: Aborted"}
    project.assert_undisturbed([0, 1, 4, 5])


def test_a_cancelled_job_of_two_ranks_fails_no_case(tmp_path, partition):
    project = Project.create(tmp_path, "project", ranks=2)
    project.set_faults({0: "stall"})
    process = project.start(SNAKEMAKE, "reduce", "--profile", "slurm")
    slurm("scancel", project.await_stall(0, process)[1])
    assert "'CANCELLED'" in finish(process)
    project.assert_undisturbed()
