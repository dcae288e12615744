"""The one check of whether a file that is derived from results still follows from them.

A step's record holds the key of all that it was made from, and a checksum of all that it made.
Files' times play no part, so a record holds in a copied folder too.
"""

import json
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pickett.files.atomic import write_text
from pickett.results.keys import digest

RECORDS = Path(".work", "made-from")


def checksums(files: Iterable[Path]) -> list[int]:
    return [zlib.crc32(file.read_bytes()) for file in files]


def versions(files: Iterable[Path]) -> list[int | None]:
    """Any write changes these, even one that is undone."""
    return [file.stat().st_ctime_ns if file.exists() else None for file in files]


@dataclass
class Derivation:
    """One step that derives files. `folder` is the one in `results` that holds them."""

    folder: Path
    inputs: list[Path]
    meaning: str  # of what else they follow from
    outputs: list[Path]
    originals: list[Path]  # what it reads that no step makes, and that a user might be editing

    def __post_init__(self) -> None:
        self._versions = versions(self.originals)

    @cached_property
    def _file(self) -> Path:
        name = self.outputs[0].relative_to(self.folder).as_posix()
        return self.folder / RECORDS / f"{digest(name)[:16]}.json"

    def _record(self) -> dict[str, object]:
        key = digest(self.meaning, *checksums(self.inputs))[:20]
        return {"key": key, "outputs": checksums(self.outputs)}

    def is_current(self) -> bool:
        try:
            return json.loads(self._file.read_bytes()) == self._record()
        except (OSError, ValueError):
            return False

    def forget(self) -> None:
        self._file.unlink(missing_ok=True)

    def record(self) -> None:
        """Unless something was edited under the step. The next run then does it again."""
        if versions(self.originals) == self._versions:
            with suppress(OSError):
                write_text(self._file, json.dumps(self._record()))
