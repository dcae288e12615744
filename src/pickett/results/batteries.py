"""What a battery's history says of its state."""

import numpy as np

BATTERY_STATES = ("ready", "silent", "lost", "absent")


def battery_states(guns: np.ndarray, ammunition: np.ndarray, is_absent: np.ndarray) -> np.ndarray:
    """Places in `BATTERY_STATES`. All are [time, battery]; unlimited ammunition is NaN."""
    return np.select([is_absent, (guns == 0) & (guns[0] > 0), ammunition <= 0], [3, 2, 1])
