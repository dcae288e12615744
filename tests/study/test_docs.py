"""The examples of the pages on studies, fitting and searching."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from pickett.cli.init import init
from pickett.study.load import load_study

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "how-to/studies.md").read_text(encoding="utf-8")
STUDIES = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
(COMMANDS,) = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture
def mine(tmp_path):
    init(tmp_path)
    return tmp_path / "config/studies/mine.yaml"


@pytest.mark.slow
def test_the_first_study_leads_to_a_report(mine, tmp_path):
    mine.write_text(STUDIES[0])
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", f"{COMMANDS.strip()} cases=1"],  # fewer cases, to be quick
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "82 runs" in done.stdout
    results = tmp_path / "results/mine"
    assert "without-stannard" in (results / "report.html").read_text(encoding="utf-8")
    differences = pd.read_parquet(results / "variant_differences.parquet").set_index("output")
    assert differences.loc["attacker_casualties", "difference"] != 0
    units = pd.read_parquet(results / "units.parquet")
    assert units.loc[units["unit"] == "Stannard", "variant"].isna().tolist() == [True]


def test_the_other_examples_are_valid(mine):
    sizes = []
    for text in STUDIES[1:]:
        mine.write_text(text)
        study = load_study(mine)
        sizes.append((study.numbers[-1], study.variants))
    assert sizes == [(10, []), (150, ["second-wave"])]


def example(page, pattern=r"```yaml\n(.*?)```"):
    return re.findall(pattern, (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[0]


@pytest.mark.parametrize("page", ["fitting", "search"])
def test_the_fit_and_the_search_are_valid_for_heron_ridge(mine, tmp_path, page):
    battle = tmp_path / "examples/heron-ridge/battle.yaml"
    battle.write_text(example("how-to/gis.md", r"<<'END'\n(.*?)END\n"))
    head = f"""scenario: {battle}
cases: 200
perturb: [{{target: model.fire_area, scale: {{uniform: [0.5, 2]}}}}]
measures: {{first_break: {{break_time: {{units: Lowland}}}}}}
"""
    head += "variants: {relieved: {scale: {units.Upland.strength: 2}}}\n" * (page == "fitting")
    mine.write_text(head + example(f"how-to/{page}.md"))
    assert len(load_study(mine).waves) > 3
