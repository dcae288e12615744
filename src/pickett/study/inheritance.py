"""What a study takes from one that it builds on: a scenario, and the uncertainty about it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pickett.errors import InputError
from pickett.files.problems import Location, brief, locations_in, value_at
from pickett.results.steered import POSTERIOR, read_fit, read_search
from pickett.results.tables import read_table
from pickett.scenario.measures import Measure
from pickett.scenario.paths import find
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import Scenario
from pickett.scenario.victory import Victory
from pickett.study.definition import Definition, Entry
from pickett.study.distributions import Choice
from pickett.study.draws import Draw, find_draws, in_order
from pickett.study.schema import Perturbation
from pickett.study.steered import FitStudy, SearchStudy
from pickett.study.study import Study
from pickett.study.targets import Data, parameters_at, path_of
from pickett.study.variants import Baseline


@dataclass(frozen=True)
class Inheritance:
    scenario: Scenario  # fitted, or with the best plan
    fitted: list[tuple[Draw, list[str]]]  # draws of posteriors, and the paths that each changes
    lines: list[Entry[Perturbation]]
    measures: dict[str, Entry[Measure]]
    victory: Entry[Victory] | None
    planned: frozenset[Location]  # the units and batteries whose orders a search chose
    depth: int

    def for_another_battle(self) -> "Inheritance":
        fitted = [
            (draw, kept)
            for draw, paths in self.fitted
            if (kept := [path for path in paths if path.startswith("model.")])
        ]
        return Inheritance(self.scenario, fitted, [], {}, None, frozenset(), self.depth)

    def fitted_values(self) -> Iterator[tuple[str, Any]]:
        """Of the model's keys."""
        model = scenario_data(self.scenario)["model"]
        for _, paths in self.for_another_battle().fitted:
            yield from ((path, model[path.removeprefix("model.")]) for path in paths)

    def plan(self) -> list[Data]:
        data = scenario_data(self.scenario)
        return [value_at(data, location) for location in sorted(self.planned)]


def inheritance_from(
    study: Study, definition: Definition, inherited: Inheritance | None, root: Path | None
) -> Inheritance:
    """`root` holds the study's results. Without it, the middle of each range stands in for them."""
    depth = inherited.depth + 1 if inherited else 1
    fitted, lines = (inherited.fitted, inherited.lines) if inherited else ([], [])
    scenario, planned = study.scenario, inherited.planned if inherited else frozenset()
    folder = root and root / study.path.stem
    if isinstance(study, FitStudy):
        scenario, draws = _fitted(study, folder)
        data = scenario_data(scenario)
        paths = ([path_of(data, it.location) for it in draw.parameters] for draw in draws)
        fitted = [*fitted, *zip(draws, paths, strict=True)]
    else:
        lines = [*lines, *definition.perturbations]
    if isinstance(study, SearchStudy):
        middles = {choice.name: choice.distribution.at(0.5) for choice in study.choices}
        best = read_search(folder)["best"] if folder else middles
        scenario = study.planner.case_of([best[it.name] for it in study.choices], str(study.path))
        chosen = (it.location for choice in study.choices for it in choice.parameters)
        planned |= {at[:2] for at in chosen if at[2:3] in (("orders",), ("reactions",))}
    victory = definition.settings.get("victory")
    return Inheritance(scenario, fitted, lines, definition.measures, victory, planned, depth)


def _fitted(study: FitStudy, folder: Path | None) -> tuple[Scenario, list[Draw]]:
    if folder:
        amounts = {name: row["fitted"] for name, row in read_fit(folder)["inputs"].items()}
        columns = read_table(folder / POSTERIOR).to_pydict()
    else:
        amounts = {draw.name: draw.distribution.at(0.5) for draw in study.own_draws}
        columns = {name: [amount] for name, amount in amounts.items()}
    return study.fitted(amounts), [
        replace(
            draw,
            distribution=Choice(tuple(columns[draw.name])),
            posterior=study.path.stem,
            fitted=amounts[draw.name],
        )
        for draw in study.own_draws
    ]


class Heir:
    """Joins what a study inherits to its own draws. `warnings` name what it overrules."""

    def __init__(self, inheritance: Inheritance, definition: Definition) -> None:
        self.inheritance, self.definition = inheritance, definition
        # A study may extend one that it also rests on, and must not draw its lines twice.
        inherited = {line.origin for line in inheritance.lines}
        definition.perturbations = [
            line for line in definition.perturbations if line.origin not in inherited
        ]
        self.warnings: dict[str, None] = {}
        self.overruled: dict[str, str] = {}  # paths, each with the line that gives it a value

    def note_changes(self, scenario: Scenario) -> None:
        """Given case 0. The study's `set` overrules a posterior."""
        data = scenario_data(scenario)
        for path, entry in self.definition.changes:
            with suppress(InputError):
                for found in find(data, path):
                    for location in locations_in(value_at(data, found), found):
                        if isinstance(value_at(data, location), int | float):  # as a fit's are
                            self.overruled[path_of(data, location)] = entry.cite()

    def draws(
        self, own: list[list[Draw]], baselines: list[Baseline], data: list[Data]
    ) -> list[list[Draw]]:
        """For each baseline, in the order in which they act."""
        inherited: list[list[Draw]] = [[] for _ in baselines]
        for line in map(self.definition.adopted, self.inheritance.lines):
            for so_far, found in zip(inherited, find_draws([line], data), strict=True):
                so_far += self._named_apart(found, so_far, line.document.source.stem)
        return list(map(self._joined, own, inherited, baselines, data))

    def _joined(
        self, own: list[Draw], inherited: list[Draw], baseline: Baseline, data: Data
    ) -> list[Draw]:
        setters = {
            path_of(data, parameter.location): draw.line.cite()
            for draw in own
            for parameter in (draw.parameters if draw.operation == "set" else ())
        }
        fitted: list[Draw] = []
        for draw, paths in self.inheritance.fitted:
            kept = [path for path in paths if not self._is_overruled(path, draw, setters)]
            fitted += self._named_apart(
                self._placed(draw, kept, baseline, data), fitted, draw.posterior
            )
        depth = self.inheritance.depth
        earlier = [replace(draw, depth=depth) for draw in fitted + inherited]
        fitted, inherited = earlier[: len(fitted)], earlier[len(fitted) :]
        inherited = self._named_apart(inherited, fitted, "perturbed")
        own = self._named_apart(own, fitted + inherited, self.definition.sources[0].stem)
        return fitted + in_order(inherited + own)

    def _is_overruled(self, path: str, draw: Draw, setters: dict[str, str]) -> bool:
        if citation := setters.get(path) or self.overruled.get(path):
            self.warnings[
                f"{citation}: sets {brief(path)}, which {draw.line.document.source.name} fitted, "
                "so the posterior is not used for it. To keep the fit, use scale or add."
            ] = None
        return bool(citation)

    def _placed(self, draw: Draw, paths: list[str], baseline: Baseline, data: Data) -> list[Draw]:
        """A variant may have removed what it changes, or have set, scaled or shifted it."""
        parameters = []
        for path in paths:
            with suppress(InputError):
                parameters += parameters_at(data, path, draw.distribution.is_switch)
        draw, placed = replace(draw, line=self.definition.adopted(draw.line)), []
        for operation in (None, "scale", "add"):
            own = tuple(it for it in parameters if baseline.operation_on(it.location) == operation)
            if own and operation and draw.operation == "set":  # the variant's change must stay
                placed.append(replace(draw, operation=operation, parameters=own))
            elif own:
                placed.append(replace(draw, parameters=own))
        return placed

    @staticmethod
    def _named_apart(draws: list[Draw], others: list[Draw], tag: str | None) -> list[Draw]:
        taken = {draw.name for draw in others}
        return [replace(it, name=f"{it.name} ({tag})") if it.name in taken else it for it in draws]
