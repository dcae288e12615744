"""The prior, as standard normal scores: one for each draw, whatever its distribution."""

import numpy as np
from scipy.special import ndtr, ndtri

from pickett.results.bearings import TURN, best_cut, unrolled
from pickett.study.distributions import Choice, Distribution
from pickett.study.draws import Draw

FARTHEST_SCORE = 7.0
SCORES = np.linspace(-FARTHEST_SCORE, FARTHEST_SCORE, 2801)
RADIUS = np.sqrt(2)  # at which a uniform bearing's features have a variance of 1, as others do


def scores_of(quantiles: np.ndarray) -> np.ndarray:
    return np.clip(ndtri(quantiles), -FARTHEST_SCORE, FARTHEST_SCORE)


def quantiles_of(scores: np.ndarray) -> np.ndarray:
    return ndtr(np.clip(scores, -FARTHEST_SCORE, FARTHEST_SCORE))


def is_logarithmic(distribution: Distribution) -> bool:
    return getattr(distribution, "family", None) == "log_uniform"


def is_circular(draw: Draw) -> bool:
    """Whether it turns so far that its lowest and highest amounts may be neighbours."""
    low, high = (draw.distribution.at(draw.distribution.quantile_at_end(q)) for q in (1e-3, 0.999))
    return draw.is_turn and high - low > TURN / 2


class Prior:
    def __init__(self, draws: list[Draw]) -> None:
        self.distributions = [draw.distribution for draw in draws]
        self._circles = [at for at, draw in enumerate(draws) if is_circular(draw)]
        self._tables = [
            _values(each) if at in self._circles else _feature_table(each)
            for at, each in enumerate(self.distributions)
        ]

    def features(self, scores: np.ndarray) -> np.ndarray:
        """What an emulator sees: the values or their logarithms, at the prior's own scale.

        A bearing is a point on a circle, and so has two.
        """
        columns = self._columns(scores)
        for at in self._circles:
            angles = np.radians(columns[at])
            columns[at] = RADIUS * np.column_stack([np.sin(angles), np.cos(angles)])
        return np.column_stack(columns)

    def flat_features(self, scores: np.ndarray, posterior: np.ndarray) -> np.ndarray:
        """One for each draw, with any circle cut on the far side of the posterior's scores."""
        columns = self._columns(scores)
        for at in self._circles:
            cut = best_cut(self._columns(posterior)[at])
            columns[at] = RADIUS * np.radians(unrolled(columns[at], cut))
        return np.column_stack(columns)

    def _columns(self, scores: np.ndarray) -> list[np.ndarray]:
        columns = []
        for distribution, table, own in zip(
            self.distributions, self._tables, scores.T, strict=True
        ):
            if isinstance(distribution, Choice):
                columns.append(table[(quantiles_of(own) * len(table)).astype(int)])
            else:
                columns.append(np.interp(own, SCORES, table))
        return columns


def _values(distribution: Distribution) -> np.ndarray:
    if isinstance(distribution, Choice):
        return np.array(distribution.values, float)
    return np.array([distribution.at(quantile) for quantile in ndtr(SCORES).tolist()])


def _feature_table(distribution: Distribution) -> np.ndarray:
    table = _values(distribution)
    if isinstance(distribution, Choice):
        weights = np.ones(len(table))
    else:
        table = np.log(table) if is_logarithmic(distribution) else table
        weights = np.exp(-(SCORES**2) / 2)
    table = table - np.average(table, weights=weights)
    return table / (np.sqrt(np.average(table**2, weights=weights)) or 1.0)
