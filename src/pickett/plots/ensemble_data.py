"""What the statistical plots need from a study's stored results."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pickett.results.reader import StudyResults
from pickett.results.samples import answering

MOST_LINES = 2000  # more cases would only make the band solid


class Central(NamedTuple):
    """The case that stands for the others."""

    name: str
    outcome: pd.Series
    totals: np.ndarray


@dataclass(frozen=True)
class Ensemble:
    summary: dict[str, Any]
    sides: dict[str, str]
    finished: pd.DataFrame  # by case
    totals: dict[int, np.ndarray]  # for the first cases, rows of: minutes, attackers, defenders
    central: Central | None

    @property
    def missing(self) -> int:
        return self.summary["planned"] - self.summary["finished"]


def read_ensemble(results: StudyResults) -> Ensemble:
    """Of a fit or a search, only the cases that its answer rests on."""
    sample, columns = answering(results), ["time_s", "side", "strength"]

    def totals_of(case: int) -> np.ndarray:
        return side_totals(results.history_rows(case, columns), results.sides["attacker"])

    totals = {case: totals_of(case) for case in sample.finished.index[: MOST_LINES + 1]}
    central = None
    if (case := sample.central) in results.finished.index:
        central = Central(sample.central_name, results.finished.loc[case], totals_of(case))
    return Ensemble(sample.summary, results.sides, sample.finished, totals, central)


def side_totals(history: pa.Table, attacker: str) -> np.ndarray:
    times, moment = np.unique(history["time_s"].to_numpy(), return_inverse=True)
    men, attacks = history["strength"].to_numpy(), pc.equal(history["side"], attacker).to_numpy()
    totals = (np.bincount(moment, men * side) for side in (attacks, ~attacks))
    return np.column_stack([times / 60, *totals])
