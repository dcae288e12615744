"""Draws from a posterior whose prior is standard normal, by sequential Monte Carlo.

The likelihood is brought in by degrees, so that separate peaks and thin ridges keep their weights
(Del Moral, Doucet and Jasra 2006).
"""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture

from pickett.analysis.fit.blocks import in_blocks

LogLikelihood = Callable[[np.ndarray], np.ndarray]

MOST_STAGES = 40
MOST_COMPONENTS = 8
WIDENING = 1.15


class Particles:
    def __init__(
        self, likelihood: LogLikelihood, count: int, inputs: int, random: np.random.Generator
    ) -> None:
        self._likelihood, self._random, self._power = likelihood, random, 0.0
        self.scores = random.standard_normal((count, inputs))
        self.logs = likelihood(self.scores)

    def temper(self, power: float, moves: int) -> None:
        """Raise the likelihood to `power`, in stages that each keep half of the particles."""
        for stage in range(1, MOST_STAGES + 1):
            step = power - self._power
            if stage < MOST_STAGES and self._surplus(step) < 0:
                step = np.exp(brentq(lambda x: self._surplus(np.exp(x)), -200, np.log(step)))
            count = len(self.logs)
            ticks = (np.arange(count) + self._random.random()) / count
            self.keep(np.searchsorted(np.cumsum(softmax(step * self.logs))[:-1], ticks))
            self._power += step
            self.move(moves)
            if self._power >= power - 1e-12:
                return

    def _surplus(self, step: float) -> float:
        """The effective share of the particles after this step, less a half."""
        return 1 / (softmax(step * self.logs) ** 2).sum() / len(self.logs) - 0.5

    def keep(self, rows: np.ndarray) -> None:
        self.scores, self.logs = self.scores[rows], self.logs[rows]

    def move(self, moves: int) -> None:
        """Metropolis steps: by turns a fresh draw from a fitted mixture, and a step from here."""
        mixture = _Mixture(self.scores, self._random)
        count, inputs = self.scores.shape
        for move in range(moves):
            if move % 2 == 0:
                tried = mixture.draw(count)
                here, there = (in_blocks(mixture.log_density, x) for x in (self.scores, tried))
                self._try(tried, here - there)
            else:
                # Differential evolution (ter Braak 2006), with steps of many sizes.
                one, other = self.scores[self._random.integers(count, size=(2, count))]
                sizes = 10 ** self._random.uniform(-1, 0.3, (count, 1)) / np.sqrt(inputs)
                self._try(self.scores + sizes * (one - other), 0.0)

    def _try(self, scores: np.ndarray, correction: np.ndarray | float) -> None:
        logs = self._likelihood(scores)
        prior_gain = ((self.scores**2).sum(axis=1) - (scores**2).sum(axis=1)) / 2
        gain = self._power * (logs - self.logs) + prior_gain + correction
        taken = gain > -self._random.exponential(size=len(logs))
        self.scores[taken], self.logs[taken] = scores[taken], logs[taken]


class _Mixture:
    """Normal distributions that together are a little wider than the particles."""

    def __init__(self, scores: np.ndarray, random: np.random.Generator) -> None:
        count, inputs = scores.shape
        self._random, centre, scale = random, scores.mean(axis=0), scores.std(axis=0) + 1e-12
        parts = int(np.clip(count // (4 * (inputs + 2) ** 2), 1, MOST_COMPONENTS))
        seed = int(random.integers(2**32))
        model = GaussianMixture(parts, max_iter=8, init_params="k-means++", random_state=seed)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # a rough fit only slows the mixing
            model.fit((scores - centre) / scale)
        self._weights, self._means = model.weights_, centre + scale * model.means_
        self._roots = WIDENING * scale[:, None] * np.linalg.cholesky(model.covariances_)

    def draw(self, count: int) -> np.ndarray:
        parts = self._random.choice(len(self._weights), count, p=self._weights)
        steps = self._random.standard_normal((count, self._means.shape[1], 1))
        return in_blocks(self._placed, parts, steps)

    def _placed(self, parts: np.ndarray, steps: np.ndarray) -> np.ndarray:
        return self._means[parts] + (self._roots[parts] @ steps)[..., 0]

    def log_density(self, scores: np.ndarray) -> np.ndarray:
        steps = np.linalg.inv(self._roots) @ (scores.T - self._means[..., None])
        heights = np.log(self._weights) - np.linalg.slogdet(self._roots).logabsdet
        return logsumexp(heights[:, None] - (steps**2).sum(axis=1) / 2, axis=0)
