"""Where compiled kernels and prepared ground are kept between runs."""

import os
import stat
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from pickett.fingerprint import kernel_fingerprint

FALLBACK = "PICKETT_FALLBACK_CACHE"  # in the environment, so that workers and jobs inherit it


def cache_folder(name: str) -> Path:
    """A writable folder in the first of the lasting caches that has one, or else for this run."""
    for root in filter(None, [usual_cache(), os.environ.get(FALLBACK), temporary_cache()]):
        if can_use(Path(root)) and can_write(folder := Path(root, name)):
            return folder
    can_write(folder := Path(scratch().name, name))
    return folder


def kernel_cache(tools: str) -> Path:
    """For this source, and the compiler and processor that `tools` stands for."""
    return cache_folder(kernels_name(tools))


def kernels_name(tools: str) -> str:
    return f"kernels-{kernel_fingerprint()[:16]}-{tools}"


def seems_compiled() -> bool:
    """Good enough for planning, and found without loading the compiler."""
    return any(cache_folder("").glob(f"{kernels_name('*')}/*.nbi"))


def fall_back_on(results: Path) -> None:
    """Keep the cache under `results`, which every node sees, if the usual one cannot be written."""
    os.environ[FALLBACK] = str(results.absolute() / ".cache")


def fallback_note() -> str | None:
    if (folder := cache_folder("")) == usual_cache():
        return None
    return (
        f"{usual_cache()} cannot be written, so the compiled solver is kept in {folder}."
        " To choose another place, set PICKETT_CACHE."
    )


def usual_cache() -> Path:
    return Path(os.environ.get("PICKETT_CACHE") or user_cache_path("pickett"))


def temporary_cache() -> Path:
    return Path(tempfile.gettempdir(), f"pickett-cache-{os.getuid()}")


def can_use(root: Path) -> bool:
    """A cache holds code that will be run, so one among other users' files must be ours alone."""
    if root != temporary_cache():
        return True
    with suppress(OSError):
        root.mkdir(0o700, exist_ok=True)
        own, above = root.lstat(), root.parent.stat().st_mode
        is_ours = stat.S_ISDIR(own.st_mode) and own.st_uid == os.getuid()
        can_be_swapped = above & 0o022 and not above & stat.S_ISVTX
        return is_ours and not own.st_mode & 0o077 and not can_be_swapped
    return False


def can_write(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK)
    return False


@cache
def scratch() -> tempfile.TemporaryDirectory[str]:
    """Deleted when Python exits."""
    return tempfile.TemporaryDirectory(prefix="pickett-", ignore_cleanup_errors=True)
