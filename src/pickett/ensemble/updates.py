"""An update: one attempt to bring a study's folder up to date, with its own folder under `.work/`.

Its cases go in waves. A fit or a search has several, each proposed from the results of those
before it, and any other study has one.
"""

import json
import zlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from pickett.ensemble.queue import PUBLISHED, Queue, Task
from pickett.files.atomic import atomic_path, write_text
from pickett.results import layout
from pickett.results.design import DESIGN
from pickett.results.steered import BEST, FIT, FITTED, POSTERIOR, SEARCH

CONCLUSIONS = (POSTERIOR, FITTED, FIT, BEST, SEARCH)
TABLES = (layout.INPUTS, layout.GROUND, DESIGN, layout.OUTCOMES, *CONCLUSIONS, layout.SUMMARY)


def serials_of(wave: range, variants: int, variant: int | None = None) -> range:
    """A wave's serial numbers in the order of solving: the base's cases, then each variant's."""
    serials = range(variants * wave.start, variants * wave.stop)
    return serials if variant is None else serials[variant * len(wave) :][: len(wave)]


@dataclass(frozen=True)
class Manifest:
    """What is kept of the study beside its queues."""

    variants: list[str | None]  # the base first
    waves: list[list[int]]  # each one's first case number, and the next one's
    packed: bool
    staged: bool
    heading: dict[str, Any]  # what summary.json says of the study
    basis: str = ""  # as in its snapshot


class Update:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.results = folder.parent.parent
        self.staged = folder / "staged"  # the new tables, until all are complete
        self.receipt = folder / PUBLISHED

    @classmethod
    def all_in(cls, results: Path) -> list[Self]:
        """Oldest first."""
        found = map(cls, (results / layout.WORK).glob("[0-9]*-*"))
        return sorted(found, key=lambda update: update.number)

    @property
    def number(self) -> int:
        return int(self.folder.name.partition("-")[0])

    @property
    def key(self) -> str:
        return self.folder.name.partition("-")[2]

    @property
    def basis(self) -> str | None:
        try:
            return self.manifest().basis
        except (OSError, ValueError, TypeError):
            return None

    def queue(self, wave: int) -> Queue:
        return Queue(self.folder / str(wave))

    def inputs(self, wave: int) -> Path:
        """A wave's rows of the table of inputs, which the last wave joins."""
        return self.folder / str(wave) / layout.INPUTS

    def outcomes(self, wave: int, variant: str | None) -> Path:
        """Of a wave's cases, for the steps that propose the later waves."""
        return layout.variant_folder(self.folder / str(wave), variant) / layout.OUTCOMES

    def write_manifest(self, manifest: Manifest) -> None:
        write_text(self.folder / "manifest.json", json.dumps(asdict(manifest)))

    def manifest(self) -> Manifest:
        return Manifest(**json.loads((self.folder / "manifest.json").read_bytes()))

    def tasks(
        self, variant: str | None, waves: range | None = None, scenarios: bool = True
    ) -> Iterator[Task]:
        """A variant's cases in order: all, or those of some waves."""
        manifest = self.manifest()
        for wave in range(len(manifest.waves)) if waves is None else waves:
            index = manifest.variants.index(variant)
            serials = serials_of(range(*manifest.waves[wave]), len(manifest.variants), index)
            yield from self.queue(wave).tasks(serials, scenarios)

    def save_proposal(self, wave: int, proposal: np.ndarray) -> None:
        with atomic_path(self.folder / str(wave) / "proposal.npy") as draft:
            np.save(draft, proposal)

    def proposals(self, name: str = "{}/proposal.npy") -> list[np.ndarray]:
        """Those from which it has drawn so far, for waves 1, 2 and on."""
        found: list[np.ndarray] = []
        while True:
            try:
                found.append(np.load(self.folder / name.format(len(found) + 1)))
            except (OSError, ValueError, EOFError):
                return found

    def keys(self, wave: int, variant: str | None) -> list[str] | None:
        """Of the cases that it has queued for a wave, if it came so far."""
        try:
            return [task.key for task in self.tasks(variant, range(wave, wave + 1), False)]
        except (OSError, ValueError, TypeError, LookupError):
            return None

    def write_receipt(self, batches: list[list[str]]) -> None:
        sums = {"times": self.checksum(read_cases=False), "content": self.checksum(read_cases=True)}
        write_text(self.receipt, json.dumps({"batches": batches, **sums}))

    def published_batches(self) -> list[list[str]] | None:
        """Each wave's batches, if the update came to its end and its files are as it left them."""
        try:
            receipt = json.loads(self.receipt.read_bytes())
            is_intact = receipt["times"] == self.checksum(read_cases=False) or (
                receipt["content"] == self.checksum(read_cases=True)  # as in a copied folder
            )
            return receipt["batches"] if is_intact else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def checksum(self, read_cases: bool) -> int:
        """Of the tables, and of the cases' files: their content, or else their sizes and times."""
        checksum = 0
        for variant in self.manifest().variants:
            folder = layout.variant_folder(self.results, variant)
            for table in (folder / name for name in TABLES):
                checksum = zlib.crc32(table.read_bytes() if table.exists() else b"-", checksum)
            for name in (layout.CASES, layout.HISTORIES):
                for file in sorted((folder / name).glob("[!.]*.*")):
                    status = file.stat()
                    stamp = b"%d %d" % (status.st_size, status.st_mtime_ns)
                    content = file.read_bytes() if read_cases else stamp
                    checksum = zlib.crc32(content, zlib.crc32(file.name.encode(), checksum))
        return checksum
