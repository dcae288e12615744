"""Which choices mattered: a parabola for each, fitted to all the plans that a search tried."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import f as f_distribution

FEWEST_SPARE = 8  # plans, beyond one for each coefficient
FALSE_ALARMS = 0.05  # for all choices together
STEPS = 41


@dataclass(frozen=True)
class Curves:
    fractions: np.ndarray  # [step, choice]: across most of what was tried of each range
    merits: np.ndarray  # [step, choice]: each choice's own part of the objective
    matters: np.ndarray  # [choice]

    @classmethod
    def fitted(cls, plans: list[np.ndarray], means: list[np.ndarray]) -> "Curves | None":
        """Given each generation's plans and their means. None if there are too few.

        A plan is compared only with those of its generation, which had the same draws.
        """
        generations = [
            (np.clip(fractions[~np.isnan(mean)], 0, 1), mean[~np.isnan(mean)])
            for fractions, mean in zip(plans, means, strict=True)
            if (~np.isnan(mean)).sum() > 1
        ]
        choices = plans[0].shape[1]
        spare = sum(len(mean) - 1 for _, mean in generations) - 2 * choices
        if spare < FEWEST_SPARE:
            return None
        terms = np.vstack([_centred(np.hstack([x, x**2])) for x, _ in generations])
        merits = np.concatenate([_centred(mean) for _, mean in generations])
        inverse = np.linalg.pinv(terms)
        coefficients = inverse @ merits
        # MacKinnon and White's HC3, since the noise differs from plan to plan.
        leverage = (terms * inverse.T).sum(axis=1) + np.concatenate(
            [np.full(len(mean), 1 / len(mean)) for _, mean in generations]
        )
        errors = (merits - terms @ coefficients) / np.maximum(1 - leverage, 0.01)
        errors = np.maximum(np.abs(errors), 1e-6 * np.abs(merits).max() + 1e-9)  # not rounding
        covariance = (inverse * errors**2) @ inverse.T
        pairs = [[at, choices + at] for at in range(choices)]
        tests = [
            coefficients[pair] @ np.linalg.pinv(covariance[np.ix_(pair, pair)]) @ coefficients[pair]
            for pair in pairs
        ]
        matters = f_distribution.sf(np.array(tests) / 2, 2, spare) < FALSE_ALARMS / choices
        tried = np.vstack([x for x, _ in generations])
        low, high = np.quantile(tried, [0.02, 0.98], axis=0)
        fractions = np.linspace(low, high, STEPS)
        slopes, bends = np.split(coefficients, 2)
        return cls(fractions, slopes * fractions + bends * fractions**2, matters)

    @property
    def peak(self) -> np.ndarray:
        return np.take_along_axis(self.fractions, self.merits.argmax(axis=0)[None], axis=0)[0]

    @property
    def effects(self) -> np.ndarray:
        """From each choice's worst value to its best."""
        return np.ptp(self.merits, axis=0)


def _centred(values: np.ndarray) -> np.ndarray:
    return values - values.mean(axis=0)
