"""What a study still needs, found without changing its results.

Snakemake judges by files' times, and cannot see that a result is damaged or that it belongs to
other inputs. So the Snakefile asks here first. Whenever something is amiss, the backlog names a new
update, whose missing files make Snakemake run the steps. Its batches hold the cases with no result.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pickett import numerics
from pickett.ensemble.batch import batch_range
from pickett.ensemble.proposals import Proposals, steering_key
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.updates import Update, serials_of
from pickett.errors import InputError
from pickett.results.keys import result_key
from pickett.results.layout import SUMMARY, WORK, variant_folder
from pickett.results.released import released_key, released_results_hold
from pickett.results.store import Store
from pickett.results.tables import read_json
from pickett.study.study import Study
from pickett.terrain.ground import pinning


@dataclass(frozen=True)
class Backlog:
    update: Update
    waves: list[range]  # of serial numbers
    pending: list[int]  # serial numbers
    published: list[list[str]] | None = None  # each wave's batches, if nothing is left to do

    def batches(self, wave: int, cases_per_job: int, side_by_side: int = 1) -> list[str]:
        if self.published:  # the same as before, so that Snakemake sees no change
            return self.published[wave]
        return even_batches(self.pending_in(self.waves[wave]), cases_per_job, side_by_side)

    def pending_in(self, serials: range) -> list[int]:
        start, stop = (bisect_left(self.pending, end) for end in (serials.start, serials.stop))
        return self.pending[start:stop]

    def pending_by_wave(self) -> list[int]:
        return [len(self.pending_in(wave)) for wave in self.waves]

    def size(self, batch: str) -> int:
        return len(self.pending_in(batch_range(batch)))


def even_batches(serials: Sequence[int], most: int, side_by_side: int) -> list[str]:
    """Ranges `FIRST-LAST` of serial numbers, even in size and as many as keep all workers busy."""
    count = min(math.ceil(len(serials) / (most * side_by_side)) * side_by_side, len(serials))
    edges = [len(serials) * index // max(count, 1) for index in range(count + 1)]
    return [f"{serials[a]}-{serials[b - 1]}" for a, b in pairwise(edges)]


def find_backlog(snapshot: Snapshot, is_waiting: bool = False) -> Backlog:
    """It `is_waiting` if a study that it needs is not yet up to date."""
    study, results = snapshot.study, snapshot.results
    waves = [serials_of(wave, len(study.makers)) for wave in study.waves]
    last = next(reversed(Update.all_in(results)), None)
    update = Update(results / WORK / f"{last.number + 1 if last else 1}-{snapshot.key}")
    if is_waiting:
        return Backlog(update, waves, list(range(waves[-1].stop)))
    snapshot = snapshot.settled()
    same = last if last and (last.key, last.basis) == (snapshot.key, snapshot.basis) else None
    if same and (published := same.published_batches()) and not has_cases_to_retry(snapshot):
        return Backlog(same, waves, [], published)
    with pinning(snapshot.pins):
        return Backlog(update, waves, list(pending_serials(snapshot, waves, same)))


def has_cases_to_retry(snapshot: Snapshot) -> bool:
    folders = (variant_folder(snapshot.results, variant) for variant in snapshot.study.makers)
    return snapshot.retry_failed and any(read_json(each / SUMMARY)["failed"] for each in folders)


def pending_serials(snapshot: Snapshot, waves: list[range], last: Update | None) -> Iterator[int]:
    """Those of the first wave that lacks a result, and all after it, which cannot be known yet."""
    study, results = snapshot.study, snapshot.results
    stores = {variant: Store(variant_folder(results, variant)) for variant in study.makers}
    proposals, drawn_from = Proposals(study, results), last.proposals() if last else []
    evidence: list[tuple[str, bool]] = []
    for wave, serials in enumerate(waves):
        if wave:
            if (proposal := proposals.find(steering_key(study, evidence))) is None:
                yield from range(serials.start, waves[-1].stop)
                return
            study = study.with_proposals([*study.proposals, proposal])
            if wave > len(drawn_from) or not np.array_equal(proposal, drawn_from[wave - 1], True):
                last = None
        solved = []
        for variant, store in stores.items():
            keys = (last and last.keys(wave, variant)) or stored_keys(
                snapshot, study, wave, variant, store
            )
            solved += [store.serves(key, snapshot.retry_failed) for key in keys]
            if study.is_steered:
                evidence += [(key, store.has_finished(key)) for key in keys]
        if not all(solved):
            yield from (serial for serial, done in zip(serials, solved, strict=True) if not done)
            yield from range(serials.stop, waves[-1].stop)
            return


def stored_keys(
    snapshot: Snapshot, study: Study, wave: int, variant: str | None, store: Store
) -> list[str]:
    """The keys under which the store would hold a wave's cases. An empty one needs none drawn."""
    if not store.holders:
        return [""] * len(study.waves[wave])
    is_released = released_results_hold(snapshot.results, store.folder, study.case(0, variant))
    keys = []
    for number in study.waves[wave]:
        key = result_key(case := study.case(number, variant))
        keys.append((released_key(case) or key) if is_released and not store.has(key) else key)
    return keys


def numerics_notice(backlog: Backlog) -> str | None:
    """What to say before solving, if the stored results are of other numerics."""
    results = backlog.update.results
    try:
        if (results / SUMMARY).exists():
            stored = read_json(results / SUMMARY)["provenance"].get("numerics_version", 1)
        else:
            stored = Update.all_in(results)[-1].queue(0).header().numerics
    except (InputError, OSError, ValueError, LookupError):
        return None
    if stored == numerics.NUMERICS_VERSION or not backlog.pending:
        return None
    return (
        f"The solver's numerics have changed: {results} was solved with version {stored}, and"
        f" this is version {numerics.NUMERICS_VERSION}. So {len(backlog.pending):,} cases will be"
        " solved again. The old tables stay as they are until the new ones are complete."
    )
