"""`snakemake --profile slurm` on a real Slurm with accounts, QOS and limits."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from clusters import SUBMITTED, wait_until
from study_project import NUMBERS, ROOT, SCENARIO, Project, finish

from pickett import load_scenario
from pickett.ensemble.batch import batch_range
from pickett.study.cost import case_seconds
from snakemake_executor_plugin_pickett_slurm.obstacles import obstacles
from snakemake_executor_plugin_pickett_slurm.request import pending_requests
from snakemake_executor_plugin_pickett_slurm.site import Site

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("one node")]

BRIGADES = ROOT / "baseline/brigades.yaml"
LONG = {"duration: 200": "duration: 80000", "64, ny: 64, spacing: 8": "999, ny: 999, spacing: 0.5"}
WIDE = {"64, ny: 64": "4000, ny: 4000", "terrain: {elevation: heights.csv}": ""}
RELEASED_PROFILE = """
executor: slurm
jobs: 100
cores: 4096
slurm-pass-command-as-script: true
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5
default-resources: {mem_mb_per_cpu: 4000, runtime: 60}
"""
OWN_RULE = """
rule mine:
    output: "mine.txt"
    resources: mem_mb=700, runtime=3
    shell: "printenv SLURM_JOB_{{PARTITION,ACCOUNT,QOS}} SLURM_MEM_PER_NODE > {output}"
"""


@pytest.fixture(scope="module", autouse=True)
def qualities(one_node):
    for change in [
        "add qos single MaxSubmitJobs=1",
        "add qos brief MaxWall=4",
        "add qos others",
        "add qos thin MaxTRESPerUser=mem=100",
        "add account grant",
        "add user root account=grant qos=normal,single,brief,thin",
        "modify user root set DefaultAccount=history",
    ]:
        one_node.run("sacctmgr", "--immediate", *change.split())


def asked(site, job, columns):
    return site.run("squeue", "-h", "-j", job, "-o", columns).stdout.split()


def test_jobs_and_retries_stay_within_the_partitions_and_the_qos_limits(site, tmp_path):
    names = {"partition": "short", "account": "grant", "qos": "single"}
    project = Project.create(tmp_path, "it's mine", cases_per_job=3, **names)
    project.write("Snakefile", (ROOT / "Snakefile").read_text() + OWN_RULE)
    project.set_faults({1: "stall", 2: "stall"})
    process = site.submit(project, "reduce", "mine", "--retries", "2")

    _, job = project.await_stall(1, process)
    *where, time, memory = asked(site, job, "%P %a %q %l %m")
    assert where == list(names.values()) and time == "6:00" and 750 < int(memory[:-1]) < 1500
    site.run("scancel", job)
    _, job = project.await_stall(2, process)
    assert asked(site, job, "%l %m") == ["8:00", "1500M"]  # twice as much would never start
    site.run("scontrol", "update", f"JobId={job}", "EndTime=now+1")
    output = finish(process)

    assert "'CANCELLED'" in output and "'TIMEOUT'" in output and "Warning" not in output
    assert output.count("QOSMaxSubmitJobPerUserLimit") == 1
    assert output.count(SUBMITTED) == 5 and "6 of 6 cases done" in output
    assert project.begun() == sorted([*NUMBERS, 1, 2])
    project.assert_undisturbed()
    assert (project.folder / "mine.txt").read_text().split() == [*names.values(), "700"]
    again = site.submit(project, "reduce", "--config", "ranks=2", "threads=2")
    assert "Nothing to be done" in finish(again)


def test_batches_are_cut_to_fit_the_time_limit(site, tmp_path):
    project = Project.create(tmp_path, "project", account="grant", qos="brief", cases_per_job=1000)
    project.set_study(scenario=str(BRIGADES), cases=999)
    plan = finish(site.submit(project, "reduce", "--dry-run"))
    sizes = [len(batch_range(name)) for name in re.findall(r"Solving batch (\S+)", plan)]
    assert sum(sizes) == 1000
    assert 20 < max(sizes) * case_seconds(load_scenario(BRIGADES)) < 4 * 60 / 3


@pytest.mark.parametrize(
    ("edits", "config", "said"),
    [
        (LONG, {"partition": "short"}, "MaxTime of partition short is 8 min"),
        (WIDE, {"partition": "short"}, "MaxMemPerNode of partition short allows 1,500 MB"),
        ({}, {"partition": "shrot"}, "Set the config key `partition` to one of: local, short."),
        ({}, {"account": "grnat"}, "Set the config key `account` to one of: grant, history"),
        ({}, {"qos": "snigle"}, 'Slurm has no qos "snigle"'),
        ({}, {"qos": "others"}, "Invalid qos specification"),
    ],
)
def test_what_can_never_run_is_said_once(site, tmp_path, edits, config, said):
    project = Project.create(tmp_path, "project", cases_per_job=2, **config)
    text = SCENARIO
    for old, new in edits.items():
        text = text.replace(old, new)
    project.write("skirmish.yaml", text)
    # Only sbatch knows that a QOS is not the user's. The rest needs no more than a dry run.
    is_planned = config.get("qos") == "others"
    process = site.submit(project, "reduce", *([] if is_planned else ["--dry-run"]))
    output = finish(process, 1 if is_planned else 2)
    assert output.count(said) == 1, output
    assert SUBMITTED not in output and "restart" not in output and "Traceback" not in output


def test_a_request_of_the_users_that_can_never_start_ends_the_run(site, tmp_path):
    project = Project.create(tmp_path, "project", partition="short")
    output = finish(site.submit(project, "reduce", "--set-resources", "solve:runtime=9"), 1)
    assert "can never start rule solve: PartitionTimeLimit" in output
    assert output.count(SUBMITTED) == 1 and not site.jobs()


def test_memory_that_is_not_shared_out_bars_no_job(site, monkeypatch):
    monkeypatch.setenv("SLURM_CONF", str(site.folder / "slurm.conf"))
    site.run("sbatch", "-HAgrant", "-qthin", "--mem=200", "-o/dev/null", "--wrap=sleep 100")
    ((job, request),) = pending_requests().items()
    assert obstacles(request, Site()) is None
    site.run("scontrol", "release", job)
    wait_until(lambda: site.jobs(states="RUNNING"))


def test_a_study_that_ends_does_not_hurt_another_in_the_queue(site, tmp_path):
    project = Project.create(tmp_path, "project")
    project.write("other.yaml", (project.folder / "small.yaml").read_text())
    requests = ["solve:mem_mb=1234", "solve:slurm_extra='--hold'"]
    held = site.submit(project, "reduce", "--set-resources", *requests)
    other = site.submit(project, "reduce", "--config", "study=other.yaml")
    finish(other)
    (job,) = wait_until(site.jobs, held)
    assert asked(site, job, "%m") == ["1234M"]
    finish(site.submit(project, "analyse", "--config", "study=other.yaml"))  # its end cleans up
    site.run("scontrol", "release", job)
    output = finish(held)
    assert output.count(SUBMITTED) == 1 and "JobHeld" in output
    project.assert_undisturbed()


def test_a_profile_of_the_first_release_still_runs(site, tmp_path):
    project = Project.create(tmp_path, "project", partition="short")
    project.write("slurm/config.yaml", RELEASED_PROFILE)
    # Snakemake's job-step plugin drops SLURM_CONF, which this srun sets again.
    project.environment["PATH"] = f"{site.folder}/bin:{project.environment['PATH']}"
    assert finish(site.submit(project, "reduce")).count("`executor: pickett-slurm`") == 1
    project.assert_undisturbed()


def test_a_wrong_launcher_is_said_once_and_before_any_batch(site, tmp_path):
    project = Project.create(tmp_path, "project", ranks=2, cases_per_job=2)
    requests = ["solve:mpi='srun --mpi=none'", "solve:mem_mb=attempt * 900", "solve:nodes=1"]
    output = finish(site.submit(project, "reduce", "--set-resources", *requests), 1)
    assert output.count("Use srun --mpi=pmi2") == output.count(SUBMITTED) == 1
    assert "Solving batch" not in output and "restart" not in output


def test_with_no_home_the_solver_is_compiled_once_and_a_batch_keeps_headroom(site, tmp_path):
    project = Project.create(tmp_path, "my $project", cases_per_job=2)
    project.set_study(scenario=str(BRIGADES), cases=3)
    project.set_faults({1: "stall"})
    (temp := tmp_path / "temp").mkdir()
    project.environment |= {"HOME": os.devnull, "TMPDIR": str(temp)}
    project.environment |= {"PICKETT_CACHE": os.devnull, "XDG_CACHE_HOME": str(tmp_path / "xdg")}
    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env/bin" / Path(sys.executable).name
    process = site.submit(project, "reduce", python=python)

    worker, job = project.await_stall(1, process)
    peak, request = peak_megabytes(psutil.Process(worker)), int(asked(site, job, "%m")[0][:-1])
    print(f"A batch's processes peak at {peak:.0f} MB together, of {request} MB asked for.")
    assert 200 < peak < request / 1.3
    psutil.Process(worker).kill()

    assert finish(process).count("cannot be written") == 1
    (compiled,) = project.results.glob(".work/*/compiled")
    kernels = list(project.results.parent.glob(".cache/kernels-*/*.nbc"))
    assert kernels and all(file.stat().st_mtime <= compiled.stat().st_mtime for file in kernels)
    assert not list(temp.glob("pickett-*"))


def peak_megabytes(worker):
    """The sum of each one's highest resident memory, from the worker up to the job's script."""
    total = 0
    for process in [worker, *worker.parents()]:
        if process.name() == "slurmstepd":
            return total / 1024
        with suppress(OSError):
            status = Path(f"/proc/{process.pid}/status").read_text()
            total += int(re.search(r"VmHWM:\s*(\d+)", status)[1])
    raise AssertionError("The worker is in no job.")
