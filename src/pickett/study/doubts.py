"""What is legal in a study, but very likely a slip."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

from pickett.errors import InputError
from pickett.files.problems import Document, Location, brief, key_name, locations_in, value_at
from pickett.files.quantities import lone_unit
from pickett.results.bearings import TURN
from pickett.scenario.paths import AXES, find
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import Scenario
from pickett.scenario.warnings import MAX_WARNINGS, slips
from pickett.study.bearings import is_over_north
from pickett.study.case_maker import CaseMaker
from pickett.study.distributions import Choice
from pickett.study.draws import Draw
from pickett.study.idle import Lever
from pickett.study.targets import POINTS, SHAPE_PARTS, Data, is_bearing, is_place


def new_slips(base: Scenario, cases: Iterable[tuple[str, Scenario]]) -> list[str]:
    """Those of some labelled cases that `base` lacks, each from the first case that has it."""

    def kinds(scenario: Scenario) -> Iterator[tuple[tuple[str, str], str]]:
        data: Data = {}
        for location, text in islice(slips(scenario), 10 * MAX_WARNINGS):
            data = data or scenario_data(scenario)
            yield (key_name(data, location), "".join(filter(str.isalpha, text))), text

    known, lines = set(dict(kinds(base))), []
    for label, scenario in cases:
        for kind, text in kinds(scenario):
            lines += [f"{label} {kind[0]} {text}"] * (kind not in known)
            known.add(kind)
    return lines[:MAX_WARNINGS]


def slips_at_the_ends(maker: CaseMaker) -> list[str]:
    """Of the ranges that values are set from, as --set would find them. Places are clipped."""

    def is_tried(draw: Draw) -> bool:
        is_bounded = all(abs(end) < float("inf") for end in draw.distribution.support)
        moves = any(is_place(it.location) for it in draw.parameters)
        return draw.operation == "set" and is_bounded and not (draw.depth or moves)

    tried, cases = [draw for draw in maker.draws if is_tried(draw)], []
    for end, word in enumerate(("lowest", "highest")) if tried else ():
        amounts = [draw.distribution.support[end] for draw in tried]
        with suppress(InputError):  # loading has tried the ends of all draws together
            case = CaseMaker(maker.baseline, tried).case_of(amounts, "")
            cases.append((f"{tried[0].line.document.source}: with the {word} values set,", case))
    return new_slips(maker.baseline, cases) if cases else []


def levers_of(draws: Iterable[Draw], is_early: bool = False) -> list[Lever]:
    """An inherited draw has no subject: the study that it came from has warned of it."""
    return [
        Lever(
            "" if draw.depth else f"{draw.line.cite()}: {brief(', '.join(draw.line.value.target))}",
            tuple(parameter.location for parameter in draw.parameters),
            draw.operation,
            draw.distribution.support,
            draw.name,
            is_early or bool(draw.posterior),
        )
        for draw in draws
    ]


def of_lines(draws: Iterable[Draw], design: str) -> Iterator[str]:
    """Given their draws."""
    for draw in {id(draw.line): draw for draw in draws if not draw.depth}.values():
        yield from (f"{draw.line.cite()}: {doubt}" for doubt in _of_line(draw, design))


def _of_line(draw: Draw, design: str) -> Iterator[str]:
    line, written = draw.line.value, value_at(draw.line.document.data, draw.line.location)
    choices = draw.distribution.values if isinstance(draw.distribution, Choice) else ()
    if "levels" in line.model_fields_set and design != "grid":
        yield "levels is not used. Add design: grid, or remove it."
    elif "levels" in line.model_fields_set and choices and line.levels != len(choices):
        yield "levels is not used, since a grid takes every choice. Remove it."
    if draw.operation == "scale" and any(is_bearing(it.location) for it in draw.parameters):
        yield "scale turns a bearing the more, the further clockwise it is from north. Use add."
    spread = value_at(written, (draw.operation,))
    amounts = [value_at(spread, location) for location in locations_in(spread)]
    low, high = line.distribution.support
    if draw.is_turn and not choices and is_over_north(amounts) and TURN / 2 < high - low < TURN:
        yield (
            f"the range runs clockwise through north, over {high - low:g}°. For the shorter way "
            "round, exchange its ends."
        )
    limits = value_at(written, ("truncate",))
    is_new = isinstance(limits, list) and not (lone_unit(amounts) or lone_unit(limits))
    if is_new and (doubt := lone_unit([*amounts, *limits])):
        yield doubt


def overwritten(
    paths: Mapping[str, Sequence[Location]], always: Collection[str] | None = None
) -> Iterator[tuple[str, str]]:
    """Each path that a later one overwrites, and that one. Only those that act `always` can.

    One that is narrower only makes an exception, unless such exceptions leave nothing.
    """
    setters: dict[Location, str] = {}  # of the paths after this one
    for path, locations in reversed(list(paths.items())):
        later = [_setter_of(location, setters) for location in locations]
        for other in dict.fromkeys(filter(None, later)):
            if all(later) or not set(paths[other]) < set(locations):
                yield path, other
                break
        if always is None or path in always:
            setters |= dict.fromkeys(locations, path)


def _setter_of(location: Location, setters: Mapping[Location, str]) -> str | None:
    """The path that sets it, something that holds it, or both of its parts."""
    for holder in (location[:length] for length in range(len(location) + 1)):
        if holder in setters:
            return setters[holder]
    parts = range(len(AXES)) if location[-1] in POINTS else SHAPE_PARTS
    found = [setters.get((*location, part)) for part in parts]
    return found[-1] if all(found) else None


def overwritten_sets(data: Data, document: Document, location: Location) -> Iterator[str]:
    """Of the `set` at a location. Keys that `<<` merges in from above are there to be replaced."""

    def line(*keys: str) -> int:
        return int(document.cite((*location, *keys)).rpartition(":")[2])

    paths, written = {}, value_at(document.data, location) or {}
    for path in (path for path in written if len(written) > 1 and line(path) >= line()):
        with suppress(InputError):
            paths[path] = find(data, path)
    for path, later in overwritten(paths):
        yield (
            f"{document.cite((*location, path))}: {brief(path)} is overwritten by {brief(later)}, "
            "which comes after it. Remove one, or put the narrower one last."
        )
