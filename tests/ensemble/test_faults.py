"""Each test causes a real fault under the real workflow."""

import os
import shlex
import shutil
import signal
import subprocess

import pytest
from study_project import SNAKEMAKE, Project, finish

pytestmark = pytest.mark.slow

PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"]


def test_failed_cases_are_recorded_and_the_others_finish(tmp_path):
    project = Project.create(tmp_path)
    project.set_faults({0: "segfault", 1: "exit", 2: "nan", 4: "raise"})

    output = project.snakemake("-c1")

    project.assert_undisturbed([3, 5])
    summary = project.summary()
    assert [summary[key] for key in ("planned", "finished", "failed")] == [6, 2, 4]
    assert summary["partial"]
    for outcome in summary["outcomes"].values():
        assert outcome["bounds"] == [outcome["count"] / 6, (outcome["count"] + 4) / 6]
    failed = project.outcomes().query("status == 'failed'").set_index("case")
    assert failed["outcome"].isna().all() and failed["attacker_casualties"].isna().all()
    assert failed["reason"][4] == "ZeroDivisionError: made on purpose"
    assert "Segmentation fault" in failed["reason"][0]
    assert "NaN" in failed["reason"][2]
    assert "exit status 3" in failed["reason"][1]
    assert "4 failed. The shares are PARTIAL" in output
    assert "Nothing to be done" in project.snakemake("-c1")

    program, *arguments = shlex.split(failed["command"][2])
    finish(project.start(SNAKEMAKE.parent / program, *arguments))
    assert (project.results / "case-0002/history.parquet").exists()

    project.set_faults({})
    project.begun()
    project.tables("retry_failed=true")
    assert project.begun() == [0, 1, 2, 4]
    project.assert_undisturbed()


def test_an_exception_or_a_crash_on_one_rank_fails_that_case_alone(tmp_path):
    project = Project.create(tmp_path)
    project.set_faults({0: "abort", 3: "nan", 5: "raise"})
    project.tables("ranks=2", cores=2)
    project.assert_undisturbed([1, 2, 4])
    outcomes = project.outcomes()
    assert set(outcomes["ranks"]) == {2}
    assert outcomes["reason"][5] == "ZeroDivisionError: made on purpose"
    assert outcomes["command"][3].startswith("mpiexec -n 2 pickett run")


def test_a_launcher_that_starts_no_world_fails_no_case(tmp_path):
    project = Project.create(tmp_path, ranks=2, launcher="""sh -c 'shift 2; "$@"' sh""")
    output = project.snakemake("reduce", "-c2", status=1)
    assert "rank" in output
    assert not list(project.results.glob("histories.parquet/*"))


@pytest.mark.parametrize("case_files", [True, False])
def test_ctrl_c_and_kill_9_lose_nothing(tmp_path, case_files):
    project = Project.create(tmp_path, case_files=case_files)
    project.set_faults({2: "stall", 4: "stall"})

    process = project.start(SNAKEMAKE, "reduce", "-c1")
    project.await_stall(2, process)
    os.killpg(process.pid, signal.SIGINT)
    finish(process, status=1)
    assert project.begun() == [0, 1, 2]

    process = project.start(SNAKEMAKE, "reduce", "-c1")
    project.await_stall(4, process)
    os.killpg(process.pid, signal.SIGKILL)
    finish(process, status=-signal.SIGKILL)
    assert project.begun() == [2, 3, 4]

    project.tables()
    assert project.begun() == [4, 5]
    project.assert_undisturbed()


@pytest.mark.parametrize("ranks", [1, 2])
def test_kill_9_of_a_worker_in_its_first_battle_fails_no_case(tmp_path, ranks):
    project = Project.create(tmp_path, ranks=ranks)
    project.set_faults({0: "stall"})
    process = project.start(SNAKEMAKE, "reduce", "-c1", "--retries", "1")
    worker, _ = project.await_stall(0, process)
    os.kill(worker, signal.SIGKILL)
    assert "before this case was done" in finish(process)
    project.assert_undisturbed()


def test_a_full_disk_loses_nothing(tmp_path):
    mount = "mount -t tmpfs -o size=2m none"
    probe = [*PRIVATE_MOUNTS, *mount.split(), tmp_path]
    if not shutil.which("unshare") or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("needs the right to mount a small disk in a private namespace")
    project = Project.create(tmp_path)
    project.set_faults({3: "fill the disk"})
    script = f"""
        mkdir "my results" && {mount} "my results"
        "$0" reduce -c1 && exit 9
        rm "my results/small/ballast" begun.log && echo {{}} > faults.json
        "$0" reduce -c1 && cp -r "my results/small" kept
    """
    assert "No space left" in finish(project.start(*PRIVATE_MOUNTS, "sh", "-c", script, SNAKEMAKE))
    (project.folder / "kept").rename(project.results)
    assert project.begun() == [3, 4, 5]
    project.assert_undisturbed()
