"""First-order sensitivity indices from whatever cases there are.

An input's index is the share of an output's variance that a smooth curve in that input explains,
less what the curve would explain by chance: the adjusted R² of a polynomial in the input's rank.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pickett.analysis.sample import CONFIDENCE

MOST_TERMS = 8
CASES_A_GROUP_TERM = 4  # a large group gets plainer curves, or their noise would swamp it
RESAMPLES = 400


@dataclass(frozen=True)
class Estimate:
    """An index for each output: as found, on resampled cases and on shuffled outputs."""

    found: np.ndarray  # [output]
    resampled: np.ndarray  # [resample, output]
    shuffled: np.ndarray  # [resample, output]

    def __add__(self, other: "Estimate") -> "Estimate":
        return Estimate(
            self.found + other.found,
            self.resampled + other.resampled,
            self.shuffled + other.shuffled,
        )


class Estimator:
    """Holds the outputs, and the resamples and shuffles that all inputs share."""

    def __init__(self, outputs: np.ndarray) -> None:
        cases = len(outputs)
        random = np.random.default_rng(0)
        self.outputs = (outputs - outputs.mean(axis=0)) / outputs.std(axis=0)
        shuffles = np.stack([random.permutation(self.outputs) for _ in range(RESAMPLES)], axis=1)
        self.shuffles = shuffles.reshape(cases, -1).astype(np.float32)
        self.weights = random.multinomial(cases, [1 / cases] * cases, RESAMPLES) / cases
        self.means = self.weights @ self.outputs
        self.variances = self.weights @ self.outputs**2 - self.means**2

    def estimate(self, basis: np.ndarray) -> Estimate:
        cases, terms = basis.shape

        def adjusted(explained: np.ndarray) -> np.ndarray:
            return 1 - (1 - explained) * (cases - 1) / (cases - 1 - terms)

        found = ((basis.T @ self.outputs) ** 2).sum(axis=0) / cases
        shuffled = ((basis.T.astype(np.float32) @ self.shuffles) ** 2).sum(axis=0) / cases
        return Estimate(
            adjusted(found),
            adjusted(self._refit(basis)),
            adjusted(shuffled.reshape(RESAMPLES, -1).astype(float)),
        )

    def _refit(self, basis: np.ndarray) -> np.ndarray:
        """R² on each resample, as least squares weighted by how often it holds each case."""
        cases = len(basis)
        design = np.column_stack([np.ones(cases), basis * np.sqrt(cases)])
        size = design.shape[1]
        rows, columns = np.triu_indices(size)
        gram = np.empty((RESAMPLES, size, size))
        gram[:, rows, columns] = self.weights @ (design[:, rows] * design[:, columns])
        gram[:, columns, rows] = gram[:, rows, columns]
        products = (design[:, :, None] * self.outputs[:, None, :]).reshape(cases, -1)
        moments = (self.weights @ products).reshape(RESAMPLES, size, -1)
        # The ridge serves a resample that misses one of a choice's values.
        fitted = np.linalg.solve(gram + 1e-10 * np.eye(size), moments)
        explained = (fitted * moments).sum(axis=1) - self.means**2
        varies = self.variances > 1e-12
        return np.divide(explained, self.variances, out=np.zeros_like(explained), where=varies)


def curve_basis(values: pd.Series, terms: int) -> np.ndarray:
    """Orthonormal, centred curves in one input. A choice gets a level for each of its values."""
    levels = values.nunique()
    if levels <= terms + 1 or values.dtype.kind not in "fiu":
        codes, _ = pd.factorize(values)
        # Past half as many values as cases there would be nothing left to judge the fit by.
        curves = codes[:, None] == np.arange(1, min(levels, len(values) // 2))
    else:
        ranks = (2 * values.rank().to_numpy() - 1) / len(values) - 1
        curves = np.polynomial.legendre.legvander(ranks, terms)[:, 1:]
    return np.linalg.qr(curves - curves.mean(axis=0))[0]


def given_data_indices(
    inputs: pd.DataFrame, outputs: pd.DataFrame, groups: Mapping[str, Sequence[str]]
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Rows for the inputs and rows for the groups. Every output must vary."""
    estimator = Estimator(outputs.to_numpy(float))
    cases = len(inputs)
    terms = min(MOST_TERMS, max(1, round(cases ** (1 / 3)) - 1))
    by_input = {name: estimator.estimate(curve_basis(inputs[name], terms)) for name in inputs}
    by_group = {}
    for group, names in groups.items():
        fewer = max(1, cases // (CASES_A_GROUP_TERM * len(names)))
        first, *rest = (
            estimator.estimate(curve_basis(inputs[name], fewer))
            if fewer < terms and inputs[name].dtype.kind in "fiu"
            else by_input[name]
            for name in names
        )
        by_group[group] = sum(rest, first)
    return _rows(by_input, outputs), _rows(by_group, outputs)


def _rows(estimates: Mapping[str, Estimate], outputs: pd.DataFrame) -> list[dict[str, Any]]:
    found = np.stack([estimate.found for estimate in estimates.values()])
    resampled = np.stack([estimate.resampled for estimate in estimates.values()], axis=1)
    shuffled = np.stack([estimate.shuffled for estimate in estimates.values()], axis=1)

    # A resample repeats cases, which flatters every fit, so only the resamples' spread is used.
    tail = (1 - CONFIDENCE) / 2
    below, middle, above = np.quantile(resampled, [tail, 0.5, 1 - tail], axis=0)
    low, high = found - (middle - below), found + (above - middle)

    # The floor is set by the luckiest of all the inputs in each shuffle (Westfall and Young).
    spread = np.maximum(np.sqrt((shuffled**2).mean(axis=0)), 1e-12)
    floor = spread * np.quantile((shuffled / spread).max(axis=1), CONFIDENCE, axis=0)

    columns = {"index": found, "low": low, "high": high, "noise_floor": floor}
    return [
        {"name": name, "output": output, "method": "given_data", "cases": len(outputs)}
        | {key: values[row, column] for key, values in columns.items()}
        for row, name in enumerate(estimates)
        for column, output in enumerate(outputs)
    ]
