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
        self.left = dict(sizes)
        self.ended = threading.Event()

    def run(self) -> None:
        total = self.total
        shown, shown_at = self.count(), time.monotonic()
        self.show(shown, sum(self.estimate))
        first = None  # the pace is measured from the first result, so no wait in a queue counts
        while shown < total:
            last_look = self.ended.wait(1 + len(self.sizes) / 100)
            done, now = self.count(), time.monotonic()
            if done == total:
                return self.show(done, self.estimate.after)
            if last_look:
                return None
            if done > shown and first is None:
                first = done, now
            elif first and done > max(shown, first[0]) and now > shown_at + SECONDS_BETWEEN_LINES:
                pace = (now - first[1]) / (done - first[0])
                self.show(done, (total - done) * pace + self.estimate.after)
                shown, shown_at = done, now

    def count(self) -> int:
        for batch in [batch for batch, left in self.left.items() if left]:
            if batch.receipt.exists() or batch.is_published:
                self.left[batch] = 0
                continue
            with suppress(OSError):
                self.left[batch] = max(self.sizes[batch] - batch.counter.stat().st_size, 0)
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
