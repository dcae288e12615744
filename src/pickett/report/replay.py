"""Fitting a study's battles into the page: with fewer times if need be, and then fewer cases."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
from rich.console import Console
from rich.progress import track

from pickett.report.packing import SETTING, Packed, pack_battle
from pickett.results.reader import StudyResults

INTERVALS = (3600, 720, 360, 180, 120, 60, 30)  # between the times of a replay, at most
TAG_BYTES = 80  # the markup around a replay
MOST_REPLAYS = 10_000
TRIAL_CASES = 24
TRIAL_MARGIN = 1.1  # the cases tried may be smaller than the rest

Run = tuple[int, int]  # a variant and a case
Stored = tuple[pa.Table, pa.Table | None, dict[str, Any]]  # as `pack_battle` takes a case


@dataclass
class Replays:
    battles: list[dict[int, tuple[int, str]]]  # for each variant and case: cast and numbers
    casts: dict[str, int] = field(default_factory=dict)
    thinned: bool = False


def pack_replays(variants: Sequence[StudyResults], room: int, first: int = 0) -> Replays:
    """As many of the battles as fit in `room` bytes, from the base's case `first` on."""

    def read(index: int, case: int) -> Stored:
        _, history, batteries = variants[index].store.solved(case)
        assert history is not None
        return history, batteries, variants[index].scenario_data(case, SETTING)

    order = sorted(packing_order(variants), key=lambda run: run != (0, first))[:MOST_REPLAYS]
    trials = {run: read(*run) for run in order[:: 1 + len(order) // TRIAL_CASES]}
    intervals, size, packed = finest_that_fit(trials, room / max(len(order), 1))
    order = order[: max(int(2 * room / size), 0) + TRIAL_CASES]  # the rest would surely not fit
    # Read in the order in which they are stored, since many cases may share a file.
    runs = track(
        sorted(set(order) - packed.keys()),
        "Packing replays",
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )
    packed |= {run: pack_battle(*read(*run), intervals) for run in runs}
    replays = Replays([{} for _ in variants])
    for index, case in order:
        cast, numbers, thinned = packed[index, case]
        room -= len(numbers) + TAG_BYTES + (0 if cast in replays.casts else len(cast))
        if room < 0:
            break
        replays.battles[index][case] = replays.casts.setdefault(cast, len(replays.casts)), numbers
        replays.thinned |= thinned
    return replays


def finest_that_fit(
    trials: Mapping[Run, Stored], bytes_each: float
) -> tuple[int, float, dict[Run, Packed]]:
    """The intervals, the bytes that a replay then takes, and the trials so packed."""
    for intervals in INTERVALS:
        packed = {run: pack_battle(*trial, intervals) for run, trial in trials.items()}
        size = sum(len(each.numbers) + TAG_BYTES for each in packed.values())
        if TRIAL_MARGIN * size <= bytes_each * len(trials):
            break
    return intervals, size / len(trials) if trials else TAG_BYTES, packed


def packing_order(variants: Sequence[StudyResults]) -> list[Run]:
    """Outcomes take turns, so that a rare one is not crowded out."""
    queue = []
    for index, variant in enumerate(variants):
        turns = variant.finished.groupby("outcome").cumcount()
        queue += [(turn, index, case) for case, turn in turns.items()]
    return [(index, case) for _, index, case in sorted(queue)]
