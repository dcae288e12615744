"""`snakemake --profile slurm` on two nodes, with no accounting and a short memory for jobs."""

import json
import os
import signal

import pytest
from clusters import SUBMITTED, wait_until
from ensemble.test_chains import three_links
from sequences import assert_same_tables
from study_project import Project, finish

import pickett
from pickett.ensemble.launch import PICKETT

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("two nodes")]

# The first time, rank 1 never comes, and rank 0 waits for it in MPI_Init.
HANGS_ONCE = """
exec srun --mpi=pmi2 "$1" "$2" sh -c '
    if [ $SLURM_PROCID = 1 ] && mkdir hung 2>/dev/null; then exec sleep 600; fi
    exec "$@"' sh "${@:3}"
"""


def test_ranks_across_two_nodes_outlive_a_lost_node_an_exception_and_a_crash(pair, tmp_path):
    project = Project.create(tmp_path, "project", ranks=2)
    project.set_faults({1: "stall", 2: "raise", 3: "abort"})
    process = pair.submit(project, "reduce", "--latency-wait", "5")

    project.await_stall(1, process)
    assert pair.jobs("%N") == ["node[1-2]"]
    pair.lose("node2")
    output = finish(process)

    assert output.count(SUBMITTED) == 3  # to try the launcher, then the batch twice
    assert project.summary()["provenance"]["ranks"] == [2]
    reasons = project.outcomes()["reason"].dropna().to_dict()
    assert reasons == {2: "ZeroDivisionError: made on purpose", 3: "The solver crashed: Aborted"}
    project.assert_undisturbed([0, 1, 4, 5])


def test_a_launch_that_hangs_is_ended_and_made_again(pair, tmp_path):
    (tmp_path / "launcher").write_text(HANGS_ONCE)
    trial = [*PICKETT, "try-launcher", "verdict", "--launcher=bash launcher", "--ranks=2"]
    impatient = os.environ | {"PICKETT_LAUNCH_SECONDS": "8"}
    done = pair.run("salloc", "-n2", *trial, cwd=tmp_path, env=impatient)
    assert "Launch 1 of 3 hung for 8 s" in done.stderr
    assert (tmp_path / "verdict").read_text() == "works\n"


def test_jobs_that_slurm_forgets_between_two_polls_are_not_waited_for(pair, tmp_path):
    """One succeeds and one is cancelled while Snakemake is stopped, as if it polled seldom."""
    project = Project.create(tmp_path, "project", cases_per_job=3)
    blocker = pair.run("sbatch", "--parsable", "-n2", "-o", os.devnull, "--wrap", "sleep 600")
    process = pair.submit(project, "reduce", "--latency-wait", "2")
    seen = ""
    while "Jobs waiting in Slurm's queue" not in seen or seen.count(SUBMITTED) < 2:
        line = process.stdout.readline()
        assert line, seen
        seen += line

    process.send_signal(signal.SIGSTOP)
    try:
        pair.run("scancel", pair.jobs(states="PENDING")[0], blocker.stdout.strip())
        wait_until(lambda: not pair.jobs(states="all"))
    finally:
        process.send_signal(signal.SIGCONT)
    output = finish(process)

    assert output.count("ended with the status 'forgotten'") == output.count(SUBMITTED) == 1
    project.assert_undisturbed()


def test_ctrl_c_cancels_the_jobs(pair, tmp_path):
    project = Project.create(tmp_path, "project", cases_per_job=1)
    pair.run("sbatch", "-n2", "-J", "blocker", "-o", os.devnull, "--wrap", "sleep 600")
    process = pair.submit(project, "reduce", "--slurm-jobname-prefix", "mine")
    wait_until(lambda: sum(name.startswith("mine") for name in pair.jobs("%j")) == 6, process)
    os.killpg(process.pid, signal.SIGINT)
    finish(process, 1)
    assert pair.jobs("%j") == ["blocker"]


def test_a_fit_goes_wave_by_wave_to_its_report(pair, tmp_path):
    project = Project.create(tmp_path, "project")
    truth = pickett.run(pickett.load_scenario(project.folder / "skirmish.yaml"))
    observed = truth.summary["casualties"]["Blue"]
    project.set_study(
        cases=30,
        perturb=[{"target": "units.A.strength", "set": {"uniform": [300, 1500]}}],
        fit={"observed": {"defender_casualties": {"value": observed, "sd": observed / 30}}},
    )
    output = finish(pair.submit(project))
    assert output.count(SUBMITTED) > 1
    fit = json.loads((project.results / "fit.json").read_text())
    (strength,) = fit["inputs"].values()
    assert strength["low"] < 900 < strength["high"] < strength["low"] + 600
    assert (project.results / "report.html").exists()


def test_one_command_runs_a_chain_to_the_tables_of_a_local_run(pair, tmp_path):
    queued, local = (three_links(tmp_path / name) for name in ("queued", "local"))
    output = finish(pair.submit(queued, "analyse", "--config", "study=last.yaml"))
    local.snakemake("analyse", "-c2", "--config", "study=last.yaml")
    assert output.count(SUBMITTED) >= 6  # a job for each wave of each link
    assert_same_tables(queued, local)
    for link in ("small", "plan"):
        for project in (queued, local):
            project.use(link)
        assert queued.outcomes()["defender_casualties"].equals(
            local.outcomes()["defender_casualties"]
        )
