"""Draws that could leave a legal range are refused before any case is made, or truncated."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pickett.errors import InputError
from pickett.files.problems import Location, brief
from pickett.scenario.setting import LARGEST
from pickett.study.case_maker import CaseMaker
from pickett.study.distributions import EVERYWHERE, Interval, changed
from pickett.study.draws import Draw, starting_values
from pickett.study.targets import Data, is_place, legal_values, path_of
from pickett.study.variants import Baseline

FAR_QUANTILE = 1e-6


def try_extremes(maker: CaseMaker, label: str) -> list[str]:
    """What only a whole scenario shows, such as a map drawn too small for its units.

    Messages cite `label`, whose last {} stands for "lowest" or "highest".
    """
    for end, quantile in (("lowest", FAR_QUANTILE), ("highest", 1 - FAR_QUANTILE)):
        quantiles = [draw.distribution.quantile_at_end(quantile) for draw in maker.draws]
        try:
            maker.case(quantiles, end.join(label.rsplit("{}", 1)))
        except InputError as error:
            return str(error).splitlines()
    return []


def kept_legal(draws: list[Draw], baseline: Baseline, data: Data) -> Iterator[Draw]:
    """The draws, truncated where their lines ask for it. Faults are noted, one a line."""
    reach: dict[Location, Interval] = {}  # what each value may be after the draws so far
    blamed = set()
    fitted = [draw for draw in draws if draw.posterior]
    are_set = {it.location for draw in fitted if draw.operation == "set" for it in draw.parameters}
    reach |= {at: (x, x) for at, x in starting_values(fitted).items() if at not in are_set}
    for draw in draws:
        try:
            yield _kept_legal(_without_pinned(draw, baseline, data), reach, data)
        except ValueError as error:
            if id(draw.line) not in blamed:
                blamed.add(id(draw.line))
                where = f"in the variant {brief(baseline.variant)} " if baseline.variant else ""
                draw.line.complain(f"{where}{error}", draw.operation)


def _without_pinned(draw: Draw, baseline: Baseline, data: Data) -> Draw:
    """A value that the variant sets is not set again, which would undo the variant."""
    if draw.operation != "set":
        return draw
    for parameter in draw.parameters:
        if baseline.operation_on(parameter.location) in ("scale", "add"):
            path = brief(path_of(data, parameter.location))
            raise ValueError(f"would undo the change to {path}. Draw with scale or add.")
    free = (
        parameter for parameter in draw.parameters if not baseline.operation_on(parameter.location)
    )
    return replace(draw, parameters=tuple(free))


def _kept_legal(draw: Draw, reach: dict[Location, Interval], data: Data) -> Draw:
    distribution = draw.distribution
    for location, _, value in draw.parameters:
        if draw.operation == "set" and location in reach:
            path = brief(path_of(data, location))
            raise ValueError(f"gives {path} a value, as another line does. Remove one.")
        before, legal = reach.get(location, (value, value)), _limits(location)
        after = _after(before, draw.operation, distribution.support)
        if legal[0] <= after[0] and after[1] <= legal[1]:
            continue
        rule = f"{brief(path_of(data, location))} must be {_rule(legal, after)}"
        if not draw.line.value.truncate:
            cure = "" if draw.line.location[0] == "search" else ", or add truncate: true"
            raise ValueError(f"could leave a legal range: {rule}. Narrow it{cure}.")
        if (cut := distribution.within(*_safe(before, draw.operation, legal))) is None:
            raise ValueError(f"has no legal draws to keep: {rule}. Move the distribution.")
        distribution = cut
    for location, _, value in draw.parameters:
        low, high = _after(
            reach.get(location, (value, value)), draw.operation, distribution.support
        )
        reach[location] = max(low, _limits(location)[0]), min(high, _limits(location)[1])
    return replace(draw, distribution=distribution)


def _limits(location: Location) -> Interval:
    """The legal range, but for the guards against overflow, which no sensible draw nears."""
    if is_place(location):
        return EVERYWHERE
    low, high = legal_values(location) or EVERYWHERE
    return -math.inf if low <= -LARGEST else low, math.inf if high >= LARGEST else high


def _after(before: Interval, operation: str, amounts: Interval) -> Interval:
    ends = [changed(value, operation, amount) for value in before for amount in amounts]
    ends = [0 if math.isnan(end) and operation == "scale" else end for end in ends]
    ends = [end for end in ends if not math.isnan(end)]
    return min(ends), max(ends)


def _safe(before: Interval, operation: str, legal: Interval) -> Interval:
    """The amounts that keep every value in `before` legal."""
    low, high = legal
    if operation == "set":
        return legal
    least, most = EVERYWHERE
    for value in filter(math.isfinite, before):
        if operation == "add":
            ends = [low - value, high - value]
        elif value:
            ends = sorted([low / value, high / value])
        else:
            continue
        # Rounding can put an open end, such as "more than 0", back on the illegal value.
        if changed(value, operation, ends[0]) < low:
            ends[0] = math.nextafter(ends[0], math.inf)
        least, most = max(least, ends[0]), min(most, ends[1])
    return least, most


def _rule(legal: Interval, reached: Interval) -> str:
    if reached[0] >= legal[0]:
        return f"at most {legal[1]:g}"
    return "more than 0" if 0 < legal[0] < 1e-300 else f"at least {legal[0]:g}"
