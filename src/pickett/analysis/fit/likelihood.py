"""How well any inputs agree with the observations, as far as the solved cases can tell."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from pickett.analysis.fit.blocks import in_blocks
from pickett.analysis.fit.emulator import FEWEST_NEAR, Emulator
from pickett.analysis.fit.prior import Prior, scores_of
from pickett.analysis.solved import finished, values_of, with_never_as_end
from pickett.ensemble.steering import Outcomes
from pickett.errors import PickettError
from pickett.study.steered import FitStudy

FEWEST_VALUES = 4
GATE_NOISE = 0.02  # a smooth curve that fitted a step exactly would do so by chance
# An emulator's error is normal, but for this share of cases in which it is this much wider.
SURPRISES, SURPRISE = 0.03, 2.5


@dataclass(frozen=True)
class Solved:
    """The perturbed cases so far."""

    numbers: range
    scores: np.ndarray  # [case, draw]
    values: np.ndarray  # [case, observation], NaN where there is none
    finished: np.ndarray  # [case]: whether every battle that is observed did

    @classmethod
    def of(cls, study: FitStudy, outcomes: Outcomes, numbers: range) -> "Solved":
        columns, done = [], []
        for variant, column, observation in study.observed.values():
            done.append(finished(outcomes[variant], numbers))
            values = values_of(outcomes[variant], numbers, column)
            if observation.side > 0:
                values = with_never_as_end(values, done[-1], study, column, variant)
            columns.append(values)
        scores = scores_of(np.array([study.prior_quantiles(number) for number in numbers]))
        return cls(numbers, scores, np.column_stack(columns), np.all(done, axis=0))


class Likelihood:
    """From the waves before `wave`. Of an observation that few cases have, only that is used."""

    def __init__(self, study: FitStudy, outcomes: Outcomes, wave: int) -> None:
        solved = Solved.of(study, outcomes, range(1, study.waves[wave].start))
        if solved.finished.sum() < FEWEST_VALUES:
            raise PickettError(
                f"{study.path}: only {solved.finished.sum()} of {len(solved.numbers)} cases "
                "finished, which is too few to fit to. Mend what made them fail, or narrow perturb."
            )
        self.prior = Prior(study.own_draws)
        features = self.prior.features(solved.scores)
        near = max(sum(map(len, study.waves[max(wave - 2, 1) : wave])), FEWEST_NEAR)
        near = near if wave > 1 else len(features)
        has = ~np.isnan(solved.values)
        self.emulators: dict[int, Emulator] = {}  # by the observation's number in the study
        errors = np.zeros(has.shape)
        for index in np.flatnonzero(has.sum(axis=0) >= FEWEST_VALUES).tolist():
            rows = has[:, index]
            emulator = Emulator(features[rows], solved.values[rows, index], rows[-near:].sum())
            self.emulators[index], errors[rows, index] = emulator, emulator.left_out_errors

        observations = [each.observation for each in study.observed.values()]
        used = list(self.emulators)
        self._centres, self._errors, self._sides = (
            np.array([getattr(observations[index], key) for index in used], float)
            for key in ("centre", "error", "side")
        )
        self._correlation = _correlation(errors[-near:, used][:, self._sides == 0])
        # A case agrees only if it finishes and has each value, so those have emulators too.
        needs = [(features, solved.finished)] + [
            (features[solved.finished], pattern)
            for pattern in np.unique(has[solved.finished][:, has.any(axis=0)].T, axis=0)
        ]
        self._gates = [
            Emulator(x, met.astype(float), len(x), GATE_NOISE) for x, met in needs if not met.all()
        ]

    def __call__(self, scores: np.ndarray) -> np.ndarray:
        """Its logarithm, at each row of scores."""
        return in_blocks(self._logarithm, scores)

    def _logarithm(self, scores: np.ndarray) -> np.ndarray:
        features, total = self.prior.features(scores), np.zeros(len(scores))
        for gate in self._gates:
            mean, variance = gate.predict(features)
            total += log_ndtr((mean - 0.5) / np.sqrt(variance))
        if not self.emulators:
            return total
        means, variances = np.stack([e.predict(features) for e in self.emulators.values()], axis=2)
        gaps, bounds = means - self._centres, self._sides != 0
        spreads = np.sqrt(variances + self._errors**2)
        total += log_ndtr((self._sides * gaps / spreads)[:, bounds]).sum(axis=1)
        gaps, doubts = (gaps / self._errors)[:, ~bounds], (variances / self._errors**2)[:, ~bounds]
        return total + np.logaddexp(
            np.log(1 - SURPRISES) + self._log_normal(gaps, doubts),
            np.log(SURPRISES) + self._log_normal(gaps, doubts * SURPRISE**2),
        )

    def _log_normal(self, gaps: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """Both in units of the observations' own errors, which are independent."""
        sds = np.sqrt(variances)
        covariance = self._correlation * sds[:, :, None] * sds[:, None] + np.eye(gaps.shape[1])
        solved = np.linalg.solve(covariance, gaps[..., None])[..., 0]
        return -((gaps * solved).sum(axis=1) + np.linalg.slogdet(covariance).logabsdet) / 2


def _correlation(errors: np.ndarray) -> np.ndarray:
    """Of the emulators' errors: one turn of a battle moves many results, and counts only once.

    It is shrunk towards none, the more so with few cases.
    """
    products = errors.T @ errors + np.eye(errors.shape[1]) * (2 + errors.shape[1] / 2)
    scales = np.sqrt(np.diag(products))
    return products / scales / scales[:, None]
