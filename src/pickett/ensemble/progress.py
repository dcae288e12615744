"""Cases done and time left, counted from the batches' counters."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from pickett.ensemble.batch import Batch

SECONDS_BETWEEN_LINES = 10.0


class Estimate(NamedTuple):
    """Seconds."""

    before: float  # the first case
    cases: float
    after: float  # the last case


class Progress(threading.Thread):
    """`sizes` gives each batch's number of cases, and `total` counts those solved before too."""

    def __init__(
        self,
        sizes: Mapping[Batch, int],
        total: int,
        estimate: Estimate,
        say: Callable[[str], None],
    ) -> None:
        super().__init__(daemon=True)
        self.sizes, self.total, self.estimate, self.say = sizes, total, estimate, say
        self.left, self.solved = dict(sizes), dict.fromkeys(sizes, 0)
        self.ended = threading.Event()

    def run(self) -> None:
        total = self.total
        shown, shown_at = self.count(), time.monotonic()
        self.show(shown, sum(self.estimate))
        # The pace counts from the first result, so that no wait in a queue is in it. Cases that
        # turn out to be stored are left out too, or they would promise as much of the rest.
        first, at_start, solved_before = None, shown, sum(self.solved.values())
        while shown < total:
            last_look = self.ended.wait(1 + len(self.sizes) / 100)
            done, now = self.count(), time.monotonic()
            if done == total:
                return self.show(done, self.estimate.after)
            if last_look:
                return None
            solved = sum(self.solved.values())
            if solved > solved_before and first is None:
                first = solved, now
            if done > shown and now > shown_at + SECONDS_BETWEEN_LINES:
                pace = self.estimate.cases / (total - at_start)
                if first and solved > first[0]:
                    pace = (now - first[1]) / (solved - first[0])
                self.show(done, (total - done) * pace + self.estimate.after)
                shown, shown_at = done, now

    def count(self) -> int:
        for batch in [batch for batch, left in self.left.items() if left]:
            is_done = batch.receipt.exists() or batch.is_published
            with suppress(OSError):
                self.solved[batch] = batch.counter.stat().st_size
            self.left[batch] = 0 if is_done else max(self.sizes[batch] - self.solved[batch], 0)
        return self.total - sum(self.left.values())

    def show(self, done: int, seconds: float) -> None:
        left = f", about {duration(seconds)} left" if seconds else ""
        self.say(f"{done} of {self.total} cases done{left}")

    def stop(self) -> None:
        self.ended.set()
        if self.is_alive():
            self.join()


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
