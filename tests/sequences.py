"""Random edits, undoings, copies, kills and retries, after which one more run must mend all.

`python tests/sequences.py 200` tries that many, by turns of a study, a fit and a search.
"""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pandas as pd
from study_project import SNAKEMAKE, Project

DUEL = """\
name: duel
grid: {nx: 96, ny: 64, spacing: 8}
time: {step: 1, duration: 60}
sides: {attacker: Red, defender: Blue}
model: {close_combat: 0, fire_area: 1.0e+6}
units:
  - {name: A, side: Red, strength: 1500, morale: 10, position: [280, 250], bearing: 90,
     shape: {front: 40, depth: 20}}
  - {name: B, side: Blue, strength: 900, morale: 10, position: [480, 250], bearing: 270,
     shape: {front: 40, depth: 20}}
"""
COMMON = "scenario: skirmish.yaml\nseed: 0\nmeasures: {lost: {losses: {units: A}}}\n"
STRENGTHS = "perturb: [{target: units.*.strength, scale: {uniform: [0.8, 1.2]}}]\n"
STUDY = COMMON + STRENGTHS + "cases: 12\nvariants: {far: {add: {units.A.position.x: -30}}}\n"
FIT = f"""{COMMON}cases: 20
perturb: [{{name: fire, target: model.infantry_fire, set: {{uniform: [2, 12]}}}}]
fit: {{observed: {{lost: {{value: 120, sd: 5}}}}}}
"""
SEARCH = f"""{COMMON}{STRENGTHS}cases: 36
search:
  maximise: defender_casualties
  choose:
    - {{name: x, target: units.A.position.x, set: [200, 340]}}
    - {{name: face, target: units.A.bearing, set: [40, 140]}}
"""
# Each is made, or else undone.
EDITS = [
    ("seed: 0", "seed: 7"),
    ("\nmeasures", " # a comment\nmeasures"),
    ("units: A}", "units: A, at: 40}"),
    ("strength: 900", "strength: 950"),
    ("[0.8, 1.2]", "[0.7, 1.3]"),
    ("cases: 12", "cases: 15"),
    ("far:", "further:"),
    ("[2, 12]", "[1, 15]"),
    ("value: 120", "value: 100"),
    ("[200, 340]", "[220, 300]"),
    ("maximise", "minimise"),
]
UNREPEATABLE = ["solver_seconds"]


def duel_project(parent, study, scenario=DUEL):
    project = Project.create(parent)
    project.write("skirmish.yaml", scenario)
    project.write("small.yaml", study)
    return project


def tables_of(project):
    found = {}
    for folder in (project.results, *(f.parent for f in project.results.glob("*/*/summary.json"))):
        if ".work" not in folder.parts:
            for file in folder.glob("*.parquet"):
                table = pd.read_parquet(file).drop(columns=UNREPEATABLE, errors="ignore")
                found[file.relative_to(project.results)] = table.map(repr)
    return found


def assert_same_tables(project, clean):
    ours, theirs = tables_of(project), tables_of(clean)
    assert ours.keys() == theirs.keys() and len(ours) >= 8
    for name, table in theirs.items():
        pd.testing.assert_frame_equal(ours[name], table, obj=str(name))
    for name in ("fit.json", "search.json", "fitted.yaml", "best.yaml"):
        files = [each.results / name for each in (project, clean)]
        assert len({file.read_text() if file.exists() else None for file in files}) == 1, name
    summaries = [json.loads((e.results / "summary.json").read_text()) for e in (project, clean)]
    assert len({json.dumps(each | {"provenance": None}) for each in summaries}) == 1


class Sequence:
    def __init__(self, parent, seed):
        self.parent, self.random, self.steps = parent, random.Random(seed), []
        self.project = duel_project(parent / "0", (STUDY, FIT, SEARCH)[seed % 3])
        self.edited = []

    def texts(self):
        return [(self.project.folder / f).read_text() for f in ("small.yaml", "skirmish.yaml")]

    def edit(self, change=None):
        text = "".join(self.texts())
        old, new = change or self.random.choice([e for e in EDITS if e[0] in text or e[1] in text])
        old, new = (new, old) if new in text else (old, new)
        for name, content in zip(("small.yaml", "skirmish.yaml"), self.texts(), strict=True):
            self.project.write(name, content.replace(old, new))
        self.edited += [] if change else [tuple(sorted((old, new), key=len))]

    def undo(self):
        self.edit(self.edited.pop() if self.edited else None)

    def copy(self):
        """Without Snakemake's memory, and with new times."""
        folder = self.parent / str(len(self.steps)) / self.project.folder.name
        unwanted = shutil.ignore_patterns(".snakemake")
        shutil.copytree(self.project.folder, folder, copy_function=shutil.copy, ignore=unwanted)
        self.project = Project(folder)

    def start(self, *config):
        packed = f"case_files={self.random.random() < 0.7}"
        return self.project.start(SNAKEMAKE, "analyse", "-c2", "--config", packed, *config)

    def run(self, *config):
        self.start(*config).communicate(timeout=300)  # too many failures can end a fit

    def fail(self):
        self.project.set_faults(dict.fromkeys(self.random.sample(range(1, 20), 4), "raise"))
        self.run()
        self.project.set_faults({})

    def retry(self):
        self.run("retry_failed=true")

    def midway(self):
        process = self.start(f"retry_failed={self.random.random() < 0.3}")
        with suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=self.random.uniform(1.5, 5.5))
        return process

    def kill(self):
        process = self.midway()
        with suppress(ProcessLookupError):
            os.killpg(process.pid, self.random.choice([signal.SIGKILL] * 2 + [signal.SIGINT]))
        process.communicate(timeout=300)

    def edit_midway(self):
        process = self.midway()
        self.edit()
        process.communicate(timeout=300)
        if self.random.random() < 0.5:
            self.undo()


def try_sequence(parent, seed, cleans):
    """Give its steps. `cleans` holds the undisturbed runs made so far."""
    sequence = Sequence(parent, seed)
    verbs = ["edit", "edit", "undo", "copy", "fail", "retry", "kill", "kill", "edit_midway"]
    for verb in [
        sequence.random.choice(["run", "fail", "kill"]),
        *sequence.random.sample(verbs, 4),
    ]:
        sequence.steps.append(verb)
        getattr(sequence, verb)()
    retry = f"retry_failed={'fail' in sequence.steps}"
    sequence.project.snakemake("analyse", "-c2", "--config", retry)
    if (texts := tuple(sequence.texts())) not in cleans:
        cleans[texts] = duel_project(parent.with_name(f"{parent.name}-clean"), *texts)
        cleans[texts].snakemake("analyse", "-c2")
    assert_same_tables(sequence.project, cleans[texts])
    return sequence.steps


def main(count, first=0):
    cleans, done = {}, Counter()
    scratch = Path(tempfile.mkdtemp(prefix="sequences-"))  # kept if one fails
    for seed in range(first, first + count):
        print(f"Sequence {seed}:", end=" ", flush=True)
        steps = try_sequence(scratch / str(seed), seed, cleans)
        print(", ".join(steps))
        done.update(steps)
        shutil.rmtree(scratch / str(seed))
    shutil.rmtree(scratch)
    print(f"All {count} gave the tables of a clean run. Steps: {dict(done)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
