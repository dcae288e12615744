"""`pickett init --upgrade`, on part of a folder that commit 067e7e8 laid out, and on later ones."""

import os
import shutil
import stat
import tarfile
from pathlib import Path

import pytest
from commands_run import ROOT, contents, small_study, snakemake

from pickett.cli.init import init
from pickett.errors import InputError
from pickett.project import location
from pickett.project.folders import lay_out, upgrade
from pickett.project.record import RECORD

OWN_RULE = """
# Mine, å.
rule {name}:
    input:
        SUMMARY,
    output:
        RESULTS / "{name}.txt",
    shell:
        '''
cp {{input:q}} {{output:q}}
'''
"""


@pytest.fixture
def folder(tmp_path):
    with tarfile.open(Path(__file__).with_name("first-release-folder.tar.xz")) as archive:
        for member in archive:
            if member.isfile():
                path = tmp_path / "my battles" / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(member).read())
    return tmp_path / "my battles"


def append(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes((path.read_bytes() if path.exists() else b"") + text.encode())


def replace(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def notes(folder):
    return "\n".join(upgrade(folder).notes)


def edit_everywhere(folder):
    rules, snakefile = folder / "workflow/rules", folder / "Snakefile"
    append(snakefile, OWN_RULE.format(name="in_snakefile"))
    replace(snakefile, "DEFAULT_TARGETS,", 'RESULTS / "in_snakefile.txt",\n        MINE,')
    replace(snakefile, 'reduce.smk"\n', 'reduce.smk"\ninclude: "workflow/rules/mine.smk"\n')
    append(rules / "mine.smk", OWN_RULE.format(name="included"))
    append(rules / "mine.smk", 'MINE = [RESULTS / "included.txt"]\n')
    append(rules / "report.smk", OWN_RULE.format(name="appended"))
    append(rules / "report.smk", 'MINE += [RESULTS / "appended.txt"]\n')
    replace(rules / "solve.smk", "priority: 1", "priority: 7")
    replace(rules / "solve.smk", "\nrule solve:", OWN_RULE.format(name="between") + "\nrule solve:")
    append(snakefile, '\nDEFAULT_TARGETS.append(RESULTS / "between.txt")\n')
    append(folder / "slurm/config.yaml", "# mine\n")


def test_an_unedited_folder_becomes_a_new_one_but_for_its_inputs(folder, tmp_path):
    append(folder / "results/paper/summary.json", "{}")
    inputs = [
        path for top in ("baseline", "config", "results") for path in folder.glob(f"{top}/**/*.*")
    ]
    before = {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in inputs}
    assert "edited" not in notes(folder)
    assert before == {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in inputs}
    assert not (folder / "workflow").exists() and not (folder / "before-upgrade").exists()
    for name in ("Snakefile", "slurm/config.yaml", "docs/index.md", "docs/reference/api.md"):
        assert (folder / name).read_bytes() == (ROOT / name).read_bytes()


def test_no_line_of_the_users_is_lost_and_a_second_upgrade_changes_nothing(folder, capsys):
    edit_everywhere(folder)
    (folder / "Snakefile").chmod(0o640)
    before = contents(folder)
    said = notes(folder)
    after = contents(folder)
    profile = "slurm/config.yaml"
    for name in ("Snakefile", "workflow/rules/report.smk", "workflow/rules/solve.smk", profile):
        assert after[f"before-upgrade/{name}"] == before[name]
        assert f"before-upgrade/{name}" in said
    assert after["workflow/rules/mine.smk"] == before["workflow/rules/mine.smk"]
    assert after[profile] == before[profile].replace(b"executor: slurm", b"executor: pickett-slurm")
    assert "NOT in force: your changes to `rule compile`" in said
    assert after["workflow/rules/own_solve.smk"].decode() == OWN_RULE.format(name="between")[1:]
    assert (
        after["Snakefile"].partition(b"rule all")[2]
        == before["Snakefile"].partition(b"rule all")[2]
    )
    assert stat.S_IMODE((folder / "Snakefile").stat().st_mode) == 0o640

    init(folder, upgrade=True)
    assert contents(folder) == after
    assert "is up to date" in capsys.readouterr().out


@pytest.mark.slow
def test_an_old_folder_names_its_cure_and_then_runs_the_users_rules(folder):
    edit_everywhere(folder)
    small_study(folder)
    refused = snakemake(folder, "--dry-run")
    assert refused.returncode and "pickett init --upgrade ." in refused.stdout
    assert "Traceback" not in refused.stdout
    upgrade(folder)
    done = snakemake(folder, "all", "between")
    assert done.returncode == 0, done.stdout
    made = contents(folder / "results/small")
    for name in ("in_snakefile", "included", "appended", "between"):
        assert made[f"{name}.txt"] == made["summary.json"]
    assert "report.html" not in made  # the user's `rule all` leaves it out


def test_text_added_to_a_rule_file_is_included_by_an_unedited_snakefile(folder):
    append(folder / "workflow/rules/reduce.smk", OWN_RULE.format(name="mine"))
    append(folder / "workflow/rules/reduce.smk", 'DEFAULT_TARGETS += [RESULTS / "mine.txt"]')
    append(folder / "workflow/rules/own_reduce.smk", "# taken")
    small_study(folder)
    assert "NOT" not in notes(folder)
    assert (folder / "workflow/rules/own_reduce.smk").read_text() == "# taken"
    planned = snakemake(folder, "--dry-run")
    assert planned.returncode == 0 and "results/small/mine.txt" in planned.stdout, planned.stdout


@pytest.mark.parametrize(
    ("text", "said"),
    [("    retries: 2\n", "your changes to `rule reduce`"), ("x = (\n", "syntax error")],
)
def test_appended_text_that_cannot_stand_alone_is_kept_aside(folder, text, said):
    append(folder / "workflow/rules/reduce.smk", text)
    assert said in notes(folder)
    assert (folder / "before-upgrade/workflow/rules/reduce.smk").read_text().endswith(text)
    assert not (folder / "workflow").exists()


def test_includes_are_mended_however_they_are_written(folder):
    (folder / "Snakefile").write_bytes(
        b"configfile: 'caf\xe9.yaml'\r\n"
        b"include:\r\n    './workflow/rules/common.smk'  # first\r\n"
        b"if config:\r\n    include: 'workflow/rules/solve.smk'\r\n"
        b"# include: 'workflow/rules/figures.smk'\r\n"
        b"from pickett.ensemble import layout"
    )
    said = notes(folder)
    assert (folder / "Snakefile").read_bytes() == (
        b"configfile: 'caf\xe9.yaml'\r\n"
        b"import pickett\r\ninclude: pickett.workflow_rules()\r\n# first\r\n"
        b"if config:\r\n    pass\r\n"
        b"# include: 'workflow/rules/figures.smk'\r\n"
        b"from pickett.ensemble import layout"
    )
    assert "You had left out workflow/rules/figures.smk" in said
    assert "`from pickett.ensemble import layout` is private" in said


def test_a_linked_snakefile_stays_a_link(folder, tmp_path):
    (folder / "Snakefile").rename(tmp_path / "shared")
    (folder / "Snakefile").symlink_to(tmp_path / "shared")
    upgrade(folder)
    assert (folder / "Snakefile").is_symlink()
    assert "workflow_rules" in (tmp_path / "shared").read_text()


def test_a_full_disk_changes_nothing(folder, monkeypatch):
    edit_everywhere(folder)
    before, write = contents(folder), Path.write_bytes

    def write_until_full(path, data):
        if "Snakefile" in path.name:
            raise OSError("No space left on device")
        write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_until_full)
    with pytest.raises(OSError, match="No space"):
        upgrade(folder)
    assert contents(folder) == before


def test_an_upgrade_that_is_cut_short_at_any_step_can_be_finished(folder, tmp_path, monkeypatch):
    edit_everywhere(folder)
    monkeypatch.setattr(os, "fsync", lambda file: None)
    keep = ("Snakefile", "slurm/config.yaml", "docs/tutorial.md")  # and docs/run.md is dropped
    monkeypatch.setattr(
        "pickett.project.folders.template_files", lambda: {n: ROOT / n for n in keep}
    )
    whole = upgrade(shutil.copytree(folder, tmp_path / "whole"))
    steps = len(whole.writes) + len(whole.removals)

    def mortal(act):
        def step(path, *arguments, **options):
            if not options and next(lives, None) is None:  # a draft's clean-up is no step
                raise KeyboardInterrupt
            return act(path, *arguments, **options)

        return step

    for stop in range(steps):
        copy, lives = shutil.copytree(folder, tmp_path / str(stop)), iter(range(stop))
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Path, "replace", mortal(Path.replace))
            patch.setattr(Path, "unlink", mortal(Path.unlink))
            upgrade(copy)
        upgrade(copy)
        assert contents(copy) == contents(whole.folder), stop


def test_plain_init_names_the_upgrade_and_does_not_spoil_it(folder, capsys):
    init(folder)
    assert "pickett init --upgrade" in capsys.readouterr().out
    assert "edited" not in notes(folder)
    assert (folder / "Snakefile").read_bytes() == (ROOT / "Snakefile").read_bytes()


def test_a_later_folder_is_upgraded_by_its_own_record(tmp_path, monkeypatch):
    template, folder = tmp_path / "template", tmp_path / "folder"
    monkeypatch.setattr(location, "PACKED", template)
    names = ["Snakefile", "config/config.yaml", "docs/edited", "docs/deleted", "docs/dropped"]
    for name in names:
        (template / name).parent.mkdir(parents=True, exist_ok=True)
        (template / name).write_text("one")
    lay_out(folder)
    (folder / "docs/edited").write_text("mine")
    (folder / "docs/deleted").unlink()
    (folder / "workflow/rules").mkdir(parents=True)
    (folder / "workflow/rules/common.smk").write_text("mine")
    for name in [*names, "docs/new"]:
        (template / name).write_text("two")
    (template / "docs/dropped").unlink()

    said = notes(folder)

    assert {name: data for name, data in contents(folder).items() if name != RECORD} == {
        "Snakefile": b"two",
        "config/config.yaml": b"one",
        "docs/edited": b"mine",
        "docs/new": b"two",
        "workflow/rules/common.smk": b"mine",
    }
    assert "Kept your edited docs/edited" in said and "Kept your config/config.yaml" in said


@pytest.mark.parametrize(
    ("name", "text", "cure"),
    [("Snakefile", "rule a:\n    shell: 'true'\n", "Put that line"), (RECORD, "[", "Delete it")],
)
def test_a_folder_that_cannot_be_mended_is_left_alone(folder, name, text, cure):
    (folder / name).write_text(text)
    before = contents(folder)
    with pytest.raises(InputError, match=cure):
        upgrade(folder)
    assert contents(folder) == before


def test_other_folders_are_refused(tmp_path):
    with pytest.raises(InputError, match="is not a folder that `pickett init` made"):
        upgrade(tmp_path / "mistyped")
    assert not (tmp_path / "mistyped").exists()
    (tmp_path / "src/pickett").mkdir(parents=True)
    shutil.copytree(ROOT / "workflow", tmp_path / "workflow")
    with pytest.raises(InputError, match="git pull"):
        upgrade(tmp_path)
