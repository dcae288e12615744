"""The manual says what the code does, and its site builds."""

import json
import re
import sys

import pytest
from commands_run import BIN, ROOT, launch

TOOLS = ROOT / "tools/docs"
SOURCES = ("src", "workflow", "config", "baseline", "examples", "slurm", "benchmarks")


def test_the_generated_pages_are_the_codes(tmp_path):
    done = launch(sys.executable, TOOLS / "reference.py", tmp_path)
    assert done.returncode == 0, done.stderr
    pages = list(tmp_path.iterdir())
    assert pages
    for page in pages:
        committed = ROOT / "docs/reference" / page.name
        assert committed.read_bytes() == page.read_bytes(), "Run: make reference"


@pytest.mark.parametrize("kind", ["scenario", "study"])
def test_the_reference_has_every_key(kind):
    schema = json.loads((ROOT / f"schemas/{kind}.schema.json").read_bytes())
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    pages = (ROOT / f"docs/reference/{each}-keys.md" for each in {"scenario", kind})
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert keys <= set(re.findall(r"(?m)^\| `(\w+)` ", text))


def test_every_page_that_the_code_names_exists():
    files = [ROOT / "Makefile", ROOT / "Snakefile", ROOT / "results/README.md"]
    for suffix in ("py", "smk", "yaml", "ipynb"):
        files += [file for top in SOURCES for file in (ROOT / top).rglob(f"*.{suffix}")]
    for file in files:
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text(encoding="utf-8")):
            assert (ROOT / page).is_file(), file


@pytest.mark.slow
def test_the_tutorial_runs_as_it_is_written(tmp_path):
    (folder := tmp_path / "with spaces").mkdir()
    done = launch(sys.executable, TOOLS / "tutorial.py", folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "warning:" not in done.stdout

    def result(name):
        return json.loads((folder / "my-battles/results" / name).read_bytes())

    assert result("once/summary.json")["story"]
    assert 0 < result("doubt/summary.json")["outcomes"]["attacker"]["share"] < 1
    assert all(each["reached"] for each in result("fit/fit.json")["observed"].values())
    assert result("plan/search.json")["high"] < 0


@pytest.mark.slow
def test_a_broken_link_anchor_or_picture_fails_the_build(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/index.md").write_text("# Manual\n\n## Pages\n\n- [One](one.md)\n")

    def build(text):
        (tmp_path / "docs/one.md").write_text(f"# One\n\n{text}\n")
        options = ("--quiet", "--fail-on-warning", "--fresh-env", "--conf-dir", TOOLS)
        return launch(BIN / "sphinx-build", *options, tmp_path, tmp_path / "site")

    done = build("[a](index.md#pages)\n\n```math\n\\frac{1}{2}\n```")
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "site/docs/one.html").read_text(encoding="utf-8")
    assert "<mfrac>" in page and 'src="http' not in page
    done = build("[a](gone.md) [b](index.md#lost) [c](#missing) ![d](absent.png) [e](../no.py)")
    assert done.returncode
    for name in ("gone", "lost", "missing", "absent.png", "no.py"):
        assert name in done.stderr
