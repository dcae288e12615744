"""The cases of a search's next wave: a generation of CMA-ES, the finalists, or the confirmation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from cmaes import CMA

from pickett.analysis.search.effects import Curves
from pickett.analysis.solved import finished, random_for, values_of, with_never_as_end
from pickett.ensemble.steering import Outcomes
from pickett.errors import InputError, PickettError
from pickett.results.bearings import TURN, best_cut
from pickett.study.steered import SearchStudy

FIRST_SPREAD = 0.3  # of each range
OVERHANG = 0.1  # plans are drawn this far past a range and cut to it, so that its ends are tried
MOST_TRIES = 200
MOST_TURNS = 1000  # the optimiser's bound on a choice that goes all the way round


def objective(study: SearchStudy, outcomes: Outcomes, numbers: range) -> np.ndarray:
    """NaN for a case that failed or that has no value."""
    values = values_of(outcomes[None], numbers, study.objective)
    return with_never_as_end(values, finished(outcomes[None], numbers), study, study.objective)


@dataclass(frozen=True)
class Generation:
    """Plans that were solved on the same draws."""

    plans: np.ndarray  # [plan, choice]
    merits: np.ndarray  # [plan, repeat]: the objective, signed so that more is better

    @classmethod
    def of(cls, study: SearchStudy, outcomes: Outcomes, wave: int) -> "Generation":
        rows = study.proposals[wave - 1]
        repeats = len(set(rows[:, 0]))
        values = objective(study, outcomes, study.waves[wave]).reshape(-1, repeats)
        # Draws on which every plan failed say nothing of the plans.
        values = values[:, ~np.isnan(values).all(axis=0)]
        return cls(rows[::repeats, 1:], values if study.maximise else -values)

    @property
    def means(self) -> np.ndarray:
        """NaN for a plan that failed on any draw."""
        return self.merits.mean(axis=1) if self.merits.size else np.full(len(self.plans), np.nan)

    @property
    def ranking(self) -> np.ndarray:
        """From the best plan to the worst. One that failed is behind all that did not."""
        return np.lexsort((-np.nansum(self.merits, axis=1), np.isnan(self.merits).sum(axis=1)))

    @property
    def is_tied(self) -> bool:
        return len(np.unique(self.means)) == 1


def generations_before(study: SearchStudy, outcomes: Outcomes, wave: int) -> list[Generation]:
    return [
        Generation.of(study, outcomes, w)
        for w in range(1, min(wave, study.schedule.generations + 1))
    ]


def curves_of(study: SearchStudy, generations: list[Generation]) -> Curves | None:
    """A circle is cut on the far side of the last plans, so that its peak lies inside."""
    circles, shift = _circles(study), np.zeros(len(study.choices))
    for at in np.flatnonzero(circles):
        shift[at] = best_cut(TURN * generations[-1].plans[:, at]) / TURN
    plans = [np.where(circles, (each.plans - shift) % 1, each.plans) for each in generations]
    curves = Curves.fitted(plans, [each.means for each in generations])
    return curves and replace(curves, fractions=curves.fractions + shift)


def _circles(study: SearchStudy) -> np.ndarray:
    """Which choices go all the way round. A plan that passes one end comes in at the other."""
    return np.array([choice.goes_round for choice in study.choices])


def propose(study: SearchStudy, wave: int, outcomes: Outcomes) -> np.ndarray:
    schedule, first = study.schedule, study.waves[wave].start
    if wave > study.confirmation:
        return _pairs(study, study.proposals[wave - 2][0, 1:], first, len(study.waves[wave]) // 2)
    if wave == study.confirmation:
        final = Generation.of(study, outcomes, wave - 1)
        if not final.merits.size:
            raise PickettError(
                f"{study.path}: no finalist's case finished with a value of {study.objective}. "
                "Mend what made them fail, or narrow the choices."
            )
        winner = final.plans[final.ranking[0]]
        return np.vstack([[0, *winner], _pairs(study, winner, first + 1, schedule.pairs)])
    generations = generations_before(study, outcomes, wave)
    optimiser, centres = _replayed(study, generations)
    if wave <= schedule.generations:
        optimiser.reseed_rng(int(random_for(study, wave).integers(2**32)))
        tried = (optimiser.ask() for _ in range(MOST_TRIES * schedule.plans))
        return _on_draws(study, _legal(study, tried, schedule.plans), first, schedule.repeats)
    finalists = _legal(study, _finalists(study, generations, centres), schedule.finalists)
    return _on_draws(study, finalists, first, schedule.final_repeats)


def _pairs(study: SearchStudy, winner: np.ndarray, first: int, count: int) -> np.ndarray:
    """The unchanged scenario and the winner, by turns."""
    pairs = _on_draws(study, [winner * np.nan, winner], first, count)
    return pairs[np.argsort(pairs[:, 0], kind="stable")]


def _on_draws(study: SearchStudy, plans: list[np.ndarray], first: int, count: int) -> np.ndarray:
    """Each plan on the same draws: those of cases from `first` on, which no other wave uses."""
    return np.array([[first + repeat, *plan] for plan in plans for repeat in range(count)])


def _replayed(study: SearchStudy, generations: list[Generation]) -> tuple[CMA, list[np.ndarray]]:
    """The optimiser once it is told of these generations, and its centre after each."""
    circles = _circles(study)
    unchanged = [_fraction_of_unchanged(study, at) for at in range(len(study.choices))]
    start = np.where(circles, unchanged, np.clip(unchanged, 0.2, 0.8))
    optimiser = CMA(
        mean=start,
        sigma=FIRST_SPREAD,
        bounds=np.where(circles[:, None], [-MOST_TURNS, MOST_TURNS], [-OVERHANG, 1 + OVERHANG]),
        population_size=study.schedule.plans,
    )
    centres = [start]
    for each in generations:
        if not each.is_tied:  # or else the order is chance, and would only narrow the search
            nearest = each.plans - circles * np.round(each.plans - optimiser.mean)
            optimiser.tell([(nearest[plan], rank) for rank, plan in enumerate(each.ranking)])
        centres.append(optimiser.mean.copy())
    return optimiser, centres


def _fraction_of_unchanged(study: SearchStudy, at: int) -> float:
    """In a choice's range, or its middle if the scenario's own value lies outside it."""
    value, (low, high) = study.choices[at].at_baseline, study.choices[at].distribution.support
    if value is not None and study.choices[at].is_bearing:
        value = low + (value - low) % TURN
    return (value - low) / (high - low) if value is not None and low <= value <= high else 0.5


def _finalists(
    study: SearchStudy, generations: list[Generation], centres: list[np.ndarray]
) -> Iterator[np.ndarray]:
    """Centres first: they average many cases, while a generation's best plan is partly lucky."""
    yield centres[-1]
    if curves := curves_of(study, generations):
        yield curves.peak
    yield generations[-1].plans[generations[-1].ranking[0]]
    yield np.mean(centres[-max(len(centres) // 3, 2) :], axis=0)
    highest = max(generations, key=lambda each: np.nan_to_num(each.means, nan=-np.inf).max())
    yield highest.plans[highest.ranking[0]]
    for each in reversed(generations):
        yield from each.plans[each.ranking[1:]]


def _legal(study: SearchStudy, plans: Iterator[np.ndarray], count: int) -> list[np.ndarray]:
    """The first plans that make a scenario. Choices can be legal alone and not together."""
    kept, fault = [], None
    circles = _circles(study)
    for plan in (np.where(circles, plan % 1, plan) for plan in plans):
        try:
            study.planned(plan, str(study.path))
        except InputError as error:
            fault = error
            continue
        kept.append(plan)
        if len(kept) == count:
            return kept
    raise InputError(f"{fault}\n{study.path}: hardly any plan is legal. Narrow the choices.")
