"""The cases that a figure or a table is of. Most of a fit's or a search's were only tried."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pickett.results import layout
from pickett.results.measures import measure_summaries
from pickett.results.reader import StudyResults
from pickett.results.shares import outcome_shares
from pickett.results.steered import BEST, FITTED
from pickett.results.tables import read_table

if TYPE_CHECKING:
    import pandas as pd

POSTERIOR, PRIOR = "the posterior", "the prior"
BEST_PLAN, UNCHANGED = "the best plan", "the unchanged plan"


@dataclass(frozen=True)
class Sample:
    results: StudyResults
    numbers: Sequence[int]
    of: str = ""  # what they are draws of, unless they are the whole study
    central: int = 0  # the case that stands for them, though it may not be among them
    central_name: str = "Case 0"

    @cached_property
    def finished(self) -> "pd.DataFrame":
        cases = self.results.finished
        return cases[cases.index.isin(self.numbers)]

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The counts and shares of `summary.json`, for these cases."""
        if not self.of:
            return {"never_closed": 0} | self.results.summary  # an earlier release did not count
        ended, planned = self.finished["outcome"], len(self.numbers)
        return self.results.summary | {
            "planned": planned,
            "finished": len(ended),
            "partial": len(ended) < planned,
            "outcomes": outcome_shares([ended.get(case) for case in self.numbers]),
            "never_closed": len(self.results.never_closed.intersection(self.numbers)),
        }

    @cached_property
    def measured(self) -> dict[str, dict[str, Any]]:
        """Each measure's mean or share, with its interval."""
        measures = self.results.measures
        rows = read_table(self.results.folder / layout.OUTCOMES, ["case", "status", *measures])
        return measure_summaries(measures, rows.sort_by("case").take(list(self.numbers)))


def answering(results: StudyResults) -> Sample:
    """Real solves of a fit's posterior, fresh cases of a search's best plan, or else all cases."""
    if fit := results.base.fit:
        first, last = fit["confirming_cases"]
        return Sample(results, range(first, last + 1), POSTERIOR, fit["fitted_case"], FITTED)
    if search := results.base.search:
        first, last = search["confirming_cases"]
        return Sample(results, range(first + 1, last + 1, 2), BEST_PLAN, search["best_case"], BEST)
    return Sample(results, range(results.summary["planned"]))


def compared(results: StudyResults) -> dict[str, Sample]:
    """By name: a search's two plans on the same draws, or else the base and each variant."""
    if results.search:
        unchanged = Sample(results, [case - 1 for case in answering(results).numbers], UNCHANGED)
        return {"unchanged": unchanged, "best plan": answering(results)}
    variants = {name: answering(variant) for name, variant in results.variants.items()}
    return {"the base" if "base" in variants else "base": answering(results), **variants}
