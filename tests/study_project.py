"""A folder with the workflow and a small study, in which tests run the real Snakemake."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import yaml

from pickett.analysis import steering
from pickett.battle.solve import solve
from pickett.ensemble.backlog import find_backlog
from pickett.ensemble.batch import Batch
from pickett.ensemble.prepare import prepare_wave
from pickett.ensemble.publish import publish
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.worker import solve_cases
from pickett.study.load import load_study
from pickett.study.sources import read_sources

ROOT = Path(__file__).parents[1]
SNAKEMAKE = Path(sys.executable).parent / "snakemake"
FAULTS = str(ROOT / "tests/ensemble/faults")
CASES = 5
NUMBERS = list(range(CASES + 1))

SCENARIO = """\
name: skirmish
grid: {nx: 64, ny: 64, spacing: 8}
time: {step: 1, duration: 200}
sides: {attacker: Red, defender: Blue}
terrain: {elevation: heights.csv}
units:
  - {name: A, side: Red, strength: 900, morale: 0.3, position: [150, 250], bearing: 90,
     shape: {front: 40, depth: 20}, orders: [{march: {to: [300, 250]}}]}
  - {name: B, side: Blue, strength: 700, morale: 1, position: [340, 250], bearing: 270,
     shape: {front: 40, depth: 20}}
"""
HEIGHTS = "x,y,z\n0,0,0\n504,0,9\n0,504,2\n504,504,12\n250,250,3\n"
STUDY = {
    "scenario": "skirmish.yaml",
    "cases": CASES,
    "perturb": [{"target": "units.*.strength", "scale": {"uniform": [0.3, 1.7]}}],
}


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.use("small")
        # The environment is not active, as when someone types .venv/bin/snakemake.
        path = [entry for entry in os.get_exec_path() if Path(entry) != SNAKEMAKE.parent]
        self.environment = os.environ | {
            "PATH": os.pathsep.join(path),
            "PYTHONPATH": os.pathsep.join(filter(None, [FAULTS, os.getenv("PYTHONPATH")])),
        }

    @classmethod
    def create(cls, parent, name="it's a $project", **config):
        project = cls(parent / name)
        for part in ("profiles", "slurm"):
            shutil.copytree(ROOT / part, project.folder / part)
        shutil.copy(ROOT / "Snakefile", project.folder)
        project.write("skirmish.yaml", SCENARIO)
        project.write("heights.csv", HEIGHTS)
        config = {"study": "small.yaml", "results": "my results", **config}
        project.write("config/config.yaml", yaml.safe_dump(config))
        project.set_study()
        project.set_faults({})
        return project

    def use(self, study, root="my results"):
        self.file, self.results = self.folder / f"{study}.yaml", self.folder / root / study

    def copy(self, parent):
        return Project(shutil.copytree(self.folder, parent / self.folder.name))

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text)

    def set_study(self, **changes):
        self.write("small.yaml", yaml.safe_dump(STUDY | changes))

    def set_faults(self, faults):
        self.write("faults.json", json.dumps(faults))

    def start(self, *command):
        return subprocess.Popen(
            command,
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            # A test run in the background would otherwise pass on its deafness to Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def snakemake(self, *arguments, status=0):
        return finish(self.start(SNAKEMAKE, *arguments), status)

    def tables(self, *config, cores=1):
        """Run as far as the tables, which spares the time of the plots."""
        return self.snakemake("reduce", f"-c{cores}", *(["--config", *config] if config else []))

    def snapshot(self, cases=None, packed=False, retry=False):
        return Snapshot.take(
            read_sources(self.file, cases), self.results, packed=packed, retry_failed=retry
        )

    def backlog(self, cases=None, packed=False):
        return find_backlog(self.snapshot(cases, packed))

    def update(self, cases=None, packed=False, publishing=True, retry=False):
        """The workflow's steps in this process. Gives the numbers of the cases that it solved."""
        snapshot = self.snapshot(cases, packed, retry).settled()
        if (backlog := find_backlog(snapshot)).published:
            return []
        solved = []
        for wave in range(len(backlog.waves)):
            prepare_wave(snapshot, backlog.update, wave, steering=steering)
            for name in backlog.batches(wave, 4):
                batch = Batch(backlog.update.queue(wave).path.parent, name)
                solved += [task.number for task in batch.unsolved()]
                solve_cases(batch)
        if publishing:
            publish(snapshot, backlog.update, steering if snapshot.study.is_steered else None)
        return solved

    def begun(self):
        """The cases whose battle was begun since the last time of asking."""
        log = self.folder / "begun.log"
        numbers = sorted(map(int, log.read_text().split())) if log.exists() else []
        log.unlink(missing_ok=True)
        return numbers

    def await_stall(self, number, process):
        """Wait until a case stalls, and give its worker's process id and Slurm job."""
        marker = self.folder / f"stalled-{number}"
        while not marker.exists():
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.1)
        pid, job = marker.read_text().split()
        return int(pid), job

    def summary(self):
        return json.loads((self.results / "summary.json").read_text())

    def outcomes(self):
        return pd.read_parquet(self.results / "outcomes.parquet")

    def assert_undisturbed(self, numbers=NUMBERS, variant=None):
        """The tables hold these cases, each bit for bit as when it is solved here and now."""
        study = load_study(self.file, max(numbers))
        folder = self.results / "variants" / variant if variant else self.results
        histories = pq.read_table(folder / "histories.parquet").to_pandas()
        outcomes = pd.read_parquet(folder / "outcomes.parquet").query("status == 'ok'")
        assert list(histories["case"].unique()) == list(outcomes["case"]) == numbers
        for row in outcomes.itertuples():
            result = solve(study.case(row.case, variant))
            stored = histories[histories["case"] == row.case]
            stored = stored.sort_values("time_s", kind="stable", ignore_index=True)
            expected = result.history.to_pandas()
            pd.testing.assert_frame_equal(stored.drop(columns="case"), expected, check_exact=True)
            assert row.attacker_casualties == result.summary["casualties"]["Red"] > 0
            assert row.defender_casualties == result.summary["casualties"]["Blue"] > 0
            assert row.retreat_share == result.summary["retreat_share"]


def finish(process, status=0):
    try:
        output = process.communicate(timeout=300)[0]
    finally:
        process.kill()
    assert process.returncode == status, output
    return output
