"""The studies in config/studies, and `pickett cases`."""

import json
import math
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats
from shipped_studies import STUDIES, shipped

from pickett.scenario.load import load_scenario
from pickett.study.cases import inputs_table
from pickett.study.describe import describe

ANGLE = (1985, 1265)
WITHIN_A_FIFTH, WITHIN_TWOFOLD = stats.uniform(0.8, 0.4), stats.uniform(0.5, 1.5)


def pickett(*arguments):
    command = [sys.executable, "-m", "pickett", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_papers_draws_have_the_stated_distributions_and_are_independent():
    drawn = inputs_table(shipped("paper")).to_pandas().set_index("case").drop(0)
    assert len(drawn) == 1000
    laws = {
        r"\.[xy]$": stats.norm(0, 100),
        r"(bearing|face)$": stats.norm(0, 10),
        r"(front|depth|morale|march_speed|strength|losses)$": WITHIN_A_FIFTH,
        r"(combat|fire|range)$": WITHIN_TWOFOLD,
    }
    for name, values in drawn.items():
        (law,) = (law for pattern, law in laws.items() if re.search(pattern, name))
        assert stats.kstest(values, law.cdf).pvalue > 0.01 / drawn.shape[1], name
    correlations = np.corrcoef(drawn.T) - np.eye(drawn.shape[1])
    assert np.abs(correlations).max() < 5.5 / np.sqrt(1000)


def test_the_paper_perturbs_all_that_it_should_and_no_more():
    base, case = shipped("paper").case(0), shipped("paper").case(17)
    factors = {}
    for old, new in zip(base.units, case.units, strict=True):
        assert {key for key, value in old if value != getattr(new, key)} == {
            *("strength", "morale", "position", "bearing", "shape", "march_speed", "orders")
        }
        factor = factors.setdefault(old.side, new.strength / old.strength)
        assert new.strength == pytest.approx(factor * old.strength)
        for before, after in zip(old.orders, new.orders, strict=True):
            if before.march:
                assert after.march.to != before.march.to
                assert after.march.shape not in (None, before.march.shape, new.shape)
    assert len(set(factors.values())) == 2
    for old, new in zip(base.batteries, case.batteries, strict=True):
        assert {key for key, value in old if value != getattr(new, key)} == {"position", "bearing"}
    old, new = dict(base.model), dict(case.model)
    ratios = {key: new[key] / old[key] for key in old if new[key] != old[key]}
    assert ratios.pop("infantry_fire") == pytest.approx(ratios.pop("artillery_fire"))
    assert ratios.pop("infantry_range") == pytest.approx(ratios.pop("artillery_range"))
    assert list(ratios) == ["close_combat", "reference_losses"]


@pytest.mark.parametrize("name", ["fences", "reinforcements", "open-points"])
def test_the_what_ifs_start_from_the_papers_cases(name):
    assert len(shipped(name).numbers) > 150
    assert shipped(name).case(150) == shipped("paper").case(150)


def test_every_kind_of_fence_on_the_map_is_torn_down():
    terrain = shipped("fences").case(1, "no-fences").terrain
    features = json.loads(terrain.features.read_bytes())["features"]
    fences = {kind for f in features if "fence" in (kind := f["properties"]["kind"])}
    assert fences
    assert fences <= set(terrain.omit)


def test_reinforcements_are_added_one_by_one():
    study = shipped("reinforcements")
    for count, variant in enumerate(study.variants, 1):
        added = study.case(0, variant).units[len(study.scenario.units) :]
        assert [(unit.side, unit.strength) for unit in added] == [("Confederate", 1200)] * count
        assert all(math.dist(unit.orders[1].march.to, ANGLE) < 100 for unit in added)
    assert study.case(9, "three-more").units[:-1] == study.case(9, "two-more").units


def test_the_open_points():
    study = shipped("open-points")
    area = study.case(3).model.fire_area
    models = [study.case(3, variant).model for variant in study.variants]
    assert [(model.rally, model.fire_area) for model in models] == [
        (False, area),
        (True, area / 2),
        (True, area * 2),
    ]


def test_the_description_says_what_varies_and_for_how_long():
    lines = describe(shipped("reinforcements"))
    assert "  units.*.strength: scaled by uniform, 0.8 to 1.2 (2 draws)" in lines
    assert re.fullmatch(r"604 runs: about \d+ \w+ of solving on one core\.", lines[-1])


def test_a_case_file_is_the_same_however_many_others_there_are(tmp_path):
    for folder, name, count in (("few", "paper", 2), ("more", "fences", 4)):
        done = pickett(
            "cases", STUDIES / f"{name}.yaml", "--out", tmp_path / folder, "--cases", count
        )
        assert done.returncode == 0, done.stderr
    few = sorted((tmp_path / "few").iterdir())
    assert [path.name for path in few] == ["0000.yaml", "0001.yaml", "0002.yaml"]
    assert all(path.read_bytes() == (tmp_path / "more" / path.name).read_bytes() for path in few)
    assert load_scenario(few[2]) == shipped("paper").case(2)
    variant = load_scenario(tmp_path / "more/variants/no-fences/0004.yaml")
    assert variant == shipped("fences").case(4, "no-fences")


def test_bad_input_writes_no_cases(tmp_path):
    done = pickett("cases", STUDIES / "paper.yaml", "--out", tmp_path / "out", "--cases", -1)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "cases must be at least 0" in done.stderr


def test_each_link_of_the_chain_draws_the_same_uncertainty_once():
    names = [
        [draw.name for draw in shipped(it).draws] for it in ("plan", "plan-reply", "plan-answer")
    ]
    assert sorted(names[0]) == sorted(names[1]) == sorted(names[2])
    assert shipped("plan-paper").variants == ["the plan", "the reply", "the answer"]
    for name in ("on_ridge", "lodged"):
        assert len({repr(shipped(it).measures[name].measure) for it in ("plan", "plan-paper")}) == 1
