"""From a study's stored results to its analysis tables."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from pickett.analysis.differences import paired_differences
from pickett.analysis.sensitivity import sensitivity
from pickett.analysis.units import unit_fates
from pickett.analysis.wins import win_conditions
from pickett.results.derived import Finding, write_finding
from pickett.results.design import Design
from pickett.results.forms import Forms
from pickett.results.reader import StudyResults
from pickett.results.samples import PRIOR, answering


def analyse(results: StudyResults, design: Design) -> list[tuple[Path, str]]:
    """Write the tables, once all are made, and give each one's path and note."""
    return [
        (write_finding(results.folder, name, finding), finding.note)
        for name, finding in list(_findings(results, design))
    ]


def _findings(results: StudyResults, design: Design) -> Iterator[tuple[str, Finding]]:
    # The baseline is no random draw, so it counts only in a study that has no other case.
    planned, sample = design.independent_numbers or [0], answering(results)
    if of := sample.of:
        planned = [case for case in sample.numbers if case <= design.cases]
    if results.search:
        design = design.model_copy(update={"independent": planned})
    # A posterior's inputs are tied to each other, and what each does shows only in the prior.
    yield from _labelled(_causes(results, design), PRIOR if results.fit else of)
    yield from _labelled(_effects(results, design, planned), of)


def _labelled(findings: Iterator[tuple[str, Finding]], of: str) -> Iterator[tuple[str, Finding]]:
    for name, (rows, note, _) in findings:
        yield name, Finding(rows, f"Of {of}. " * bool(of) + note, of)


def _among(results: StudyResults, cases: Sequence[int]) -> pd.DataFrame:
    return results.finished[results.finished.index.isin(cases)]


def _causes(results: StudyResults, design: Design) -> Iterator[tuple[str, Finding]]:
    inputs = results.inputs.set_index("case")
    by_input, by_group = sensitivity(design, inputs, results.finished)
    yield "sensitivity", by_input
    yield "sensitivity_groups", by_group
    yield "win_conditions", _conditions(design, inputs, _among(results, design.independent_numbers))


def _effects(
    results: StudyResults, design: Design, planned: Sequence[int]
) -> Iterator[tuple[str, Finding]]:
    parts = [results, *results.variants.values()]
    used = {part.name: _among(part, planned) for part in parts}
    variants = {name: used[name] for name in results.variants}
    paired = paired_differences(used[None], variants, len(planned), design.measures)
    yield "variant_differences", paired

    fates = [
        {"variant": part.name} | fate
        for part in parts
        for fate in unit_fates(part, used[part.name].index)
    ]
    note = "A unit breaks at the first recorded time that it is retreating. Losses are means."
    if failed := sum(len(planned) - len(cases) for cases in used.values()):
        note += f" Partial: failed cases are left out ({failed})."
    yield "units", Finding(fates, note)


def _conditions(design: Design, inputs: pd.DataFrame, cases: pd.DataFrame) -> Finding:
    """For the attacker's victory, and for each measure that is true or false."""
    forms = Forms(design).inputs
    goals = {"attacker": ("The attacker won", cases["outcome"] == "attacker")} | {
        name: (f"{name} was true in", cases[name].dropna() == 1)
        for name, each in design.measures.items()
        if each.measure.is_switch
    }
    rows, notes = [], []
    for output, (words, won) in goals.items():
        found = win_conditions(inputs.loc[won.index], won, forms, words)
        rows += [row | {"output": output} for row in found.rows]
        notes.append(found.note)
    return Finding(rows, " ".join(notes))
