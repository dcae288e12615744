"""What `pickett check` says of a study."""

from collections.abc import Iterator

from pickett.files.problems import brief
from pickett.study.cost import case_seconds
from pickett.study.draws import Draw
from pickett.study.study import Study

VERBS = {"set": "set to", "scale": "scaled by", "add": "shifted by"}


def describe(study: Study) -> list[str]:
    """What varies, the number of runs, and about how long they will take."""
    cases = len(study.numbers)
    lines = [
        f"A study of {brief(study.scenario.name)}: case 0 and {cases - 1:,} perturbed "
        f"(design {study.design}, seed {study.sampler.seed}).",
        *_what_varies(study),
    ]
    if study.variants:
        lines.append(
            f"Variants, each run beside the base: {', '.join(map(brief, study.variants))}."
        )
    lines += [
        f"Note: the variant {brief(name)} changes nothing."
        for name in study.variants
        if study.case(0, name) == study.scenario and study.recipes[name].draws == study.inputs
    ]
    seconds = sum(_seconds(study, variant) for variant in study.recipes)
    runs = _counted(cases * len(study.recipes), "run")
    return [*lines, f"{runs}: about {_duration(seconds)} of solving on one core."]


def _what_varies(study: Study) -> Iterator[str]:
    by_line: dict[int, dict[str, Draw]] = {}
    for recipe in study.recipes.values():
        for draw in recipe.draws:
            by_line.setdefault(id(draw.line), {}).setdefault(draw.name, draw)
    total = sum(map(len, by_line.values()))
    extra = f" ({total - len(study.inputs)} only in variants)" if total > len(study.inputs) else ""
    yield f"What varies, in {_counted(total, 'draw')}{extra}:" if total else "Nothing is perturbed."
    lines = [list(draws.values()) for draws in by_line.values()]
    for first, *others in sorted(lines, key=lambda draws: draws[0].line.location):
        targets = brief(", ".join(first.line.value.target))
        count = _counted(1 + len(others), "draw")
        yield f"  {targets}: {VERBS[first.operation]} {brief(str(first.distribution))} ({count})"


def _seconds(study: Study, variant: str | None) -> float:
    """From a few cases, since a draw may change what a case costs."""
    sample = study.numbers[:: len(study.numbers) // 8 + 1]
    total = sum(case_seconds(study.case(number, variant)) for number in sample)
    return total / len(sample) * len(study.numbers)


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * length:
            return _counted(round(seconds / length), unit)
    return _counted(max(1, round(seconds)), "second")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
