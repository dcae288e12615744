"""One writer to a folder. The system holds the locks, so they end with the process."""

import errno
import fcntl
import os
import socket
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from pickett.errors import PickettError
from pickett.results.layout import WORK

LOCK = Path(WORK, "lock")
OTHER_FILES = Path(".snakemake", "pickett.lock")
PATIENCE = 2.0  # seconds: a process that was just killed may not have let go yet


def takes(file: BinaryIO, kind: int, byte: int = 0) -> bool:
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            fcntl.lockf(file, kind | fcntl.LOCK_NB, 1, byte)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EAGAIN):
                raise NoLocks from error
            if time.monotonic() > deadline:
                return False
            time.sleep(0.1)
        else:
            return True


class NoLocks(Exception):
    """Some cluster file systems have none."""


@contextmanager
def holding_folder(folder: Path, writes: bool) -> Iterator[None]:
    """Runs that only read a folder may share it."""
    if writes:
        (folder / WORK).mkdir(parents=True, exist_ok=True)
    elif not os.access(folder / LOCK, os.R_OK):
        yield
        return
    with (folder / LOCK).open("a+b" if writes else "rb", buffering=0) as file:
        if not takes(file, fcntl.LOCK_EX if writes else fcntl.LOCK_SH):
            file.seek(0)
            owner = file.read(200).decode(errors="replace") or "reading it"
            raise PickettError(
                f"{folder}: another run is using this folder ({owner}). Wait until it ends, or set"
                " another `results`."
            )
        if not writes:
            yield
            return
        file.truncate(0)
        file.write(f"process {os.getpid()} on {socket.gethostname()}".encode())
        try:
            yield
        finally:
            file.truncate(0)


@contextmanager
def holding_files(paths: Iterable[Path]) -> Iterator[None]:
    """For what a user's own rules write elsewhere. Each path has a byte of one file."""
    with OTHER_FILES.open("ab") as file:
        for path in paths:
            if not takes(file, fcntl.LOCK_EX, zlib.crc32(os.fsencode(path.resolve()))):
                raise PickettError(f"{path}: another run is making this. Wait until it ends.")
        yield
