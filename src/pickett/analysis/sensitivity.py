"""Which inputs, and which groups of inputs, decide each output."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from pickett.analysis.given_data import given_data_indices
from pickett.analysis.outputs import OUTPUTS
from pickett.analysis.sobol import sobol_indices
from pickett.results.bearings import go_round, unrolled
from pickett.results.derived import Finding
from pickett.results.design import Design

FEWEST_CASES = 30
FEWEST_USABLE = 15
SHARES = ("index", "low", "high", "total", "total_low", "total_high")


def sensitivity(
    design: Design, inputs: pd.DataFrame, finished: pd.DataFrame
) -> tuple[Finding, Finding]:
    """The indices of the inputs, and those of the groups."""
    group_of = {draw.name: draw.group for draw in design.inputs}
    groups = defaultdict(list)
    for name, group in group_of.items():
        groups[group].append(name)

    used = finished.index.intersection(design.independent_numbers)
    outputs = finished.loc[used, [*OUTPUTS, *design.measures]]
    varying = outputs.loc[:, outputs.max() - outputs.min() > 1e-9]
    usable = varying.loc[:, varying.count() >= FEWEST_USABLE]
    correlations: dict[tuple[str, str], float] = {}
    if reason := _obstacle(design, usable):
        by_input = by_group = Finding([], reason)
    else:
        note = _note(design, outputs, list(usable))
        by_input, by_group = Finding([], note), Finding([], note)
        for part in _on_the_same_cases(usable):
            own = inputs.loc[part.index].copy(deep=False)
            circles = _unroll_bearings(design, own)
            input_rows, group_rows = given_data_indices(own, part, groups, circles)
            by_input.rows.extend(input_rows)
            by_group.rows.extend(group_rows)
            correlations |= _correlations(own, part, circles)
    if design.design == "sobol_indices":
        by_input = _sobol(design, list(group_of), finished[list(varying)])
    elif design.design == "sobol_group_indices":
        by_group = _sobol(design, list(groups), finished[list(varying)])

    for row in by_input.rows:
        name = row["input"] = row.pop("name")
        row.update(group=group_of[name], correlation=correlations.get((name, row["output"])))
    for row in by_group.rows:
        name = row["group"] = row.pop("name")
        row.update(inputs=len(groups[name]))
    return _ranked(by_input), _ranked(by_group)


def _unroll_bearings(design: Design, inputs: pd.DataFrame) -> list[str]:
    """In place. Gives the inputs that go all the way round, as a shift of a bearing may too."""
    circles = []
    for each in design.inputs:
        if each.unit != "°" or each.operation == "scale" or inputs[each.name].dtype.kind != "f":
            continue
        if is_circle := go_round(inputs[each.name]):
            circles.append(each.name)
        if is_circle or each.is_bearing:
            inputs[each.name] = unrolled(inputs[each.name])
    return circles


def _on_the_same_cases(outputs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The outputs without their nulls, together where they have values in the same cases."""
    alike = defaultdict(list)
    for name in outputs:
        alike[outputs[name].isna().to_numpy().tobytes()].append(name)
    return (outputs[names].dropna() for names in alike.values())


def _correlations(
    inputs: pd.DataFrame, outputs: pd.DataFrame, circles: list[str]
) -> dict[tuple[str, str], float]:
    """Spearman's, for each input that varies and each output. A circle has no more and less."""

    def standard_ranks(values: Any) -> Any:
        ranks = values.rank()
        return (ranks - ranks.mean()) / ranks.std(ddof=0)

    ranked = standard_ranks(outputs)
    return {
        (name, output): correlation
        for name, values in inputs.items()  # one at a time, since a large study's fill the memory
        if values.dtype.kind in "fiub" and values.max() > values.min() and name not in circles
        for output, correlation in (standard_ranks(values) @ ranked / len(ranked)).items()
    }


def _obstacle(design: Design, outputs: pd.DataFrame) -> str | None:
    if not design.inputs:
        return "The study perturbs nothing, so there is no sensitivity to measure."
    if len(design.numbers) < FEWEST_CASES:
        return f"Sensitivity needs {FEWEST_CASES} cases; this study has {len(design.numbers)}."
    if len(outputs) < FEWEST_USABLE:
        return f"Too few independent cases finished to measure sensitivity: {len(outputs)}."
    if outputs.empty:
        return "The casualties and the retreat share are the same in every case."
    return None


def _note(design: Design, outputs: pd.DataFrame, usable: list[str]) -> str:
    note = f"From {len(outputs)} perturbed cases."
    if failed := len(design.independent_numbers) - len(outputs):
        note += f" Partial: {failed} more failed, which may bias the indices."
    constant = []
    for name, count in outputs.count().items():
        if count < len(outputs):
            fate = "its indices are of those alone" if name in usable else "it is not listed"
            note += f" {name} has a value in only {count} of them, so {fate}."
        elif name not in usable:
            constant.append(name)
    if constant:
        note += f" The same in every case, so not listed: {', '.join(constant)}."
    if design.design == "table":
        note += " A group's index takes the table's columns to be independent of each other."
    return note


def _sobol(design: Design, factors: list[str], outputs: pd.DataFrame) -> Finding:
    numbers = design.numbers[1 : 1 + design.cases - design.cases % (len(factors) + 2)]
    if missing := [str(number) for number in numbers if number not in outputs.index]:
        return Finding(
            [],
            "Sobol indices are refused, since an incomplete design would skew them. "
            f"Missing cases: {', '.join(missing)}.",
        )
    if not numbers or outputs.empty:
        return Finding([], "No output varies, so there are no Sobol indices.")
    complete = outputs.loc[numbers].dropna(axis="columns")
    note = f"Sobol indices from a complete design of {len(numbers)} cases."
    if gaps := [name for name in outputs if name not in complete]:
        note += f" Null in some cases, so not listed: {', '.join(gaps)}."
    return Finding(sobol_indices(factors, complete), note)


def _ranked(finding: Finding) -> Finding:
    def tidy(row: dict[str, Any]) -> dict[str, Any]:
        """Estimates of a share can stray outside 0 to 1, though the share cannot."""
        row = row | {key: min(max(row[key], 0.0), 1.0) for key in SHARES if key in row}
        return row | {"above_noise": bool(row["index"] > max(row["noise_floor"], 1e-9))}

    # A large group's noise can outrank a true cause.
    rows = sorted(
        map(tidy, finding.rows),
        key=lambda row: (row["output"], not row["above_noise"], -row["index"]),
    )
    return Finding(rows, finding.note)
