"""Fields of the ground, built once and then kept in memory and on disk."""

import hashlib
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from pickett.errors import InputError
from pickett.files.atomic import atomic_path
from pickett.files.cache import cache_folder
from pickett.files.text import no_such_file

FIELDS_IN_MEMORY = 8
DISK_BYTES = 500_000_000
ALWAYS_READ_BYTES = 1_000_000
MOST_READ_BYTES = 32 * 2**20

recent: dict[str, tuple[np.ndarray, list[str]]] = {}  # the last is the newest


def is_recent(key: str) -> bool:
    return key in recent


def cached_field(
    key: str, build: Callable[[list[str]], np.ndarray]
) -> tuple[np.ndarray, list[str]]:
    """A copy of the field, and the warnings that `build` added to its list."""
    field, warnings = recent.pop(key, (None, []))
    if field is None:
        path = cache_folder("ground") / f"{key}.npz"
        field, warnings = load(path)
        if field is None:
            field = build(warnings)
            store(path, field, warnings)
    recent[key] = field, warnings
    if len(recent) > FIELDS_IN_MEMORY:
        del recent[next(iter(recent))]
    return field.copy(), list(dict.fromkeys(warnings))


def load(path: Path) -> tuple[np.ndarray | None, list[str]]:
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            return arrays["field"], arrays["warnings"].tolist()
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None, []


def store(path: Path, field: np.ndarray, warnings: list[str]) -> None:
    """Keep only the newest fields: a study that perturbs the terrain makes one for each case."""
    with suppress(OSError):  # a full or contested cache only costs time
        with atomic_path(path) as draft:
            np.savez(draft, field=field, warnings=warnings)
        others = {other: other.stat() for other in path.parent.glob("[!.]*.npz") if other != path}
        total = 0
        for other in sorted(others, key=lambda other: -others[other].st_mtime):
            total += others[other].st_size
            if total > DISK_BYTES:
                other.unlink()


def files_hash(paths: list[Path]) -> list[str]:
    """Vast files, of which the map may need little, are known by their size, date and start."""
    if sum(path.stat().st_size for path in paths) <= MOST_READ_BYTES:
        return [file_hash(path) for path in paths]
    stamps = []
    for path in paths:
        with path.open("rb") as file:
            start, status = hashlib.sha256(file.read(2**14)).hexdigest(), path.stat()
        is_read_whole = status.st_size <= 2**14
        stamps.append(start if is_read_whole else f"{start} {status.st_size} {status.st_mtime_ns}")
    return stamps


def file_hash(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"{path}: {no_such_file(path)}")
    status = path.stat()
    # Two quick edits can share a timestamp, so it is trusted only where reading is slow.
    read = content_hash if status.st_size > ALWAYS_READ_BYTES else content_hash.__wrapped__
    try:
        return read(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


@lru_cache(maxsize=64)
def content_hash(path: Path, version: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
