"""What a fit or a search proposed, stored by the key of all that it followed from.

Another processor's arithmetic would propose other cases, so a proposal is made once and then kept.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa

from pickett.ensemble.updates import Update
from pickett.errors import InputError
from pickett.results.design import Design
from pickett.results.keys import digest, result_key
from pickett.results.layout import PROPOSALS, variant_folder
from pickett.results.store import Store
from pickett.results.tables import read_table, write_table
from pickett.study.study import Study

# Each earlier case's key and whether it finished: wave by wave, and in a wave variant by variant.
Evidence = Sequence[tuple[str, bool]]


def steering_key(study: Study, evidence: Evidence) -> str:
    """Of the wave after the study's last proposal."""
    earlier = [proposal.astype("<f8").tobytes().hex() for proposal in study.proposals]
    return digest(json.dumps([study.steered_by(), evidence]), *earlier)[:20]


class Proposals:
    def __init__(self, study: Study, results: Path) -> None:
        self.study, self.results = study, results

    def file(self, key: str) -> Path:
        return self.results / PROPOSALS / f"{key}.parquet"

    def find(self, key: str) -> np.ndarray | None:
        with suppress(InputError):  # missing or damaged
            return np.column_stack([column.to_numpy() for column in read_table(self.file(key))])
        return self.unkeyed.get(key)

    def save(self, key: str, rows: np.ndarray) -> None:
        write_table(self.file(key), pa.table({str(at): part for at, part in enumerate(rows.T)}))

    def kept(self, key: str, make: Callable[[], np.ndarray]) -> np.ndarray:
        if (rows := self.find(key)) is None:
            self.save(key, rows := make())
        return rows

    def save_unkeyed(self) -> None:
        """Before the update that holds them is cleared away."""
        for key, rows in self.unkeyed.items():
            self.save(key, rows)

    @cached_property
    def unkeyed(self) -> dict[str, np.ndarray]:
        """Commit 2ecf3c5 kept proposals in an update's folder. These are its that still hold."""
        found: dict[str, np.ndarray] = {}
        for update in Update.all_in(self.results) if self.study.is_steered else ():
            with suppress(InputError):
                if proposals := update.proposals("proposal-{}.npy"):
                    found.update(self._still_holding(update, proposals))
        return found

    def _still_holding(
        self, update: Update, proposals: list[np.ndarray]
    ) -> Iterator[tuple[str, np.ndarray]]:
        """As far as the same question was asked, and they still give the cases that were queued."""
        study, key = self.study, ""
        evidence: list[tuple[str, bool]] = []
        old, new = Design.read(update.staged), study.stored_design()
        if old is None or not old.asks_the_same_as(new):
            return
        stores = {variant: Store(variant_folder(self.results, variant)) for variant in study.makers}
        for wave, numbers in enumerate(study.waves[: len(proposals) + 1]):
            if wave:
                key, study = steering_key(study, evidence), study.with_proposals(proposals[:wave])
            for variant, store in stores.items():
                keys = [result_key(study.case(number, variant)) for number in numbers]
                if keys != update.keys(wave, variant):
                    return
                evidence += [(each, store.has_finished(each)) for each in keys]
            if wave:
                yield key, proposals[wave - 1]
