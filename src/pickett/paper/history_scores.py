"""Scoring an ensemble against what was recorded, and was not fitted."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd

from pickett.files.wording import Form
from pickett.paper.history import Record, column
from pickett.paper.losses import ENDS, INTERVAL, count_inside, errors_of, ranges_of
from pickett.paper.tables import Row, Table
from pickett.scenario.schema import Scenario

LEVEL = 0.05  # of the two-sided test that two models' errors differ
CHANCE = 0.5  # the null model's, that a brigade reaches the line or breaks before another


def recorded_losses(record: Record, scenario: Scenario, fit: dict[str, Any]) -> pd.DataFrame:
    """Each brigade's share lost, and the null model's: that of its side, from the same totals."""
    units, shares = {unit.name: unit for unit in scenario.units}, {}
    for role, side in scenario.sides:
        men = sum(unit.strength for unit in scenario.units if unit.side == side)
        shares[side] = fit["observed"][f"{role}_casualties"]["value"] / men
    rows = {
        name: (loss.men / units[name].strength, shares[units[name].side], loss.basis)
        for name, loss in record.losses.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["recorded", "null", "basis"])


@dataclass(frozen=True)
class Prediction:
    record: Record
    fit: dict[str, Any]  # fit.json
    cases: pd.DataFrame  # the finished draws, with the record's measures

    @cached_property
    def losses(self) -> pd.DataFrame:
        """Each brigade's median share lost, and its 95% interval."""
        lost = pd.DataFrame({u: self.cases[column("lost", u)] for u in self.record.losses})
        return ranges_of(lost)

    def share_of(self, question: str, unit: str) -> float:
        """The share of the cases in which that time comes."""
        return float(self.cases[column(question, unit)].notna().mean())

    @property
    def brier(self) -> float:
        clear = {u: word == "yes" for u, word in self.record.reached.items() if word != "part"}
        return float(
            np.mean([(self.share_of("arrival", u) - did) ** 2 for u, did in clear.items()])
        )

    @property
    def in_order(self) -> float:
        """The share of the recorded pairs that break in their order. A tie counts half."""
        right = []
        for earlier, later in combinations(self.record.broke, 2):
            for pair in product(earlier, later):
                first, second = (self.cases[column("break", u)].fillna(np.inf) for u in pair)
                right.append((first < second).mean() + (first == second).mean() / 2)
        return float(np.mean(right))


def by_chance(errors: pd.Series, others: pd.Series) -> float:
    """How often swapping the brigades' errors at random would part two models as widely."""
    gains = (others - errors).to_numpy()
    signs = np.array(list(product((1, -1), repeat=len(gains))))
    return float(np.mean(np.abs(signs @ gains) >= abs(gains.sum()) - 1e-12))


def in_words(row: Mapping, key: str) -> str:
    return Form().estimate(row[key], row["low"], row["high"])


def fitted_table(predictions: Mapping[str, Prediction]) -> Table:
    fits = [each.fit for each in predictions.values()]
    rows: list[Row] = [
        [name, "", *(in_words(fit["inputs"][name], "median") for fit in fits)]
        for name in fits[0]["inputs"]
    ]
    for name, observed in fits[0]["observed"].items():
        found = (fit["observed"][name] for fit in fits)
        cells = (in_words(f, "predicted") + ", out of reach" * (not f["reached"]) for f in found)
        rows.append([name, observed["text"], *cells])
        spreads = (each.cases[name].quantile(list(ENDS.values())) for each in predictions.values())
        cells = (Form().estimate(median, low, high) for low, median, high in spreads)
        rows.append([f"{name} in the ensemble", "", *cells])
    return Table("Fitted: medians and 95% intervals", ["", "recorded", *predictions], rows)


def predicted_tables(recorded: pd.DataFrame, predictions: Mapping[str, Prediction]) -> list[Table]:
    every = list(predictions.values())
    record = every[0].record
    lost: list[Row] = [
        [str(unit), f"{row['recorded']:.0%}, {row['basis']}", f"{row['null']:.0%}"]
        + [INTERVAL.format_map(each.losses.loc[unit]) for each in every]
        for unit, row in recorded.iterrows()
    ]
    reached: list[Row] = [
        [unit, word, *(f"{each.share_of('arrival', unit):.0%}" for each in every)]
        for unit, word in record.reached.items()
    ]
    broke: list[Row] = [
        [unit, place, *(break_words(each, unit) for each in every)]
        for place, group in enumerate(record.broke, start=1)
        for unit in group
    ]
    header = ["brigade", "recorded", *predictions]
    return [
        Table("Predicted: share lost", ["brigade", "recorded", "null", *predictions], lost),
        Table("Predicted: cases in which it reaches the Union line", header, reached),
        Table("Predicted: cases in which it breaks, and the median time", header, broke),
    ]


def break_words(prediction: Prediction, unit: str) -> str:
    share, times = prediction.share_of("break", unit), prediction.cases[column("break", unit)]
    return f"{share:.0%}" + (f", {times.median() / 60:.0f} min" if share else "")


def ranges(predictions: Mapping[str, Prediction]) -> dict[str, pd.DataFrame]:
    return {name: each.losses for name, each in predictions.items()}


def score_table(recorded: pd.DataFrame, predictions: Mapping[str, Prediction]) -> Table:
    errors, every = errors_of(recorded, ranges(predictions)), predictions.values()
    firm = errors[recorded["basis"] == "firm"]
    briers, orders = [p.brier for p in every], [p.in_order for p in every]
    rows: list[Row] = [
        ["mean error of the shares lost, in points", *(f"{x:.1f}" for x in errors.mean())],
        [f"the same for the {len(firm)} firm records", *(f"{x:.1f}" for x in firm.mean())],
        ["records inside the 95% interval", "", *(count_inside(recorded, p.losses) for p in every)],
        ["Brier score for reaching the line", *(f"{x:.2f}" for x in (CHANCE**2, *briers))],
        ["pairs that break in the recorded order", *(f"{x:.0%}" for x in (CHANCE, *orders))],
        ["cases", "", *(f"{len(p.cases)}" for p in every)],
    ]
    return Table("Scores", ["", *errors], rows)


def verdicts(errors: pd.DataFrame) -> list[str]:
    """On the shares lost, for each pair of models."""
    lines = []
    for pair in combinations(errors, 2):
        better, worse = sorted(pair, key=lambda name: errors[name].mean())
        chance = by_chance(errors[better], errors[worse])
        verdict = "more than" if chance < LEVEL else "no more than"
        lines.append(
            f"'{better}' errs less than '{worse}', by {verdict} chance could give "
            f"(p = {chance:.2f})."
        )
    return lines
