"""How fast this machine is, beside the one on which the estimates' constants were measured."""

import time
from functools import cache

import numpy as np

REFERENCE_SECONDS = 0.015


def trial_seconds() -> float:
    """Of vector arithmetic and of plain Python, which are what a study spends its time on."""
    started, values = time.thread_time(), np.linspace(0, 1, 4096, dtype=np.float32)
    for _ in range(1000):
        np.exp(-values * values).sum()
        _ = {str(number): number for number in range(100)}
    return time.thread_time() - started


@cache
def slowness() -> float:
    """2 where all takes twice as long."""
    return sorted(trial_seconds() for _ in range(3))[1] / REFERENCE_SECONDS
