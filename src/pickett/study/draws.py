"""From a study's perturbations to its named draws."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pickett.errors import InputError
from pickett.files.problems import Location, brief
from pickett.files.text import tidy
from pickett.scenario.paths import dimension_at, side_of, unit_at
from pickett.study.bearings import NEARLY_A_TURN, as_written, within_arc, wrapped
from pickett.study.definition import Entry
from pickett.study.distributions import Choice, Distribution
from pickett.study.schema import NEUTRAL, OPERATIONS, Perturbation
from pickett.study.streams import first_draw, stable_hash
from pickett.study.targets import Data, Parameter, is_bearing, parameters_at, path_of

MAX_DRAWS = 20_000


@dataclass(frozen=True)
class Draw:
    """One random number a case, and the values that it changes."""

    name: str
    line: Entry[Perturbation]
    operation: str
    distribution: Distribution
    parameters: tuple[Parameter, ...]
    depth: int = 0  # if it is inherited, how many studies this one has behind it
    posterior: str | None = None  # the fit whose posterior it draws from
    fitted: Any = None  # and then the amount that the baseline already holds

    @cached_property
    def name_hash(self) -> int:
        """An inherited draw has a new stream, so that no plan meets the draws that chose it."""
        return stable_hash(self.name + "\0" * self.depth)

    def quantile(self, seed: int, case: int) -> float:
        """A fit's draws all take one row of its posterior, whose rows are in random order."""
        if self.posterior is None:
            return first_draw(seed, case, self.name_hash)
        assert isinstance(self.distribution, Choice)
        rows = len(self.distribution.values)
        start = stable_hash(f"{self.posterior} {seed} {self.depth}")
        return ((start + case) % rows + 0.5) / rows

    @property
    def group(self) -> str:
        return self.line.value.group or self.line.value.name or _joined(self.line.value.target)

    @property
    def unit(self) -> str | None:
        units = {unit_at(parameter.location) for parameter in self.parameters}
        return units.pop() if len(units) == 1 else None

    @property
    def is_turn(self) -> bool:
        """Whether a whole turn more would change nothing: it sets bearings, or adds to them."""
        are_bearings = [is_bearing(parameter.location) for parameter in self.parameters]
        return self.operation != "scale" and any(are_bearings) and all(are_bearings)

    @property
    def is_bearing(self) -> bool:
        return self.operation == "set" and self.is_turn

    @property
    def goes_round(self) -> bool:
        """Whether its range is the whole circle, and so has no ends."""
        low, high = self.distribution.support
        return self.is_turn and NEARLY_A_TURN <= high - low < float("inf")

    @property
    def shown(self) -> Distribution:
        return as_written(self.distribution) if self.is_bearing else self.distribution

    def reported(self, amount: Any) -> Any:
        """As results give an amount, or an array of them: a bearing is from 0 up to 360."""
        return wrapped(amount) if self.is_bearing and amount is not None else amount

    @property
    def value_type(self) -> type:
        return bool if self.distribution.is_switch else float

    @property
    def at_baseline(self) -> Any:
        """The draw that stands for case 0, or None if there is none."""
        if self.posterior:
            return self.fitted
        values = {parameter.value for parameter in self.parameters}
        return NEUTRAL.get(self.operation, values.pop() if len(values) == 1 else None)


def find_draws(lines: list[Entry[Perturbation]], baselines: list[Data]) -> list[list[Draw]]:
    """The draws of each baseline, in the order in which they act. Faults are noted.

    A target need only match in one of them, since variants add and remove units.
    """
    draws: list[dict[str, Draw]] = [{} for _ in baselines]
    for line in lines:
        found = [_parameters(line, index, baselines) for index in range(len(line.value.target))]
        parameters = [target for target in found if target is not None]
        if len(parameters) < len(found):
            continue
        if not any(map(any, parameters)):
            line.complain(
                "names no number that the scenario gives. Give it one with the study's set.",
                "target",
            )
        for at, data in enumerate(baselines):
            for draw in _named(line, data, [target[at] for target in parameters]):
                if (first := draws[at].setdefault(draw.name, draw)) is not draw:
                    line.complain(
                        f"draws {brief(draw.name)}, as {first.line.cite()} does. Remove one, "
                        "or give one a label, as in label: extra."
                    )
                    break
            if len(draws[at]) > MAX_DRAWS:
                line.complain(f"passes the limit of {MAX_DRAWS:,} draws. Use draw: side or once.")
                line.document.raise_problems()
    return [in_order(named.values()) for named in draws]


def in_order(draws: Iterable[Draw]) -> list[Draw]:
    return sorted(draws, key=lambda draw: (OPERATIONS.index(draw.operation), draw.name))


def starting_values(draws: list[Draw]) -> dict[Location, Any]:
    """What the draws act on: the baseline's values, less any fitted shift or factor."""
    values = {each.location: each.value for draw in draws for each in draw.parameters}
    for draw in reversed(draws):
        for location, _, _ in draw.parameters if draw.posterior and draw.fitted else ():
            if draw.operation == "add":
                values[location] -= draw.fitted
            elif draw.operation == "scale":
                values[location] /= draw.fitted
    return values


def _parameters(
    line: Entry[Perturbation], index: int, baselines: list[Data]
) -> list[list[Parameter]] | None:
    """What one target names in each baseline, or None if it is at fault."""
    switches = line.value.distribution.is_switch
    found, errors = [], []
    for data in baselines:
        try:
            parameters = parameters_at(data, line.value.target[index], switches)
        except InputError as error:
            parameters = []
            errors.append(error)
        # A value that is left out, such as a march's bearing, can be set only by its own path.
        is_settable = line.value.set and len(parameters) == 1
        found.append(
            [parameter for parameter in parameters if parameter.value is not None or is_settable]
        )
    if len(errors) < len(baselines):
        return found
    line.document.problems.append(f"{line.cite('target', index)}: {errors[0]}")
    return None


def _named(line: Entry[Perturbation], data: Data, parameters: list[list[Parameter]]) -> list[Draw]:
    perturbation, distribution = line.value, line.value.distribution
    if isinstance(perturbation.truncate, tuple):
        cut = distribution.within(*perturbation.truncate)
        if perturbation.set and all(is_bearing(it.location) for each in parameters for it in each):
            cut = within_arc(distribution, perturbation.truncate)
        if cut is None:
            line.complain("leaves nothing of the distribution. Widen it.", "truncate")
            return []
        distribution = cut
    for suited in {
        dimension_at(target[0].location, perturbation.operation) for target in parameters if target
    }:
        line.check_units(suited, perturbation.operation)
        line.check_units(suited, "truncate")
    by_name: dict[str, list[Parameter]] = {}
    # Two targets may name one value, which still changes only once.
    for parameter in {
        parameter.location: parameter for target in parameters for parameter in target
    }.values():
        if perturbation.name:
            name = perturbation.name + parameter.part
        elif perturbation.draw == "each":
            name = path_of(data, parameter.location)
        elif perturbation.draw == "once":
            name = _joined([target + parameter.part for target in perturbation.target])
        elif side := side_of(data, parameter.location):
            name = _joined(
                [_of_side(target + parameter.part, side) for target in perturbation.target]
            )
        else:
            path = brief(path_of(data, parameter.location))
            line.complain(f"is side, but {path} belongs to no side. Use each or once.", "draw")
            return []
        if perturbation.label:
            name += f" ({perturbation.label})"
        by_name.setdefault(name, []).append(parameter)
    return [
        Draw(name, line, perturbation.operation, distribution, tuple(shared))
        for name, shared in by_name.items()
    ]


def _joined(paths: list[str]) -> str:
    return " & ".join(sorted(set(map(tidy, paths))))


def _of_side(path: str, side: str) -> str:
    """The path of just that side's part, where there is such a path."""
    whole = re.fullmatch(rf"(units|batteries)\.(?:\*|{re.escape(side)})\.(.*)", path)
    return f"{whole[1]}.{side}.{whole[2]}" if whole else f"{path} ({side})"
