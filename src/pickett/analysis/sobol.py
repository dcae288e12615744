"""First-order and total Sobol indices, from a design made for them."""

import warnings
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from pickett.analysis.outputs import CONFIDENCE

RESAMPLES = 1000
MOST_RESAMPLED = 2**21  # values at once, of which SALib keeps some eight copies


def sobol_indices(factors: Sequence[str], outputs: pd.DataFrame) -> list[dict[str, Any]]:
    """A row for each factor and output. `outputs` holds the whole design, in its order."""
    # In standard errors. The floor is shared among all the factors (Bonferroni).
    margin = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    floor = NormalDist().inv_cdf(1 - (1 - CONFIDENCE) / len(factors))
    rows = []
    for output in outputs:
        estimates = _estimates(factors, outputs[output].to_numpy(float))
        for factor, first, error, total, total_error in zip(factors, *estimates, strict=True):
            rows.append(
                {"name": factor, "output": output, "method": "sobol", "cases": len(outputs)}
                | {"index": first, "low": first - margin * error, "high": first + margin * error}
                | {"total": total, "total_low": total - margin * total_error}
                | {"total_high": total + margin * total_error, "noise_floor": floor * error}
            )
    return rows


def _estimates(factors: Sequence[str], values: np.ndarray) -> list[np.ndarray]:
    """The first-order indices, their standard errors, the total indices, and theirs."""
    from SALib.analyze import sobol

    problem = {"num_vars": len(factors), "names": list(factors)}
    at_once = max(MOST_RESAMPLED * (len(factors) + 2) // len(values), 1)
    # SALib divides by the spread of an output that may be constant, and then gives it no index.
    with warnings.catch_warnings(action="ignore"), np.errstate(invalid="ignore"):
        parts = [
            sobol.analyze(
                problem,
                values,
                calc_second_order=False,
                num_resamples=min(at_once, RESAMPLES - done),
                keep_resamples=True,
                seed=1 + done,  # SALib takes 0 for no seed
            )
            for done in range(0, RESAMPLES, at_once)
        ]
    estimates = []
    for index in ("S1", "ST"):
        resampled = np.concatenate([part[f"{index}_conf_all"] for part in parts])
        estimates += [parts[0][index], resampled.std(axis=0, ddof=1)]
    return estimates
