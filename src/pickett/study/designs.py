"""How the cases are spread: a quantile for each draw of each case.

A new design is a function here, its line in `LAYOUTS`, and its name in the study's schema.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pickett.study.draws import Draw
from pickett.study.schema import Design
from pickett.study.streams import stream

INDEX_DESIGNS = ("sobol_indices", "sobol_group_indices")


@dataclass(frozen=True)
class Sampler:
    """Lays out the base's own draws. Those inherited, or only in a variant, are Monte Carlo."""

    design: Design
    seed: int
    cases: int
    draws: list[Draw]

    def quantiles(
        self, case: int, draws: list[Draw], given: np.ndarray | None = None
    ) -> list[float]:
        """Of `draws` in a perturbed case. `given` stands in for the design's own row."""
        if given is None and self._table is not None:
            given = self._table[case - 1]
        laid_out = {} if given is None else dict(zip(self._names, given.tolist(), strict=True))
        return [
            laid_out[draw.name] if draw.name in laid_out else draw.quantile(self.seed, case)
            for draw in draws
        ]

    @cached_property
    def _names(self) -> list[str]:
        return [draw.name for draw in self.draws]

    @cached_property
    def _table(self) -> np.ndarray | None:
        lay_out = LAYOUTS[self.design]
        return lay_out(self) if lay_out and self.draws else None


def latin_hypercube(sampler: Sampler) -> np.ndarray:
    count = sampler.cases
    # Case 0 draws nothing, so its streams are free.
    streams = (stream(sampler.seed, 0, draw.name_hash) for draw in sampler.draws)
    return np.column_stack([(r.permutation(count) + r.random(count)) / count for r in streams])


def sobol(sampler: Sampler) -> np.ndarray:
    return sobol_points(sampler.seed, len(sampler.draws), sampler.cases)


def grid(sampler: Sampler) -> np.ndarray:
    picks, columns = np.arange(sampler.cases), []
    for values in reversed(grid_levels(sampler.draws)):
        picks, pick = np.divmod(picks, len(values))
        columns.append(np.array(values)[pick])
    return np.column_stack(columns[::-1])


def saltelli(sampler: Sampler) -> np.ndarray:
    """In the order in which SALib analyses it."""
    own = factors(sampler.design, sampler.draws)
    from_b = np.array([[factor == one for one in own] for factor in dict.fromkeys(own)])
    from_b = np.vstack([np.zeros(len(own), bool), from_b, np.ones(len(own), bool)])
    a, b = np.hsplit(sobol_points(sampler.seed, 2 * len(own), sampler.cases // len(from_b)), 2)
    return np.where(from_b, b[:, None], a[:, None]).reshape(-1, len(own))


# Each gives quantiles as [case - 1, draw]. With None, each draw comes from its own stream.
LAYOUTS: dict[Design, Callable[[Sampler], np.ndarray] | None] = {
    "monte_carlo": None,
    "latin_hypercube": latin_hypercube,
    "sobol": sobol,
    "grid": grid,
    "sobol_indices": saltelli,
    "sobol_group_indices": saltelli,
    "table": None,  # has no draws
}


def sobol_points(seed: int, dimensions: int, count: int) -> np.ndarray:
    from scipy.stats import qmc

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a power of two would be more even
        return qmc.Sobol(dimensions, rng=seed).random(count)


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
