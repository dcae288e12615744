"""The cache of compiled kernels: damaged, shared by installations, and with nowhere to go."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from commands_run import ROOT, launch, run

import pickett
from pickett.compiled import kernels
from pickett.files import cache

WHEEL = ROOT / "tests/scenarios/wheel.yaml"
DAMAGES = {
    "cut short": lambda content: content[: len(content) // 2],
    "emptied": lambda content: b"",
    "zeroed": lambda content: bytes(len(content)),
    "partly zeroed": lambda content: content[:20] + bytes(8) + content[28:],
}


def double(value):
    return 2 * value


def is_loaded_from_disk():
    """As by a new process."""
    compiled = kernels.kernel()(double)
    with kernels.compiling_alone("tiny"):
        assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.mark.parametrize("damage", DAMAGES)
def test_damage_is_noticed_and_mended(tmp_path, monkeypatch, damage):
    monkeypatch.setattr(kernels, "kernel_folder", lambda: tmp_path)
    assert not is_loaded_from_disk()
    for pattern, still_loads in [("*.nbi", True), ("*.nbc", False)]:
        assert kernels.is_compiled("tiny")
        (file,) = tmp_path.glob(pattern)
        file.write_bytes(DAMAGES[damage](file.read_bytes()))
        assert not kernels.is_compiled("tiny")
        assert is_loaded_from_disk() == still_loads
    assert kernels.is_compiled("tiny") and is_loaded_from_disk()


@pytest.fixture
def temp(tmp_path, monkeypatch):
    """The folder for temporary files, where the usual cache cannot be written."""
    (folder := tmp_path / "temp").mkdir(0o700)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("PICKETT_CACHE", f"{os.devnull}/cache")
    monkeypatch.setenv(cache.FALLBACK, "")
    return folder


def test_an_unwritable_cache_gives_way_to_the_results_or_to_the_users_own_folder(tmp_path, temp):
    assert cache.cache_folder("a") == temp / f"pickett-cache-{os.getuid()}/a"
    assert cache.temporary_cache().stat().st_mode & 0o777 == 0o700
    cache.fall_back_on(tmp_path / "results")
    assert cache.cache_folder("a") == tmp_path / "results/.cache/a"
    assert "PICKETT_CACHE" in cache.fallback_note()


@pytest.mark.parametrize("fault", ["open", "a link", "another's", "in an open folder"])
def test_a_folder_that_others_could_fill_gives_way_to_a_passing_one(tmp_path, temp, fault):
    (folder := cache.temporary_cache()).mkdir(0o700)
    if fault == "open":
        folder.chmod(0o777)
    elif fault == "a link":
        folder.symlink_to(folder.rename(tmp_path / "elsewhere"))
    elif fault == "in an open folder":
        temp.chmod(0o777)
    elif os.getuid() == 0:
        os.chown(folder, 65534, 65534)
    else:
        pytest.skip("only root can give a folder away")
    code = "from pickett.files.cache import cache_folder; print(cache_folder('a'))"
    passing = Path(launch(sys.executable, "-c", code).stdout.strip())
    assert passing.name == "a" and not passing.parent.exists()
    assert not list(folder.iterdir())


@pytest.mark.slow
def test_an_unwritable_home_compiles_once_for_any_output_and_install_path(tmp_path, temp):
    shutil.copytree(Path(pickett.__file__).parent, tmp_path / "elsewhere/pickett")
    home = {"PICKETT_CACHE": "", "XDG_CACHE_HOME": "", "HOME": os.devnull}
    first = run(WHEEL, tmp_path / "first", env=home)
    assert "Compiling" in first.stderr and str(cache.temporary_cache()) in first.stderr
    before = {file: file.stat().st_mtime_ns for file in temp.rglob("*.nb?")}
    again = run(WHEEL, tmp_path / "again", env=home | {"PYTHONPATH": str(tmp_path / "elsewhere")})
    assert (again.returncode, again.stderr) == (0, "")
    assert {file: file.stat().st_mtime_ns for file in temp.rglob("*.nb?")} == before != {}
