"""The parts of the page."""

from collections.abc import Mapping
from typing import NamedTuple

from pickett.results.derived import Finding
from pickett.results.reader import StudyResults
from pickett.results.samples import PRIOR, UNCHANGED, answering


class Section(NamedTuple):
    name: str  # its anchor, and its template in assets/
    title: str
    table: str | None = None  # the analysis that it shows


USUAL = [
    Section("shares", "Who won"),
    Section("measures", "What was measured"),
    Section("explorer", "The battles, one by one"),
    Section("plots", "All battles together"),
    Section("sensitivity", "What decided the battle", "sensitivity"),
    Section("conditions", "What it took to win", "win_conditions"),
    Section("variants", "What if", "variant_differences"),
    Section("units", "Which units broke", "units"),
    Section("provenance", "How this was made"),
]


def sections_of(results: StudyResults, findings: Mapping[str, Finding]) -> list[Section]:
    lacking = {"measures": not results.measures, "variants": not results.variants}
    usual = [each for each in USUAL if not lacking.get(each.name)]
    if not (results.fit or results.search):
        return usual
    first = Section("fit", "What was fitted") if results.fit else Section("search", "The best plan")
    # An earlier release did not say what its tables were of, and they were always of these.
    unsaid = PRIOR if results.fit else UNCHANGED
    tables = [
        (findings[each.table].of or unsaid, each)
        for each in usual
        if each.table and findings[each.table].rows
    ]
    tables.sort(key=lambda table: table[0] != answering(results).of)
    return [
        first,
        Section("explorer", f"Every battle that the {first.name} tried"),
        *(each._replace(title=f"{each.title}, under {of}") for of, each in tables),
        usual[-1],
    ]
