"""Which inputs, and which groups of inputs, decide the casualties and the retreat share."""

from collections import defaultdict
from typing import Any

import pandas as pd
import pyarrow as pa

from pickett.analysis.given_data import given_data_indices
from pickett.analysis.sample import OUTPUTS, Finding
from pickett.analysis.sobol import sobol_indices
from pickett.study.study import Study

FEWEST_CASES = 30
FEWEST_USABLE = 15
SHARES = ("index", "low", "high", "total", "total_low", "total_high")
_COMMON = [
    ("output", pa.string()),
    *((share, pa.float64()) for share in SHARES[:3]),
    ("method", pa.string()),
    ("noise_floor", pa.float64()),
    ("above_noise", pa.bool_()),
    *((share, pa.float64()) for share in SHARES[3:]),
    ("cases", pa.int64()),
]
INPUT_SCHEMA = pa.schema(
    [("input", pa.string()), *_COMMON, ("correlation", pa.float64()), ("group", pa.string())]
)
GROUP_SCHEMA = pa.schema([("group", pa.string()), *_COMMON, ("inputs", pa.int64())])


def sensitivity(
    study: Study, inputs: pd.DataFrame, finished: pd.DataFrame
) -> tuple[Finding, Finding]:
    """The indices of the inputs, and those of the groups."""
    group_of = {draw.name: draw.group for draw in study.inputs}
    groups = defaultdict(list)
    for name, group in group_of.items():
        groups[group].append(name)

    used = finished.index.intersection(study.independent_numbers)
    inputs, outputs = inputs.loc[used], finished.loc[used, list(OUTPUTS)]
    outputs = outputs.loc[:, outputs.max() - outputs.min() > 1e-9]
    if reason := _obstacle(study, outputs):
        by_input = by_group = Finding([], reason)
    else:
        note = _note(study, outputs)
        by_input, by_group = (
            Finding(rows, note) for rows in given_data_indices(inputs, outputs, groups)
        )
    if study.design == "sobol_indices":
        by_input = _sobol(study, list(group_of), finished, list(outputs))
    elif study.design == "sobol_group_indices":
        by_group = _sobol(study, list(groups), finished, list(outputs))

    ranks = inputs.select_dtypes(["number", "bool"]).rank()
    ranks = ranks.loc[:, ranks.nunique() > 1]
    correlations = {output: ranks.corrwith(outputs[output].rank()) for output in outputs}
    for row in by_input.rows:
        name = row["input"] = row.pop("name")
        row.update(group=group_of[name], correlation=correlations[row["output"]].get(name))
    for row in by_group.rows:
        name = row["group"] = row.pop("name")
        row.update(inputs=len(groups[name]))
    return _ranked(by_input), _ranked(by_group)


def _obstacle(study: Study, outputs: pd.DataFrame) -> str | None:
    if not study.inputs:
        return "The study perturbs nothing, so there is no sensitivity to measure."
    if len(study.numbers) < FEWEST_CASES:
        return f"Sensitivity needs {FEWEST_CASES} cases; this study has {len(study.numbers)}."
    if len(outputs) < FEWEST_USABLE:
        return f"Too few independent cases finished to measure sensitivity: {len(outputs)}."
    if outputs.empty:
        return "The casualties and the retreat share are the same in every case."
    return None


def _note(study: Study, outputs: pd.DataFrame) -> str:
    note = f"From {len(outputs)} perturbed cases."
    if failed := len(study.independent_numbers) - len(outputs):
        note += f" Partial: {failed} more failed, which may bias the indices."
    if constant := [output for output in OUTPUTS if output not in outputs]:
        note += f" The same in every case, so not listed: {', '.join(constant)}."
    return note


def _sobol(study: Study, factors: list[str], finished: pd.DataFrame, outputs: list[str]) -> Finding:
    design = study.numbers[1:]
    if missing := [str(number) for number in design if number not in finished.index]:
        return Finding(
            [],
            "Sobol indices are refused, since an incomplete design would skew them. "
            f"Missing cases: {', '.join(missing)}.",
        )
    if not outputs:
        return Finding([], "No output varies, so there are no Sobol indices.")
    rows = sobol_indices(factors, finished.loc[design, outputs])
    return Finding(rows, f"Sobol indices from a complete design of {len(design)} cases.")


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
