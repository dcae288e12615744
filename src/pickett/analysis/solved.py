"""What a fit or a search reads of the cases solved so far."""

import numpy as np
import pandas as pd

from pickett.results.victory import OUTCOMES
from pickett.study.streams import stable_hash, stream
from pickett.study.study import Study


def finished(outcomes: pd.DataFrame, numbers: range) -> np.ndarray:
    return (outcomes.loc[numbers, "status"] == "ok").to_numpy(bool)


def values_of(outcomes: pd.DataFrame, numbers: range, column: str) -> np.ndarray:
    """As numbers, where true is 1. NaN for a case that failed or that has no value."""
    rows = outcomes.loc[numbers]
    cells = rows["outcome"] == column if column in OUTCOMES else rows[column]
    values = cells.astype("Float64").to_numpy(float, na_value=np.nan)
    return np.where(finished(outcomes, numbers), values, np.nan)


def with_never_as_end(
    values: np.ndarray, done: np.ndarray, study: Study, column: str, variant: str | None = None
) -> np.ndarray:
    """A time that never came, in a case that finished, counts as the battle's end."""
    if column not in study.measures or study.measures[column].measure.kind.measured_in != "s":
        return values
    return np.where(done & np.isnan(values), study.case(0, variant).time.duration, values)


def random_for(study: Study, wave: int) -> np.random.Generator:
    return stream(study.seed, wave, stable_hash("\0steering"))  # no draw can have this name
