"""What a unit is seen to be doing, from the columns of its history."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pickett.results.history import ACTIVITIES, STATES

# Steady is all that is known where an earlier release stored no activity.
CONDUCTS = (
    *ACTIVITIES,
    *("steady", "pursuing", "fleeing", "surrendering", "taken", "destroyed", "absent"),
)
COLUMNS = ["strength", "state", "activity", "captured"]
FEWEST_TAKEN = 1 / 60  # men a second, for a unit to count as surrendering


def conducts(history: pa.Table, times: np.ndarray) -> np.ndarray:
    """Places in `CONDUCTS`, as [time, unit], of a history that runs time by time."""

    def column(name: str, choices: tuple[str, ...] = ()) -> np.ndarray:
        values = history[name]
        if choices:
            values = pc.index_in(values, pa.array(choices)).fill_null(len(choices))
        return values.to_numpy().reshape(len(times), -1)

    men, captured, state = column("strength"), column("captured"), column("state", STATES)
    taking = np.diff(captured, axis=0, prepend=0) / np.diff(times, prepend=-1)[:, None]
    is_gone, retreats = men < 0.5, state == STATES.index("retreating")
    tests = {
        "absent": state == STATES.index("absent"),
        "taken": is_gone & (captured >= 1),
        "destroyed": is_gone,
        "surrendering": retreats & (taking >= FEWEST_TAKEN),
        "fleeing": retreats,
        "pursuing": state == STATES.index("pressing"),
    }
    places = [CONDUCTS.index(name) for name in tests]
    return np.select(list(tests.values()), places, column("activity", ACTIVITIES))
