"""What `pickett check` says of a study."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from pickett.files.problems import brief
from pickett.files.wording import EXACT, Form, counted
from pickett.results.forms import observation_text, result_form
from pickett.study.cost import mean_case_seconds
from pickett.study.draws import Draw
from pickett.study.pace import slowness
from pickett.study.steered import FitStudy, SearchStudy
from pickett.study.study import Study
from pickett.study.table import TableStudy

VERBS = {"set": "set to", "scale": "scaled by", "add": "shifted by"}


def describe(study: Study) -> list[str]:
    """What varies, the number of runs, and about how long they will take."""
    cases = len(study.numbers)
    lines = list(_design(study))
    if study.measures:
        lines.append(f"Measures: {', '.join(map(brief, study.measures))}.")
    if study.variants:
        lines.append(
            f"Variants, each run beside the base: {', '.join(map(brief, study.variants))}."
        )
    seconds = slowness() * mean_case_seconds(study) * cases * len(study.makers)
    runs = counted(cases * len(study.makers), "run")
    return [*lines, f"{runs}: about {duration(seconds)} of solving on one core."]


def _design(study: Study) -> Iterator[str]:
    name, waves, seed = brief(study.scenario.name), study.waves, f"seed {study.seed}"
    if isinstance(study, FitStudy):
        yield (
            f"A fit of {name} ({seed}): case 0, {len(waves[0]) - 1:,} from the prior, "
            f"{waves[-1].start - waves[1].start:,} in {len(waves) - 2} waves that close in, and "
            f"{len(waves[-1]):,} from the posterior."
        )
        yield "Observed:"
        for key, (_, column, seen) in study.observed.items():
            form = result_form(column, study.measures)
            yield f"  {brief(key)}: {observation_text(seen.model_dump(exclude_none=True), form)}"
    elif isinstance(study, SearchStudy):
        schedule = study.schedule
        yield (
            f"A search of {name} for the {'most' if study.maximise else 'least'} "
            f"{brief(study.objective)} ({seed}): {schedule.generations} generations of "
            f"{schedule.plans:,} plans on "
            f"{counted(schedule.repeats, 'shared case')}, {schedule.finalists} finalists on "
            f"{schedule.final_repeats:,}, and the winner against the unchanged scenario on "
            f"{schedule.pairs:,}."
        )
        if study.jitter.draws:
            yield f"Nothing else varies, so {len(study.waves[-1])} more cases try a small jitter."
        yield f"What is chosen, in {counted(len(study.choices), 'choice')}:"
        yield from _lines(study.choices, "choice")
    else:
        yield (
            f"A study of {name}: case 0 and {len(study.numbers) - 1:,} perturbed "
            f"(design {study.design}, {seed})."
        )
    if isinstance(study, TableStudy):
        for number in study.numbers:  # loading tries only the rows that are likeliest to fail
            study.case(number)
        yield f"The table sets {', '.join(brief(column.name) for column in study.rows.columns)}."
        return
    draws = [draw for maker in study.makers.values() for draw in maker.draws]
    total = len({(_line_of(draw), draw.name) for draw in draws})
    extra = f" ({total - len(study.draws)} only in variants)" if total > len(study.draws) else ""
    yield f"What varies, in {counted(total, 'draw')}{extra}:" if total else "Nothing is perturbed."
    yield from _lines(draws, "draw")


def _line_of(draw: Draw) -> tuple[Any, ...]:
    """What is inherited sorts first."""
    return -draw.depth, draw.line.origin


def _lines(every: list[Draw], noun: str) -> Iterator[str]:
    by_line: dict[tuple[Any, ...], dict[str, Draw]] = {}
    for draw in every:
        by_line.setdefault(_line_of(draw), {}).setdefault(draw.name, draw)
    for first, *others in (by_line[line].values() for line in sorted(by_line)):
        targets = brief(first.line.value.name or ", ".join(first.line.value.target))
        # The verb tells a factor from a shift, and an angle's range must not be wrapped.
        form = Form(None if first.operation == "scale" or first.is_turn else first.unit)
        if first.posterior:
            amounts = f"a draw of the posterior of {brief(first.posterior)}"
        else:
            amounts = brief(first.shown.in_words(partial(form.texts, more=EXACT)))
        if noun == "choice":
            amounts = amounts.removeprefix("uniform, ")
        yield f"  {targets}: {VERBS[first.operation]} {amounts} ({counted(1 + len(others), noun)})"


def duration(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * length:
            return counted(round(seconds / length), unit)
    return counted(max(1, round(seconds)), "second")
