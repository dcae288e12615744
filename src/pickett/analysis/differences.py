"""Each variant's difference from the base, case by case."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pickett.analysis.outputs import OUTPUTS
from pickett.results.derived import Finding
from pickett.results.forms import CAME
from pickett.results.measures import Resolved
from pickett.results.shares import Z_95, mean_interval
from pickett.results.victory import OUTCOMES


def paired_differences(
    base: pd.DataFrame, variants: Mapping[str, pd.DataFrame], planned: int, measures: Resolved
) -> Finding:
    """Compare each variant with the base, on the cases that have a value in both."""
    if not variants:
        return Finding([], "The study has no variants.")
    shares = [*OUTCOMES, *(name for name, each in measures.items() if each.measure.is_switch)]
    rows, gaps = [], {}
    note = "Each variant less the base, in cases with the same draws."
    for name, variant in variants.items():
        pairs = base.index.intersection(variant.index)
        if lost := planned - len(pairs):
            note += f" Partial: {name} lacks {lost} of {planned} pairs, since cases failed."
        for output in (*OUTPUTS, *OUTCOMES, *measures):
            both = np.array([_values(cases, output).loc[pairs] for cases in (base, variant)], float)
            has = ~np.isnan(both)
            if not has.all():  # how often a time comes may change more than when it does
                gaps[output] = True
                rows.append(_row(name, output + CAME, has.astype(float), is_share=True))
            if (whole := has.all(axis=0)).any():
                rows.append(_row(name, output, both[:, whole], is_share=output in shares))
    if gaps:
        note += f" Compared only where both battles have a value: {', '.join(gaps)}."
    return Finding(rows, note)


def _row(variant: str, output: str, both: np.ndarray, is_share: bool) -> dict[str, Any]:
    before, after = both
    changes, interval = after - before, share_interval if is_share else mean_interval
    low, high = interval(changes) if len(changes) > 1 else (None, None)
    row = {"variant": variant, "output": output, "base": before.mean(), "value": after.mean()}
    return row | {"difference": changes.mean(), "low": low, "high": high, "pairs": len(changes)}


def _values(cases: pd.DataFrame, output: str) -> pd.Series:
    return cases["outcome"] == output if output in OUTCOMES else cases[output]


def share_interval(changes: np.ndarray) -> tuple[float, float]:
    """Bonett and Price's interval, which holds even when few pairs differ, or none."""
    count = len(changes) + 2
    gained, lost = ((changes > 0).sum() + 1) / count, ((changes < 0).sum() + 1) / count
    margin = Z_95 * math.sqrt((gained + lost - (gained - lost) ** 2) / count)
    return max(gained - lost - margin, -1.0), min(gained - lost + margin, 1.0)
