"""How often and when each unit breaks, and its losses by cause."""

from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pickett.results.reader import StudyResults
from pickett.results.shares import wilson_interval

KEYS = ["case", "unit", "side"]
LOSSES = ["close_losses", "ranged_losses", "captured"]
# How a unit's rows in one case come down to one. Strength only falls, and losses only grow.
REDUCTIONS = {
    "time_s": "max",
    "first_retreat": "min",
    "last_retreat": "max",
    "strength": "max",
    **dict.fromkeys(LOSSES, "max"),
}
COLUMNS = [*KEYS, "time_s", "state", "strength", *LOSSES]


def unit_fates(results: StudyResults, cases: pd.Index) -> list[dict[str, Any]]:
    """A row for each unit, over the given cases."""
    if cases.empty:
        return []
    courses = pa.concat_tables(map(_courses, results.history_tables(COLUMNS))).to_pandas()
    rows = []
    for (unit, side), course in courses[courses["case"].isin(cases)].groupby(KEYS[1:], sort=False):
        times = course["first_retreat"].dropna()
        low, high = wilson_interval(len(times), len(course))
        early, median, late = times.quantile([0.1, 0.5, 0.9]) if len(times) else [None] * 3
        rows.append(
            {"unit": unit, "side": side, "cases": len(course)}
            | {"broke_share": len(times) / len(course), "broke_low": low, "broke_high": high}
            | {"retreating_at_end_share": (course["last_retreat"] == course["time_s"]).mean()}
            | {"break_time_s": median, "break_time_p10_s": early, "break_time_p90_s": late}
            | {"initial_strength": course["strength"].mean()}
            | course[LOSSES].mean().to_dict()
        )
    return rows


def _courses(rows: pa.Table) -> pa.Table:
    """A row for each case and unit."""
    times = pc.if_else(pc.equal(rows["state"], "retreating"), rows["time_s"], None)
    rows = rows.append_column("first_retreat", times).append_column("last_retreat", times)
    reduced = rows.group_by(KEYS, use_threads=False).aggregate(list(REDUCTIONS.items()))
    return reduced.rename_columns({f"{name}_{how}": name for name, how in REDUCTIONS.items()})
