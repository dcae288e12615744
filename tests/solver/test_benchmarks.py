"""The benchmarks still run, at sizes at which their figures mean nothing."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def findings_of(*names):
    command = [sys.executable, ROOT / "benchmarks/run_all.py", "--quick", *names]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    files = [ROOT / f"results/benchmarks-quick/{name}.json" for name in names]
    return [json.loads(file.read_bytes())["text"] for file in files]


def test_a_benchmark_runs_by_name():
    (shares,) = findings_of("time_shares")
    assert "the sweep" in shares


@pytest.mark.slow
def test_the_comparisons_run():
    case, accuracy, scaling = findings_of("case", "accuracy", "scaling")
    assert "`lean`, with `rules: extended`" in case
    assert "`adaptive` against `fixed`" in accuracy
    assert "ten times the area" in scaling


@pytest.mark.slow
def test_the_commands_are_timed():
    startup, commands, parallel = findings_of("startup", "commands", "parallel")
    assert "start-up of `pickett run`" in startup
    assert "a fit of 30 duels" in commands and "| solving them |" in commands
    assert "today, `lean`" in parallel or "need two cores" in parallel


@pytest.mark.slow
def test_the_large_analysis_runs():
    (text,) = findings_of("large_analysis")
    assert "a fit's proposal, 100 cases" in text and "Sobol's indices, 100 cases" in text


def test_the_docs_take_only_the_findings_that_there_are(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from run_all import filled

    old = "<!-- case -->\nold\n<!-- end -->\ntext\n<!-- peers -->\nkept\n<!-- end -->"
    assert filled(old, {"case": {"text": "new", "setting": ""}}) == old.replace("old", "new")
