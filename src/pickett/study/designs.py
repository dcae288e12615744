"""How the cases are spread: a quantile for each draw of each case."""

import math
import warnings
from functools import cached_property

import numpy as np

from pickett.study.draws import Draw
from pickett.study.streams import first_quantiles, stable_hashes, stream

INDEX_DESIGNS = ("sobol_indices", "sobol_group_indices")


def factors(design: str, draws: list[Draw]) -> list[str]:
    """For a design of Sobol indices, the factor that each draw belongs to."""
    return [draw.group if design == "sobol_group_indices" else draw.name for draw in draws]


def block_size(design: str, draws: list[Draw]) -> int:
    """The cases for each point of Saltelli's design: A, A with each factor from B, and B."""
    return len(set(factors(design, draws))) + 2


def grid_levels(draws: list[Draw]) -> list[list[float]]:
    return [draw.distribution.level_quantiles(draw.line.value.levels) for draw in draws]


def grid_size(draws: list[Draw]) -> int:
    return math.prod(map(len, grid_levels(draws))) if draws else 0


class Sampler:
    """Lays out the base's draws. Any that only a variant has are plain Monte Carlo."""

    def __init__(self, design: str, seed: int, cases: int, draws: list[Draw]) -> None:
        self.design, self.seed, self.cases, self.draws = design, seed, cases, draws
        self._hashes = stable_hashes([draw.name for draw in draws])

    def quantiles(self, case: int, hashes: np.ndarray) -> list[float]:
        """The quantiles, in a perturbed case, of the draws whose names have these hashes."""
        plain = first_quantiles(self.seed, case, hashes)
        if self.design == "monte_carlo" or not self.draws:
            return plain
        laid_out = dict(zip(self._hashes.tolist(), self._table[case - 1].tolist(), strict=True))
        return [laid_out.get(key, q) for key, q in zip(hashes.tolist(), plain, strict=True)]

    @cached_property
    def _table(self) -> np.ndarray:
        """As [case - 1, draw]."""
        if self.design == "latin_hypercube":
            return np.column_stack([self._stratified(key) for key in self._hashes.tolist()])
        if self.design == "grid":
            levels = grid_levels(self.draws)
            picks, columns = np.arange(self.cases), []
            for values in reversed(levels):
                picks, pick = np.divmod(picks, len(values))
                columns.append(np.array(values)[pick])
            return np.column_stack(columns[::-1])
        if self.design == "sobol":
            return self._sobol_points(len(self.draws), self.cases)
        return self._saltelli()

    def _stratified(self, name_hash: int) -> np.ndarray:
        random = stream(self.seed, 0, name_hash)  # case 0 draws nothing, so its stream is free
        return (random.permutation(self.cases) + random.random(self.cases)) / self.cases

    def _sobol_points(self, dimensions: int, count: int) -> np.ndarray:
        from scipy.stats import qmc

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that a power of two would be more even
            return qmc.Sobol(dimensions, rng=self.seed).random(count)

    def _saltelli(self) -> np.ndarray:
        """In the order in which SALib analyses it."""
        own = factors(self.design, self.draws)
        from_b = np.array([[factor == one for one in own] for factor in dict.fromkeys(own)])
        from_b = np.vstack([np.zeros(len(own), bool), from_b, np.ones(len(own), bool)])
        a, b = np.hsplit(self._sobol_points(2 * len(own), self.cases // len(from_b)), 2)
        return np.where(from_b, b[:, None], a[:, None]).reshape(-1, len(own))
