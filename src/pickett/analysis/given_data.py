"""First-order sensitivity indices from whatever cases there are.

An input's index is the share of an output's variance that a curve in that input explains, less
what the curve would explain by chance: its adjusted R². A smooth curve, which has the least noise,
decides whether the input matters. If it does, the curve may bend to follow thresholds.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from pickett.analysis.curves import LEAST_SPARE, bent_basis, curve_basis, has_levels
from pickett.analysis.outputs import CONFIDENCE

MOST_TERMS = 8
CASES_A_GROUP_TERM = 4  # a large group gets plainer curves, or their noise would swamp it
PLACE_FREEDOM = 2  # degrees of freedom that seeking a bend's place uses up
SHUFFLES = 400
MOST_SHUFFLED = 4000  # cases. Beyond this, chance just falls as one over their number

Rows = list[dict[str, Any]]


class Estimate(NamedTuple):
    found: np.ndarray  # [output]
    influence: np.ndarray  # [case, output]: how far each case moves it, times the cases


def _estimate(basis: np.ndarray, outputs: np.ndarray, searched: int = 0) -> Estimate:
    """`outputs` have mean 0 and variance 1. `searched` counts the bends whose place was sought."""
    cases = len(basis)
    # A curve leans toward the cases that it was fitted to, the more so where it is freest.
    spare = 1 - 1 / cases - (basis**2).sum(axis=1)
    weights = 1 / np.maximum(spare, LEAST_SPARE)
    errors = weights[:, None] * (outputs - basis @ (basis.T @ outputs)) ** 2
    errors *= (cases - 1) / (weights @ spare - PLACE_FREEDOM * searched)
    unexplained = errors.mean(axis=0)
    # The curve's own terms vary from study to study too, and the more of them, the more.
    widening = cases / (cases - basis.shape[1] - PLACE_FREEDOM * searched)
    return Estimate(1 - unexplained, widening * (unexplained * outputs**2 - errors))


class Chance:
    """The indices that a curve gets from shuffled outputs."""

    def __init__(self, outputs: np.ndarray) -> None:
        self.all_cases, self.cases = len(outputs), min(len(outputs), MOST_SHUFFLED)
        kept = np.linspace(0, len(outputs) - 1, self.cases).round().astype(int)
        outputs = _standard(np.sort(outputs, axis=0)[kept]).astype(np.float32)
        random = np.random.default_rng(0)
        self.shuffles = np.hstack([random.permutation(outputs) for _ in range(SHUFFLES)])

    def indices(self, basis: np.ndarray) -> np.ndarray:
        """As [shuffle, output]."""
        share = self.cases / self.all_cases
        products = basis[: self.cases].T.astype(np.float32) @ self.shuffles
        explained = (products**2).sum(axis=0, dtype=float) / share / self.cases
        adjusted = 1 - (1 - explained) * (self.cases - 1) / (self.cases - 1 - basis.shape[1])
        return share * adjusted.reshape(SHUFFLES, -1)


def _standard(outputs: np.ndarray) -> np.ndarray:
    return (outputs - outputs.mean(axis=0)) / outputs.std(axis=0)


def _floors(shuffled: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Set by the luckiest of all the inputs in each shuffle (Westfall and Young)."""
    indices = np.stack(list(shuffled.values()), axis=1)
    spread = np.maximum(np.sqrt((indices**2).mean(axis=0)), 1e-12)
    floors = spread * np.quantile((indices / spread).max(axis=1), CONFIDENCE, axis=0)
    return dict(zip(shuffled, floors, strict=True))


def given_data_indices(
    inputs: pd.DataFrame,
    outputs: pd.DataFrame,
    groups: Mapping[str, Sequence[str]],
    circles: Collection[str] = (),
) -> tuple[Rows, Rows]:
    """Rows for the inputs and rows for the groups.

    Every output must vary, and every input must be in one group. `circles` are the inputs that
    are bearings from all round the compass.
    """
    cases, values = len(inputs), _standard(outputs.to_numpy(float))
    terms = min(MOST_TERMS, max(1, round(cases ** (1 / 3)) - 1))
    chance = Chance(values)
    shuffled = {
        name: chance.indices(curve_basis(inputs[name], terms, name in circles)) for name in inputs
    }
    floors = _floors(shuffled)
    by_input, by_group, group_shuffled = {}, {}, {}
    for group, names in groups.items():
        fewer = max(1, cases // (CASES_A_GROUP_TERM * len(names)))
        found, influence, group_shuffled[group] = np.zeros(()), np.zeros(()), np.zeros(())
        for name in names:
            estimate, matters = _of_input(
                inputs[name], values, terms, floors[name], name in circles
            )
            by_input[name] = _interval(estimate, is_sum=False)
            if fewer < terms and inputs[name].dtype.kind in "fiu":
                basis = curve_basis(inputs[name], fewer, name in circles)
                plain = _estimate(basis, values)
                estimate = Estimate(*map(np.where, [matters] * 2, estimate, plain))
                shuffled[name] = chance.indices(basis)
            found, influence = found + estimate.found, influence + estimate.influence
            group_shuffled[group] = group_shuffled[group] + shuffled[name]
        by_group[group] = _interval(Estimate(found, influence), is_sum=len(names) > 1)
    return _rows(by_input, floors, outputs), _rows(by_group, _floors(group_shuffled), outputs)


def _of_input(
    values: pd.Series, outputs: np.ndarray, terms: int, floor: np.ndarray, is_circle: bool
) -> tuple[Estimate, np.ndarray]:
    """The estimate, and the outputs for which the input beats chance."""
    basis = curve_basis(values, terms, is_circle)
    found, influence = _estimate(basis, outputs)
    matters = found > floor
    if matters.any() and not has_levels(values, terms):
        for at in np.flatnonzero(matters):
            bent, searched = bent_basis(values, outputs[:, at], basis)
            found[[at]], influence[:, [at]] = _estimate(bent, outputs[:, [at]], searched)
    return Estimate(found, influence), matters


def _interval(estimate: Estimate, is_sum: bool) -> np.ndarray:
    """The index, and the ends of its interval, as [3, output]."""
    found, cases = estimate.found, len(estimate.influence)
    squares = (estimate.influence - estimate.influence.mean(axis=0)) ** 2
    variance = squares.mean(axis=0)
    # Where a few cases decide the standard error, it is unsure itself (Satterthwaite).
    freedom = np.clip(2 * cases * variance**2 / np.maximum(squares.var(axis=0), 1e-300), 2, cases)
    margin = stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(variance / (cases - 1))
    if is_sum:
        return np.array([found, found - margin, found + margin])
    # The unexplained share is a ratio of variances, whose logarithm is nearly normal.
    unexplained = np.maximum(1 - found, 1e-15)
    factor = np.exp(np.minimum(margin / unexplained, 30))
    return np.array([found, 1 - unexplained * factor, np.maximum(1 - unexplained / factor, found)])


def _rows(
    intervals: Mapping[str, np.ndarray], floors: Mapping[str, np.ndarray], outputs: pd.DataFrame
) -> Rows:
    return [
        {"name": name, "output": output, "method": "given_data", "cases": len(outputs)}
        | {"index": index, "low": low, "high": high, "noise_floor": floor}
        for name, interval in intervals.items()
        for output, index, low, high, floor in zip(outputs, *interval, floors[name], strict=True)
    ]
