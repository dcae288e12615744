"""Fits and searches: studies whose later waves follow from the results of the earlier ones."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from pickett.results.steered import BEST, FIT, FITTED, POSTERIOR, SEARCH
from pickett.scenario.schema import Scenario
from pickett.study.case_maker import CaseMaker
from pickett.study.doubts import levers_of, of_lines, slips_at_the_ends
from pickett.study.draws import Draw
from pickett.study.idle import Lever
from pickett.study.schema import Observation
from pickett.study.study import Study

MOST_CLOSING_WAVES = 6
MOST_GENERATIONS = 30
JITTERED_PAIRS = 12
RECENT_PLANS = 8
JITTER = 0.02  # of each unit's strength. Its position moves by up to half the grid's spacing.


def in_waves(sizes: Sequence[int]) -> list[range]:
    return [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]


def clipped(value: int, least: int, most: int) -> int:
    return max(least, min(value, most))


class Observed(NamedTuple):
    variant: str | None
    column: str
    observation: Observation


def fewest_to_fit(inputs: int) -> int:
    return 14 + 2 * inputs


def fit_waves(budget: int, inputs: int) -> list[range]:
    """A sample of the prior, waves that close in, and draws of the posterior to confirm it."""
    confirming = clipped(budget // 8, 5, 200)
    first = max(budget * 3 // 10, inputs + 5)
    closing = budget - first - confirming
    closing_waves = clipped(closing // (6 + 3 * inputs), 2, MOST_CLOSING_WAVES)
    return in_waves(
        [first, *((closing + n) // closing_waves for n in range(closing_waves)), confirming]
    )


@dataclass(frozen=True, eq=False)
class FitStudy(Study):
    """A proposal's row holds a quantile for each of its own draws, which are the prior."""

    budget: int  # case 0 included
    observed: dict[str, Observed]

    kind = "fit"
    conclusions = (POSTERIOR, FITTED, FIT)

    @cached_property
    def waves(self) -> list[range]:
        return fit_waves(self.budget, len(self.own_draws))

    def prior_quantiles(self, number: int) -> list[float]:
        return self.sampler.quantiles(number, self.own_draws, self.proposed(number))

    def fitted(self, amounts: Mapping[str, Any]) -> Scenario:
        """With these amounts of its own draws, and nothing that it inherits."""
        maker = CaseMaker(self.scenario, self.own_draws)
        return maker.case_of([amounts[draw.name] for draw in maker.draws], str(self.path))

    def _steering(self) -> dict[str, Any]:
        observed = {
            name: each.observation.model_dump(mode="json", exclude_none=True)
            for name, each in self.observed.items()
        }
        return {"fit": {"observed": observed}, "waves": [len(wave) for wave in self.waves]}

    def steered_by(self) -> Any:
        observed = [
            [variant, self._meaning_of(column), seen.centre, seen.error, seen.side]
            for variant, column, seen in self.observed.values()
        ]
        priors = [astuple(draw.distribution) for draw in self.own_draws]
        return ["fit", self.seed, [len(wave) for wave in self.waves], priors, observed]


class Schedule(NamedTuple):
    """How a search spends its cases."""

    generations: int
    plans: int  # in each generation
    repeats: int  # the perturbed cases that a generation's plans share
    finalists: int
    final_repeats: int
    pairs: int  # of the winner and the unchanged scenario


def usual_population(choices: int) -> int:
    """Hansen's default for CMA-ES."""
    return 4 + int(3 * math.log(choices))


def fewest_to_search(choices: int) -> int:
    return 16 + 3 * usual_population(choices)


def search_schedule(budget: int, choices: int, is_noisy: bool) -> Schedule:
    finalists = 3 if budget < 300 else 5
    pairs = clipped(budget // 10, 4, 1000) if is_noisy else 1
    final_repeats = max(budget // (12 * finalists), 2) if is_noisy else 1
    left = budget - 2 - 2 * pairs - finalists * final_repeats  # the 2 are the unperturbed plans
    least = usual_population(choices)
    # Noise is better averaged over many plans than over many repeats of a few.
    generations = clipped(math.isqrt(left * 2 // 3 if is_noisy else left * 2), 2, MOST_GENERATIONS)
    generations = min(generations, left // least)
    if is_noisy:  # in small generations, many choices would drift by chance
        generations = min(generations, max(left // (2 * choices), 2))
    repeats = clipped(left // generations // (2 * least - 4), 1, 2) if is_noisy else 1
    repeats = max(repeats, left // generations // (4 * least)) if is_noisy else 1
    return Schedule(
        generations, left // generations // repeats, repeats, finalists, final_repeats, pairs
    )


@dataclass(frozen=True, eq=False)
class SearchStudy(Study):
    """A case is a plan, perturbed.

    A proposal's row holds the number of the case whose draws it takes, or 0 for none, and then the
    plan: each choice as a fraction of its range, cut to 0..1, or NaN for the unchanged scenario.

    The confirmation is the winner unperturbed, and then pairs: the unchanged scenario, the winner.
    With nothing perturbed that is one pair, so a last wave holds more pairs under a small jitter.
    """

    budget: int  # case 0 included
    objective: str
    maximise: bool
    planner: CaseMaker  # its draws are the choices
    jitter: CaseMaker  # it has no draws if anything is perturbed

    kind = "search"
    conclusions = (BEST, SEARCH)

    @property
    def choices(self) -> list[Draw]:
        return self.planner.draws

    @property
    def inputs(self) -> list[Draw]:
        """A choice keeps its name. A draw that has the same one is told apart."""
        taken = {choice.name for choice in self.choices}
        draws = [replace(d, name=f"{d.name} (drawn)") if d.name in taken else d for d in self.draws]
        return [*self.choices, *draws]

    @cached_property
    def schedule(self) -> Schedule:
        return search_schedule(self.budget, len(self.choices), bool(self.draws))

    @cached_property
    def waves(self) -> list[range]:
        generations, plans, repeats, finalists, final_repeats, pairs = self.schedule
        sizes = [1, *[plans * repeats] * generations, finalists * final_repeats, 1 + 2 * pairs]
        return in_waves(sizes + [2 * JITTERED_PAIRS] * bool(self.jitter.draws))

    @property
    def confirmation(self) -> int:
        """The wave that compares the winner with the unchanged scenario."""
        return self.schedule.generations + 2

    def is_jittered(self, number: int) -> bool:
        return number >= self.waves[self.confirmation].stop

    @property
    def independent_numbers(self) -> Sequence[int]:
        """The unchanged scenario's fresh cases."""
        return self.waves[self.confirmation][1::2]

    def planned(self, plan: np.ndarray, label: str) -> Scenario:
        """The scenario with a plan, unperturbed."""
        if np.isnan(plan).any():
            return self.scenario
        return self.planner.case(np.clip(plan, 0, 1).tolist(), label)

    def chosen(self, plan: np.ndarray) -> list[Any]:
        """The value of each choice."""
        if np.isnan(plan).any():
            return [choice.at_baseline for choice in self.choices]
        amounts = self.planner.amounts(np.clip(plan, 0, 1).tolist())
        return list(map(Draw.reported, self.choices, amounts))

    def _levers(self, variant: str | None) -> list[Lever]:
        return [*levers_of(self.choices, is_early=True), *super()._levers(variant)]

    def _doubts(self) -> Iterator[str]:
        yield from super()._doubts()
        yield from of_lines(self.choices, self.design)
        yield from slips_at_the_ends(self.planner)

    def _row(self, number: int) -> tuple[np.ndarray, list[float] | None]:
        """The plan, and the quantiles of the draws if it is perturbed."""
        row = self.proposed(number)
        assert row is not None
        draws = self.jitter.draws if self.is_jittered(number) else self.draws
        return row[1:], self.sampler.quantiles(int(row[0]), draws) if row[0] else None

    def _perturbed(self, number: int, variant: str | None, label: str) -> Scenario:
        plan, quantiles = self._row(number)
        if not quantiles:
            return self.planned(plan, label)
        key = plan.tobytes(), self.is_jittered(number)
        if key not in self._recent_makers:
            if len(self._recent_makers) == RECENT_PLANS:
                self._recent_makers.clear()
            maker = self.jitter if self.is_jittered(number) else self.makers[None]
            self._recent_makers[key] = maker.on(self.planned(plan, label))
        return self._recent_makers[key].case(quantiles, label)

    @cached_property
    def _recent_makers(self) -> dict[tuple[bytes, bool], CaseMaker]:
        """By plan. Each takes twice as long to set up as a case does to draw."""
        return {}

    def _drawn(self, number: int) -> list[Any]:
        plan, quantiles = self._row(number)
        if quantiles is None or not self.draws:
            return [*self.chosen(plan), *(draw.at_baseline for draw in self.draws)]
        return [*self.chosen(plan), *self.makers[None].amounts(quantiles)]

    def _steering(self) -> dict[str, Any]:
        asked = {"maximise" if self.maximise else "minimise": self.objective}
        choices = [choice.name for choice in self.choices]
        return {"search": asked | {"choices": choices}, "waves": [len(w) for w in self.waves]}

    def steered_by(self) -> Any:
        choices = [
            [choice.name, choice.operation, choice.distribution.support, choice.at_baseline]
            for choice in self.choices
        ]
        objective = [self._meaning_of(self.objective), self.maximise]
        return ["search", self.seed, self.schedule, choices, objective]
