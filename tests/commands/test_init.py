import json
import shutil
import stat

import pytest
from commands_run import ROOT, contents, small_study, snakemake

from pickett.cli import init as command
from pickett.errors import InputError
from pickett.project import location
from pickett.project.record import RECORD


def test_a_project_is_made_of_the_repositorys_own_files(tmp_path):
    command.init(tmp_path / "new/my battles")
    files = contents(tmp_path / "new/my battles")
    needed = {"Snakefile", "slurm/config.yaml", "config/studies/paper.yaml", "baseline/heights.csv"}
    assert needed <= set(files) and files.pop(RECORD)
    assert not any(name.startswith("workflow") for name in files)
    assert all(data == (ROOT / name).read_bytes() for name, data in files.items())
    assert [name for name in files if name.startswith("results/")] == ["results/README.md"]


def test_nothing_is_overwritten_and_what_is_missing_is_added(tmp_path, capsys):
    folder = tmp_path / "project"
    command.init(folder)
    (folder / "config/config.yaml").write_text("cases: 3\n")
    (folder / "Snakefile").unlink()
    (folder / "Snakefile").symlink_to(tmp_path / "not mounted")
    before = contents(folder)
    shutil.rmtree(folder / "baseline")
    command.init(folder)
    assert contents(folder) == before
    assert (folder / "Snakefile").is_symlink()
    assert f"Kept your {folder / 'config/config.yaml'}" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["project", "project/config"])
def test_a_file_in_a_folders_place_stops_it_before_any_writing(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="must be a folder"):
        command.init(tmp_path / "project")
    assert contents(tmp_path) == {name: b"mine"}


def test_a_read_only_installation_gives_files_that_can_be_edited(tmp_path, monkeypatch):
    packaged = tmp_path / ".venv/pickett/project"
    (packaged / "__pycache__").mkdir(parents=True)
    (packaged / "__pycache__/script.pyc").touch()
    (packaged / "Snakefile").touch(0o444)
    monkeypatch.setattr(location, "PACKED", packaged)
    command.init(tmp_path / "project")
    assert set(contents(tmp_path / "project")) == {"Snakefile", RECORD}
    assert (tmp_path / "project/Snakefile").stat().st_mode & stat.S_IWUSR


@pytest.mark.slow
def test_a_new_folder_runs_a_study_and_the_users_own_rule(tmp_path):
    command.init(tmp_path)
    small_study(tmp_path)
    with (tmp_path / "Snakefile").open("a") as snakefile:
        snakefile.write(
            "\nrule mine:\n    input: SUMMARY\n    output: RESULTS_ROOT / 'mine.txt'\n"
            "    shell: '{PICKETT} check {STUDY:q} > {output:q}'\n"
        )
    done = snakemake(tmp_path, "all", "mine")
    assert done.returncode == 0, done.stdout
    assert json.loads((tmp_path / "results/small/summary.json").read_text())["finished"] == 3
    assert (tmp_path / "results/small/report.html").stat().st_size
    assert "small" in (tmp_path / "results/mine.txt").read_text()


@pytest.mark.slow
def test_another_workflow_uses_the_rules_as_a_module(tmp_path):
    small_study(tmp_path)
    page = (ROOT / "docs/how-to/workflow.md").read_text(encoding="utf-8")
    (tmp_path / "Snakefile").write_text(page.split("```python\n")[-1].partition("```")[0])
    done = snakemake(tmp_path, "results/small/report.html")
    assert done.returncode == 0, done.stdout
    assert "pickett_solve" in done.stdout
    assert json.loads((tmp_path / "results/small/summary.json").read_text())["finished"] == 3
    assert "Nothing to be done" in snakemake(tmp_path, "results/small/report.html").stdout
