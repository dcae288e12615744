"""What a change solves again, and what the folder holds meanwhile."""

import json
import shutil

import pandas as pd
import pyarrow.parquet as pq
import pytest
from study_project import HEIGHTS, NUMBERS, SCENARIO, Project

import pickett
from pickett import numerics
from pickett.battle import solve
from pickett.ensemble.backlog import numerics_notice
from pickett.ensemble.prepare import prepare_wave
from pickett.ensemble.publish import publish
from pickett.errors import PickettError, SolverError
from pickett.results.keys import inputs_hash, result_key
from pickett.results.store import Store
from pickett.scenario.model import Model
from pickett.study.load import load_study
from pickett.workflow.closing import closing_words

both_layouts = pytest.mark.parametrize("packed", [False, True])


@pytest.fixture
def project(tmp_path):
    project = Project.create(tmp_path)
    assert project.update() == NUMBERS
    return project


def test_each_result_says_what_made_it(project):
    stored = pickett.open_results(project.results)
    for row in stored.outcomes.itertuples():
        case = stored.scenario(row.case)
        assert row.inputs_hash == inputs_hash(case)
        assert (row.ranks, row.threads) == (1, 1)
        assert row.cpu and row.solver_hash and "numba" in json.loads(row.versions)
        assert row.attacker_initial == case.units[0].strength
        lost_and_left = row.attacker_casualties + row.attacker_survivors
        assert row.attacker_initial == pytest.approx(lost_and_left)
    for table in filter(lambda path: path.is_file(), project.results.rglob("*.parquet")):
        if ".work" not in table.parts:
            assert pq.read_schema(table).metadata[b"format_version"] == b"1"


@both_layouts
def test_more_cases_solve_the_new_ones_and_fewer_lose_nothing(project, packed):
    assert project.update(8, packed) == [6, 7, 8]
    assert project.update(2, packed) == []
    project.assert_undisturbed([0, 1, 2])
    assert len(list(project.results.glob("cases/*"))) == (0 if packed else 3)
    assert len(pd.read_parquet(project.results / "inputs.parquet")) == 3
    assert project.update(8, not packed) == []
    project.assert_undisturbed(list(range(9)))


def test_a_packed_study_reads_as_one_with_case_files(project, tmp_path):
    packed = Project.create(tmp_path, "packed")
    packed.update(packed=True)
    ours, theirs = (pickett.open_results(each.results) for each in (packed, project))
    assert len(list(packed.results.glob("*/*.parquet"))) == 1
    assert not list(packed.results.glob("spare/*")) and not list(packed.results.glob("cases/*"))
    for case in NUMBERS:
        pd.testing.assert_frame_equal(ours.history(case), theirs.history(case), check_exact=True)
        assert ours.scenario(case).units == theirs.scenario(case).units
        assert ours.scenario(case).terrain.elevation == packed.folder / "heights.csv"


def test_new_ground_solves_again_and_the_old_results_wait(project):
    before = project.outcomes()
    project.write("heights.csv", HEIGHTS.replace("250,250,3", "250,250,15"))
    assert project.update() == NUMBERS
    project.assert_undisturbed()
    assert (project.outcomes()["attacker_casualties"] != before["attacker_casualties"]).all()
    project.write("heights.csv", HEIGHTS)
    assert project.backlog().pending == []


def test_only_the_cases_that_a_change_affects_are_pending(project):
    project.write("skirmish.yaml", "# a comment\n" + SCENARIO.replace("skirmish", "renamed"))
    project.write("heights.csv", HEIGHTS.replace(",", ";").replace("\n", "\r\n"))
    assert project.backlog().pending == []
    project.set_study(seed=1)
    assert project.backlog().pending == NUMBERS[1:]
    project.set_study(variants={"slow": {"set": {"model.max_speed": 1}}})
    assert project.backlog().pending == [number + len(NUMBERS) for number in NUMBERS]
    project.set_study()
    project.write("skirmish.yaml", SCENARIO.replace("strength: 700", "strength: 701"))
    assert project.backlog().pending == NUMBERS


def test_a_new_key_at_its_default_changes_no_results_key(project):
    class LaterModel(Model):
        weather: float = 1.0

    class LaterScenario(pickett.Scenario):
        model: LaterModel = LaterModel()

    today = pickett.load_scenario(project.folder / "skirmish.yaml")
    later = LaterScenario.model_construct(**dict(today) | {"model": LaterModel()})
    assert result_key(later) == result_key(today)
    wet = later.model_copy(update={"model": LaterModel(weather=2)})
    assert result_key(wet) != result_key(today)


@both_layouts
def test_new_numerics_are_announced_and_the_old_tables_stay_meanwhile(project, monkeypatch, packed):
    old = pickett.open_results(project.results)
    outcomes, history = old.outcomes, old.history(3)
    assert numerics_notice(project.backlog(8)) is None
    monkeypatch.setattr(numerics, "NUMERICS_VERSION", numerics.NUMERICS_VERSION + 1)
    assert "9 cases will be solved again" in numerics_notice(project.backlog(8))

    assert project.update(8, packed, publishing=False) == list(range(9))
    meanwhile = pickett.open_results(project.results)
    pd.testing.assert_frame_equal(meanwhile.outcomes, outcomes)
    pd.testing.assert_frame_equal(meanwhile.history(3), history)
    assert len(meanwhile.inputs) == 6
    project.assert_undisturbed()

    assert project.update(8, packed) == []
    assert project.summary()["provenance"]["numerics_version"] == numerics.NUMERICS_VERSION
    project.assert_undisturbed(list(range(9)))


def test_damaged_results_are_solved_again_but_new_thresholds_and_measures_are_not(project):
    victory = {"attacker_at_most": 0.2, "conclusive_at_least": 0.9}
    project.set_study(victory=victory, measures={"lost": {"losses": {"units": "A"}}})
    files = sorted(project.results.glob("histories.parquet/*"))
    files[1].write_bytes(files[1].read_bytes()[:-100])
    content = bytearray(files[2].read_bytes())
    content[200] ^= 1
    files[2].write_bytes(content)
    files[4].unlink()
    assert project.update() == [1, 2, 4]
    project.assert_undisturbed()
    assert project.summary()["victory"] == victory
    outcomes = project.outcomes()
    assert list(outcomes["lost"]) == pytest.approx(list(outcomes["attacker_casualties"]))
    assert f"{outcomes['lost'].mean():,.0f} men on average" in closing_words(project.results)


def test_a_damaged_table_is_written_again_without_solving(project):
    for name in ("outcomes.parquet", "inputs.parquet", "summary.json", "cases/0002.yaml"):
        assert project.backlog().published
        (project.results / name).write_bytes(b"damaged")
        assert not project.backlog().published
        assert project.update() == []
        assert (project.results / name).read_bytes() != b"damaged"


def test_files_that_only_have_new_times_leave_nothing_to_do(project):
    for file in project.results.glob("*/0*"):
        file.touch()
    assert project.backlog().published


def test_a_dropped_variant_leaves_only_spare_results(project):
    variant = shutil.copytree(project.results, project.folder / "copy")
    (project.results / "variants").mkdir()
    variant = variant.rename(project.results / "variants/dropped")
    project.update(4)
    assert not (variant / "summary.json").exists() and not Store(variant).files
    assert len(Store(variant).holders) == len(NUMBERS)


def test_no_table_changes_while_a_case_is_missing(project):
    backlog = project.backlog(7)
    prepare_wave(project.snapshot(7), backlog.update)
    with pytest.raises(PickettError, match="case 6"):
        publish(project.snapshot(7), backlog.update)
    project.assert_undisturbed()


@both_layouts
def test_a_failed_case_has_its_file_and_bounds_the_shares(tmp_path, monkeypatch, packed):
    project, real_solve = Project.create(tmp_path), solve.solve
    doomed = load_study(project.folder / "small.yaml").case(2).units

    def failing(scenario, **options):
        if scenario.units == doomed:
            raise SolverError("made on purpose")
        return real_solve(scenario, **options)

    monkeypatch.setattr(solve, "solve", failing)
    project.update(packed=packed)
    project.assert_undisturbed([0, 1, 3, 4, 5])
    assert pickett.load_scenario(project.results / "cases/0002.yaml").units == doomed
    assert len(list(project.results.glob("cases/*"))) == (1 if packed else 6)
    words = closing_words(project.results)
    assert "1 failed" in words and "bounds" in words and "Case 2: made on purpose" in words


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_cases_written_on_several_cores_are_those_of_pickett_cases(tmp_path):
    project = Project.create(tmp_path)
    prepare_wave(project.snapshot(), project.backlog().update, cores=4)
    for expected in pickett.write_cases(project.folder / "small.yaml", project.results / "again"):
        assert (project.results / "cases" / expected.name).read_text() == expected.read_text()
