"""A study as it was when its run began. The run's steps read this, and never the study's files."""

import pickle
import zlib
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Self

from pickett.errors import PickettError
from pickett.files.atomic import atomic_path
from pickett.fingerprint import source_fingerprint
from pickett.results.keys import digest, result_key
from pickett.results.steered import FIT, POSTERIOR, SEARCH
from pickett.scenario.save import scenario_text
from pickett.study.load import build_study
from pickett.study.sources import Sources
from pickett.study.study import Study
from pickett.terrain.ground import Pins, check_ground, ground_hash, pinning, pins_of

SNAPSHOT = "snapshot.pickle"
TABLE_CODE = ("ensemble", "files", "results", "scenario", "study")


@dataclass(frozen=True)
class Snapshot:
    study: Study  # with stand-ins for the answers of any that it needs, until it is `settled`
    sources: Sources
    results: Path
    key: str  # changes whenever the tables might, and is found without drawing a case
    pins: Pins
    packed: bool
    retry_failed: bool
    paper: bool
    basis: str = ""  # a hash of those answers

    @classmethod
    def take(
        cls,
        sources: Sources,
        results: Path,
        *,
        study: Study | None = None,
        packed: bool = False,
        retry_failed: bool = False,
        paper: bool = False,
    ) -> Self:
        study = study or build_study(sources)
        cases = study.telling_cases()
        with pinning(pins := pins_of(cases)):
            for variant in study.makers:
                check_ground(study.case(0, variant))
            key = digest(
                (study.path, study.numbers, packed, study.measures),
                *study.texts,
                study.given_values(),
                *((result_key(case), ground_hash(case)) for case in cases),
                *(scenario_text(case, results) for case in cases),  # names and relative paths
                source_fingerprint(*TABLE_CODE, *["analysis"] * study.is_steered),
                *(version(library) for library in ("numpy", "scipy")),  # they make the draws
            )
        return cls(study, sources, results, key[:10], pins, packed, retry_failed, paper)

    def settled(self) -> Self:
        """Once the studies that it needs are up to date."""
        if self.basis or not self.sources.needs:
            return self
        root, others = self.results.parent, list(self.sources.chain())[1:]
        files = (root / name / file for name in others for file in (FIT, POSTERIOR, SEARCH))
        basis = digest(*(file.exists() and zlib.crc32(file.read_bytes()) for file in files))
        return replace(self, study=build_study(self.sources, root), basis=basis[:20])

    def write(self, folder: Path) -> None:
        with atomic_path(folder / SNAPSHOT) as draft:
            draft.write_bytes(pickle.dumps(self))

    @classmethod
    def read(cls, folder: Path) -> Self:
        """Only ever what this run wrote: it writes the file before its first step."""
        if not (folder / SNAPSHOT).exists():
            raise PickettError(f"{folder}: the run that began here has ended. Start it again.")
        return pickle.loads((folder / SNAPSHOT).read_bytes()).settled()
