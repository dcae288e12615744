"""The cases of a fit's next wave, and its posterior."""

import numpy as np

from pickett.analysis.fit.likelihood import Likelihood
from pickett.analysis.fit.prior import quantiles_of
from pickett.analysis.fit.sampling import Particles
from pickett.analysis.solved import random_for
from pickett.ensemble.steering import Keep, Outcomes
from pickett.study.steered import FitStudy

DRAWS = 4000
# Closing waves draw from a posterior about 1.6 times too wide, so that its tails are learnt too.
CLOSING_POWER = 0.4


def propose(study: FitStudy, wave: int, outcomes: Outcomes, keep: Keep) -> np.ndarray:
    count, likelihood = len(study.waves[wave]), Likelihood(study, outcomes, wave)
    if wave == len(study.waves) - 1:
        return quantiles_of(_confirming(*posterior(study, likelihood, keep), likelihood, count))
    random = random_for(study, wave)
    particles = Particles(likelihood, max(400, 4 * count), len(study.own_draws), random)
    particles.temper(CLOSING_POWER, moves=4)
    candidates = random.permutation(particles.scores)[: 4 * count]
    return quantiles_of(candidates[_far_apart(likelihood.prior.features(candidates), count)])


def posterior(study: FitStudy, likelihood: Likelihood, keep: Keep) -> tuple[np.ndarray, np.ndarray]:
    """Its draws' scores, equally weighted and in random order, and their log-likelihoods."""

    def sample() -> np.ndarray:
        random = random_for(study, len(study.waves) - 1)
        particles = Particles(likelihood, DRAWS // 4, len(study.own_draws), random)
        particles.temper(1.0, moves=6)
        particles.keep(random.permutation(DRAWS) // 4)
        particles.move(7)
        return np.column_stack([particles.scores, particles.logs])

    rows = keep("-posterior", sample)
    return np.ascontiguousarray(rows[:, :-1]), rows[:, -1]


def distances_from_centre(features: np.ndarray, posterior: np.ndarray) -> np.ndarray:
    """Mahalanobis's, squared, from the posterior's median."""
    covariance = np.atleast_2d(np.cov(posterior.T)) + 1e-12 * np.eye(posterior.shape[1])
    offsets = features - np.median(posterior, axis=0)
    return (offsets * np.linalg.solve(covariance, offsets.T).T).sum(axis=1)


def _confirming(
    scores: np.ndarray, logs: np.ndarray, likelihood: Likelihood, count: int
) -> np.ndarray:
    """The draw that is most central and likely, and then an even sample of the posterior."""
    features, flat = (
        likelihood.prior.features(scores),
        likelihood.prior.flat_features(scores, scores),
    )
    central = np.argmin(distances_from_centre(flat, flat) - 2 * logs)
    # Taken evenly from the first observation's least prediction to its greatest, so that a few
    # solves show its whole range.
    order = np.arange(DRAWS)
    for emulator in list(likelihood.emulators.values())[:1]:
        order = np.argsort(emulator.predict(features)[0], kind="stable")
    picks = ((np.arange(count - 1) + 0.5) * DRAWS / (count - 1)).astype(int)
    return scores[[central, *order[picks]]]


def _far_apart(features: np.ndarray, count: int) -> list[int]:
    """Half of the rows as they come. Each of the others is the farthest from those before it."""
    # The cost is the square of the count, so a large wave is made of smaller ones. The rows come
    # in random order, so each of those covers the whole posterior.
    if count > 1024:
        half = count // 2
        cut = len(features) * half // count
        later = _far_apart(features[cut:], count - half)
        return _far_apart(features[:cut], half) + [cut + row for row in later]
    features = features / (features.std(axis=0) + 1e-12)
    rows, nearest = [], np.full(len(features), np.inf)
    for turn in range(count):
        rows.append(turn if turn < count // 2 else int(np.argmax(nearest)))
        nearest = np.minimum(nearest, ((features - features[rows[-1]]) ** 2).sum(axis=1))
    return rows
