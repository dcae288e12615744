# The config, the study and its backlog, all checked before Snakemake builds its graph.

import gc
import re
import shlex
import sys
from pathlib import Path

import pickett
from pickett.workflow.warm import WarmProcesses

# First of all, so that they load their libraries while this process loads its own.
IS_REAL_RUN = workflow.is_main_process and not workflow.output_settings.dryrun
WARM = WarmProcesses() if IS_REAL_RUN else None
gc.freeze()  # loading makes no garbage, and each collection would search all that Snakemake loaded

from pickett.ensemble.launch import PICKETT as PICKETT_WORDS
from pickett.files.cache import fall_back_on, fallback_note, seems_compiled
from pickett.paper.studies import TARGETS_STUDIES
from pickett.results import layout
from pickett.study.load import load_study
from pickett.workflow import jobs
from pickett.workflow.oversight import Oversight
from pickett.workflow.settings import is_paper_study, load_settings
from pickett.workflow.study_run import StudyRun, plain_errors
from snakemake.utils import available_cpu_count

# Without --cores, use them all. A default profile cannot say so: it would overrule -j, and the
# Slurm profile's cores too, which would cut every job's threads to the login node's.
if workflow.resource_settings.cores is None and workflow.resource_settings.nodes is None:
    workflow.resource_settings.cores = workflow.global_resources["_cores"] = available_cpu_count()

with plain_errors():
    SETTINGS = load_settings(config)

fall_back_on(SETTINGS.results)
if workflow.is_main_process and (note := fallback_note()):
    print(note, file=sys.stderr)


include: "cluster.smk"


def study_run(path, cases=None, home=None):
    return StudyRun(path, cases, SETTINGS, workflow.is_main_process, cluster_limits, RUNS, home)


def targets_run(name):
    """A folder that an earlier release laid out borrows a study that it lacks."""
    if (path := STUDIES / f"{name}.yaml").exists():
        return study_run(path, SETTINGS.cases)
    return study_run(INSTALLED / "config" / "studies" / path.name, SETTINGS.cases, STUDIES)


def run_of(wildcards):
    return RUNS[wildcards.get("study", STUDY.stem)]


def sources(*packages):
    """The files of Pickett's subpackages. As a rule's input, they rerun it after an edit."""
    root = Path(pickett.__file__).parent
    files = (file for package in packages for file in (root / package).rglob("[!.]*"))
    return sorted(file for file in files if file.is_file() and file.suffix != ".pyc")


def installed(wildcards, output):
    """The `pickett` command, as a param, since a module's shell commands see none of its globals.

    Snakemake does not track a param that takes `output`, so a moved installation reruns nothing.
    """
    return WARM.tabulating.command if WARM else PICKETT


def installed_solver(wildcards, output):
    """The same for the steps that solve. A job in the queue must do its own work."""
    return WARM.solving.command if WARM and not on_queue() else PICKETT


def on_queue():
    """Known only once the graph is being built. A dry run shows it by its cap on jobs."""
    dry_on_queue = workflow.dryrun and workflow.nodes is not None
    return workflow.non_local_exec or workflow.remote_exec or dry_on_queue


def side_by_side():
    return 1 if on_queue() else max(1, workflow.cores // CORES_A_CASE)


RUNS = {}  # by name: the config's study, those that it needs, and those of other targets
STUDY = SETTINGS.study
RUN = study_run(STUDY, SETTINGS.cases)
LOADED = RUN.study
RESULTS_ROOT, RESULTS = SETTINGS.results, RUN.results
SUMMARY = RESULTS / layout.SUMMARY
LOGS = RESULTS / layout.LOGS
FULL_PAPER = is_paper_study(STUDY) and len(LOADED.numbers) >= len(load_study(STUDY).numbers)

# Used as a module, the workflow may have no baseline beside it.
INSTALLED = pickett.workflow_rules().parents[1]
PROJECT = Path() if Path("baseline").is_dir() else INSTALLED
STUDIES = PROJECT / "config" / "studies"

RUNS |= {name: targets_run(name) for name in TARGETS_STUDIES}
CHAIN = {name: study_run(each.path) for name, each in RUN.sources.chain().items()}
RUNS |= CHAIN | {STUDY.stem: RUN}
DEFAULT_TARGETS = [RUN.receipt, SUMMARY]
if workflow.is_main_process:
    Oversight(workflow, RESULTS_ROOT, RUNS, WARM)

# Each rule of a study is defined twice: with no wildcard for the config's, so that it is a target.
FOLDERS = {"": RESULTS, "_other": RESULTS_ROOT / "{study}"}
OTHERS = "|".join(re.escape(name) for name in RUNS if name != STUDY.stem)
WAVE = RESULTS_ROOT / "{study}" / layout.WORK / "{update_name}" / "{wave}"

CORES_A_CASE = SETTINGS.ranks * SETTINGS.threads
IS_COMPILE_DUE = not seems_compiled()
FIRST = 1  # the priority of a study's own steps. Others fill the cores that those leave idle.

PICKETT = shlex.join(PICKETT_WORDS)
CASES_OPTION = "" if SETTINGS.cases is None else f"--cases {SETTINGS.cases}"  # for users' rules
LOGGED = " 2>&1 | tee {log:q}"
