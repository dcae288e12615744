"""A checked study, which makes any of its cases on demand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Protocol, Self

import numpy as np

from pickett.errors import InputError
from pickett.files.problems import brief, suggest
from pickett.results.design import Design, Input
from pickett.results.measures import ResolvedMeasure
from pickett.results.victory import OUTCOMES
from pickett.scenario.schema import Scenario
from pickett.scenario.victory import Victory
from pickett.study.case_maker import CaseMaker
from pickett.study.designs import INDEX_DESIGNS, Sampler, block_size
from pickett.study.doubts import levers_of, of_lines, slips_at_the_ends
from pickett.study.draws import Draw
from pickett.study.idle import Lever, idle_levers
from pickett.terrain.inspection import inspect


class Column(Protocol):
    """An input of a study, and a column of `inputs.parquet`."""

    @property
    def name(self) -> str: ...
    @property
    def group(self) -> str: ...
    @property
    def operation(self) -> str: ...
    @property
    def unit(self) -> str | None: ...
    @property
    def value_type(self) -> type: ...
    @property
    def at_baseline(self) -> Any: ...


@dataclass(frozen=True, eq=False)
class Study:
    """Cases laid out by a design. Tables, fits and searches make theirs in subclasses."""

    path: Path
    sources: list[Path]  # its own file, those that it extends, the scenario's and any table
    texts: list[str]  # of its own file and those that it extends, as they were read
    victory: Victory
    measures: dict[str, ResolvedMeasure]
    sampler: Sampler
    makers: dict[str | None, CaseMaker]  # by variant, where the base is None
    proposals: tuple[np.ndarray, ...] = field(default=(), kw_only=True)  # for waves 1, 2, …
    noted: tuple[str, ...] = field(default=(), kw_only=True)  # the warnings that loading gave
    variant_levers: dict[str, list[Lever]] = field(default_factory=dict, kw_only=True)

    kind: ClassVar[str] = "ensemble"
    conclusions: ClassVar[tuple[str, ...]] = ()  # the files that hold its answer

    @property
    def scenario(self) -> Scenario:
        """Case 0 of the base."""
        return self.makers[None].baseline

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """All that its user should be told before it runs. Only here is the ground read."""
        return tuple(dict.fromkeys([*self.noted, *self._doubts()]))

    @property
    def draws(self) -> list[Draw]:
        """The base's."""
        return self.makers[None].draws

    @property
    def own_draws(self) -> list[Draw]:
        """Those that it does not inherit, and that its design lays out."""
        return self.sampler.draws

    @property
    def inputs(self) -> Sequence[Column]:
        return self.draws

    @property
    def variants(self) -> list[str]:
        return [name for name in self.makers if name is not None]

    @property
    def design(self) -> str:
        return self.sampler.design

    @property
    def seed(self) -> int:
        return self.sampler.seed

    @property
    def waves(self) -> list[range]:
        """The cases that are solved together. Those of later waves follow from earlier results."""
        return [range(self.sampler.cases + 1)]

    @property
    def is_steered(self) -> bool:
        """Whether it is a fit or a search."""
        return len(self.waves) > 1

    @property
    def numbers(self) -> range:
        return range(self.waves[-1].stop)

    @property
    def known_numbers(self) -> range:
        """The cases that can be made so far."""
        return range(self.waves[len(self.proposals)].stop)

    @property
    def independent_numbers(self) -> Sequence[int]:
        """The cases that are a random sample: not mixed from two others, and not steered."""
        drawn = self.waves[0][1:]
        if self.design not in INDEX_DESIGNS:
            return drawn
        size = block_size(self.design, self.own_draws)
        return [number for number in drawn if number % size in (0, 1)]

    def with_proposals(self, proposals: Sequence[np.ndarray]) -> Self:
        """Given an array for each wave after the first so far, with a row for each case."""
        if list(map(len, proposals)) != list(map(len, self.waves[1 : len(proposals) + 1])):
            raise ValueError("The proposals do not have the sizes of the study's waves.")
        return replace(self, proposals=tuple(proposals))

    def case(self, number: int, variant: str | None = None) -> Scenario:
        if variant not in self.makers:
            hint = suggest(str(variant), self.variants)
            raise InputError(f'{self.path}: has no variant "{brief(str(variant))}". {hint}')
        if number not in self.numbers:
            raise InputError(f"{self.path}: has cases 0 to {self.numbers[-1]}, not {number}.")
        if number not in self.known_numbers:
            raise InputError(
                f"{self.path}: case {number} follows from the results of earlier cases. "
                "Run the study."
            )
        if number == 0:
            return self.makers[variant].baseline
        label = f"{self.path} (case {number}{f' of {variant}' if variant else ''})"
        return self._perturbed(number, variant, label)

    def drawn(self, number: int) -> list[Any]:
        """What each of `inputs` is in a case."""
        return self._drawn(number) if number else [each.at_baseline for each in self.inputs]

    def telling_cases(self) -> list[Scenario]:
        """Cases that between them read every file that any case does."""
        return [maker.baseline for maker in self.makers.values()]

    def given_values(self) -> object:
        """Whatever decides the cases, besides `texts` and `telling_cases`."""
        return None

    def stored_design(self) -> Design:
        independent = self.independent_numbers
        return Design(
            design=self.design,
            seed=self.seed,
            cases=self.numbers[-1],
            inputs=[
                Input(name=i.name, group=i.group, operation=i.operation, unit=i.unit)
                for i in self.inputs
            ],
            independent=None if len(independent) == self.numbers[-1] else list(independent),
            variants=self.variants,
            victory=self.victory,
            measures=self.measures,
            steering=self._steering(),
        )

    def proposed(self, number: int) -> np.ndarray | None:
        """A case's row of the proposals, or None in the first wave."""
        for wave, rows in zip(self.waves[1:], self.proposals, strict=False):
            if number in wave:
                return rows[number - wave.start]
        return None

    def quantiles(self, number: int, variant: str | None = None) -> list[float]:
        """Of the draws of a perturbed case."""
        return self.sampler.quantiles(number, self.makers[variant].draws, self.proposed(number))

    def _levers(self, variant: str | None) -> list[Lever]:
        own = self.variant_levers[variant] if variant else []
        return [*own, *levers_of(self.makers[variant].draws)]

    def _doubts(self) -> Iterator[str]:
        baselines = {variant: maker.baseline for variant, maker in self.makers.items()}
        of_base = inspect(self.scenario)
        yield from (f"{self.path}: in its scenario, {warning}" for warning in of_base)
        for variant in self.variants:
            own = (warning for warning in inspect(baselines[variant]) if warning not in of_base)
            yield from (f"{self.path}: in the variant {brief(variant)}, {it}" for it in own)
        yield from (
            idle := list(idle_levers(baselines, {it: self._levers(it) for it in baselines}))
        )
        for variant in filter(self._changes_nothing, self.variants):
            subjects = tuple(lever.subject for lever in self.variant_levers[variant])
            if not any(warning.startswith(subjects) for warning in idle):
                yield (
                    f"{self.path}: the variant {brief(variant)} changes nothing. Give it other "
                    "values, or remove it."
                )
        yield from of_lines(self.draws, self.design)
        yield from slips_at_the_ends(self.makers[None])

    def _changes_nothing(self, variant: str) -> bool:
        maker = self.makers[variant]
        return maker.baseline == self.scenario and maker.draws == self.draws

    def _perturbed(self, number: int, variant: str | None, label: str) -> Scenario:
        return self.makers[variant].case(self.quantiles(number, variant), label)

    def _drawn(self, number: int) -> list[Any]:
        return self.makers[None].amounts(self.quantiles(number))

    def _steering(self) -> dict[str, Any]:
        return {}

    def steered_by(self) -> Any:
        """As plain data, all that a proposal follows from but the earlier cases.

        Stored proposals are keyed by this, so it must come out the same in every later release.
        """
        raise NotImplementedError

    def _meaning_of(self, column: str) -> Any:
        if column in self.measures:
            return self.measures[column].model_dump(mode="json", exclude_defaults=True)
        if column not in OUTCOMES:
            return column
        wins = self.victory.attacker_wins
        return [column, self.victory.stated(), *([self._meaning_of(wins)] if wins else [])]
