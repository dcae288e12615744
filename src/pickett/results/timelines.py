"""One battle's history as arrays, for measures to read."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pyarrow as pa


@dataclass(frozen=True)
class Timelines:
    """`timelines["strength"]` is that column of the history, as [time, unit]."""

    history: pa.Table
    times: np.ndarray
    rows: np.ndarray  # [time, unit]: the history's row
    columns: dict[str, np.ndarray] = field(default_factory=dict)  # those converted so far

    @classmethod
    def of(cls, history: pa.Table) -> Self:
        """The rows may be in any order."""
        units = history["unit"].combine_chunks().dictionary_encode()
        times = history["time_s"].to_numpy()
        rows = np.lexsort((units.indices.to_numpy(), times)).reshape(-1, len(units.dictionary))
        return cls(history, times[rows[:, 0]], rows)

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self.columns:
            self.columns[name] = self.history[name].to_numpy()
        return self.columns[name][self.rows]

    def labels(self, name: str) -> list[str]:
        """Each unit's name or side."""
        column = self.history[name]
        return [column[row].as_py() for row in self.rows[0].tolist()]

    def in_state(self, wanted: str) -> np.ndarray:
        if wanted not in self.columns:
            states = self.history["state"].combine_chunks().dictionary_encode()
            flags = np.array([state == wanted for state in states.dictionary.to_pylist()])
            self.columns[wanted] = flags[states.indices.to_numpy()]
        return self[wanted]

    @property
    def retreating(self) -> np.ndarray:
        return self.in_state("retreating")

    @property
    def places(self) -> tuple[np.ndarray, np.ndarray]:
        """The centroids' x and y, which are NaN while a unit is absent."""
        absent = self.in_state("absent")
        return np.where(absent, np.nan, self["x_m"]), np.where(absent, np.nan, self["y_m"])

    def of_units(self, chosen: list[bool]) -> Self:
        return replace(self, rows=self.rows[:, chosen])

    def until(self, time: float) -> Self:
        """The records up to that time."""
        count = int(np.searchsorted(self.times, time + 1e-6))
        return replace(self, times=self.times[:count], rows=self.rows[:count])

    def first_time(self, holds: np.ndarray | np.bool) -> float:
        """Infinite if it never holds."""
        return float(self.times[holds.argmax()]) if holds.any() else np.inf
