"""Kill workers, ranks, Snakemake and nodes at random moments, recover as docs/how-to/recover.md
says, and compare each study's tables with those of an undisturbed run.

    python tests/soak.py [--kills 100] [--seed 1]

Run it as root: it starts a Slurm of two nodes, and kills nothing but its own studies and nodes.
The seed fixes each kill's kind and trigger. What the victim is doing by then varies.
"""

import argparse
import itertools
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import clusters
import pandas as pd
import psutil
from study_project import SCENARIO, SNAKEMAKE, Project

import pickett

CASES = 119
PAUSE = 0.3  # seconds added to each battle, or a study would end before it could be disturbed
NODES = ("node1", "node2")
LONGEST_STUDY = 3600  # seconds, after which it counts as hung
# On Slurm or not, the config, and the kinds of kill.
SETUPS = [
    (True, {"ranks": 1}, ["worker"] * 4 + ["node"] * 2 + ["Snakemake"]),
    (False, {"ranks": 2, "case_files": False}, ["rank"] * 3 + ["Snakemake"]),
    (True, {"ranks": 2}, ["rank"] * 3 + ["node"]),
    (False, {"ranks": 1}, ["worker"] * 3 + ["Snakemake"]),
    (True, {"ranks": 1, "case_files": False}, ["worker"] * 4 + ["node"] * 2 + ["Snakemake"]),
]
OF_THE_RUN = ["solver_seconds", "ranks"]  # columns that tell how a case was solved


class Study:
    def __init__(self, parent, name, cluster=None, pause=PAUSE, **config):
        self.project = Project.create(parent, name, cases_per_job=CASES + 1, **config)
        brief = SCENARIO.replace("duration: 200", "duration: 10").replace("[150,", "[290,")
        self.project.write("skirmish.yaml", brief)
        self.project.set_study(cases=CASES)
        self.project.set_faults({"pause": pause})
        self.cluster, self.log = cluster, self.project.folder / "snakemake.log"
        self.deadline = time.monotonic() + LONGEST_STUDY
        self.was_disturbed = False
        self.start()

    def start(self, *options):
        command = [SNAKEMAKE, "reduce", "-c2"]
        if self.cluster:  # a forgotten job counts as failed after the latency
            command = [*self.cluster.login, *command[:2], "--profile=slurm", "--latency-wait=3"]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*command, *options],
                cwd=self.project.folder,
                env=self.project.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def goes_on(self):
        """False once it has succeeded. A run that a kill has ended is started again."""
        if time.monotonic() > self.deadline:
            raise TimeoutError(f"It hangs: see {self.log}")
        if (status := self.process.poll()) in (None, 0):
            return status is None
        if not self.was_disturbed:
            raise RuntimeError(f"It failed with no kill: see {self.log}")
        self.was_disturbed = False
        self.start()
        return True

    def await_moment(self, battles, seconds):
        """Until so many more battles have begun, or the time has passed."""
        goal, deadline = self.begun() + battles, time.monotonic() + seconds
        while self.goes_on() and self.begun() < goal and time.monotonic() < deadline:
            if self.is_publishing():
                return
            time.sleep(0.01)

    def begun(self):
        log = self.project.folder / "begun.log"
        return log.read_text().count("\n") if log.exists() else 0

    def is_publishing(self):
        return (self.project.results / "logs/reduce.log").exists()

    def workers(self):
        """Those of this study, each with its node."""
        if self.cluster:
            found = [(each, node) for node in NODES for each in self.cluster.processes(node)]
        else:
            found = []
            with suppress(psutil.NoSuchProcess):
                found = [(each, None) for each in psutil.Process(self.process.pid).children(True)]
        return [(each, node) for each, node in found if self.is_worker(each)]

    def is_worker(self, process):
        with suppress(psutil.Error):
            words = process.cmdline()
            here = process.cwd() == str(self.project.folder)
            return here and words[:1] == [sys.executable] and "solve-cases" in words
        return False

    def kill(self, kind, draws):
        """Whether there was still something to kill."""
        which, is_early, seconds = draws.random(), draws.random() < 0.2, draws.uniform(0, 2)
        # Half of the others are aimed at the end of a battle, where its result is written.
        delay = draws.choice([draws.uniform(0, PAUSE), PAUSE + draws.uniform(0, 0.03)])
        battles = draws.randint(1, 3)
        if is_early:  # while processes start
            self.await_moment(battles, 4 * seconds if kind == "Snakemake" else seconds)
        else:
            self.await_moment(battles, LONGEST_STUDY)
        workers = []
        while kind != "Snakemake" and not (workers := self.workers()):
            if self.is_publishing() or not self.goes_on():
                return False
            time.sleep(0.5)
        if not is_early:
            self.await_moment(1, LONGEST_STUDY)
            time.sleep(delay)
        if kind == "Snakemake":
            return self.kill_snakemake()
        worker, node = workers[int(which * len(workers))]
        with suppress(psutil.NoSuchProcess):
            if self.is_worker(worker):
                self.was_disturbed = True
                self.cluster.lose(node) if kind == "node" else worker.kill()
                return True
        return False

    def kill_snakemake(self):
        """With its local steps, as by a power cut. Its jobs on Slurm go on."""
        if not self.goes_on():
            return False
        self.was_disturbed = True
        os.killpg(self.process.pid, signal.SIGKILL)
        return self.process.wait() == -signal.SIGKILL

    def kill_while_publishing(self, delay):
        while self.goes_on() and not list(self.project.results.glob(".work/*/staged/outcomes*")):
            time.sleep(0.01)
        time.sleep(delay)
        return self.kill_snakemake()

    def tables(self):
        while self.goes_on():
            time.sleep(0.2)
        stored = pickett.open_results(self.project.results)
        summary = {key: value for key, value in stored.summary.items() if key != "provenance"}
        histories = [stored.history(case) for case in range(CASES + 1)]
        return summary, [stored.inputs, stored.outcomes.drop(columns=OF_THE_RUN), *histories]


def disturb(study, kinds, most, draws):
    kills = Counter()
    while kills.total() < most - 1 and study.goes_on() and not study.is_publishing():
        kind = draws.choice(kinds)
        kills[kind] += study.kill(kind, draws)
    kills["Snakemake"] += study.kill_while_publishing(draws.uniform(0, 0.05))
    return kills


def soak(folder, cluster, count, seed):
    summary, tables = Study(folder, "undisturbed", pause=0).tables()
    assert summary["finished"] == tables[1]["attacker_casualties"].nunique() == CASES + 1
    kills = Counter()
    for number, (on_slurm, config, kinds) in enumerate(itertools.cycle(SETUPS), 1):
        study = Study(folder, f"study-{number}", cluster if on_slurm else None, **config)
        try:
            most = min(count - kills.total(), count // len(SETUPS))
            made = disturb(study, kinds, most, random.Random(f"{seed} {number}"))
            found_summary, found_tables = study.tables()
        finally:
            if study.process.poll() is None:
                os.killpg(study.process.pid, signal.SIGKILL)
        assert found_summary == summary, study.log
        for found, table in zip(found_tables, tables, strict=True):
            pd.testing.assert_frame_equal(found, table, check_exact=True, obj=str(study.log))
        cluster.clear()
        kills += made
        where = "Slurm" if on_slurm else "one machine"
        print(f"Study {number}, on {where} with {config}: identical after {dict(+made)}")
        if kills.total() >= count:
            print(f"{kills.total()} kills in {number} studies, all identical: {dict(kills)}")
            return


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the cluster is stopped
    folder = Path(tempfile.mkdtemp(prefix="soak-")).resolve()
    print(f"The studies and their logs are in {folder}")
    with clusters.two_nodes() as cluster:
        soak(folder, cluster, arguments.kills, arguments.seed)
