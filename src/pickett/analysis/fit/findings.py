"""What a finished fit found, and what its user should be warned of."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from scipy.stats import binom, kstest

from pickett.analysis.fit.likelihood import Likelihood, Solved
from pickett.analysis.fit.prior import is_circular, is_logarithmic, quantiles_of
from pickett.analysis.fit.waves import distances_from_centre, posterior
from pickett.ensemble.steering import Keep, Outcomes, afresh
from pickett.errors import PickettError
from pickett.results.bearings import unrolled
from pickett.results.forms import Forms
from pickett.results.shares import Z_95
from pickett.study.distributions import Choice
from pickett.study.draws import Draw
from pickett.study.schema import Observation
from pickett.study.steered import FitStudy

Row = dict[str, Any]

ENDS = (0.025, 0.5, 0.975)
EDGE, EDGE_SHARE = 0.05, 0.2  # an edge of the prior holds four times its due
UNMOVED = 0.07  # Kolmogorov's distance from the prior, within which nothing was learnt
TIED = 0.25  # a rank correlation that shows that something was, jointly with another input
NO_VALUE = 5.0  # how far from its observation a missing value counts, in standard deviations
PRIOR_STEPS = 200


@dataclass(frozen=True)
class Findings:
    posterior: pa.Table
    summary: Row  # fit.json


def findings(study: FitStudy, outcomes: Outcomes, keep: Keep = afresh) -> Findings:
    """The last wave trains nothing: it is drawn from the posterior, and tests the emulators."""
    likelihood = Likelihood(study, outcomes, len(study.waves) - 1)
    scores, _ = posterior(study, likelihood, keep)
    quantiles = quantiles_of(scores)
    drawn = {
        draw.name: [draw.reported(draw.distribution.at(quantile)) for quantile in column.tolist()]
        for draw, column in zip(study.own_draws, quantiles.T, strict=True)
    }
    solved = Solved.of(study, outcomes, study.numbers[1:])
    fitted = _fitted(study, solved, likelihood, scores)
    at_fitted = study.prior_quantiles(solved.numbers[fitted])
    ties = np.abs(np.atleast_2d(np.corrcoef(quantiles.T)) - np.eye(len(drawn))).max(axis=0)
    inputs = {
        draw.name: _input(draw, drawn[draw.name], quantiles[:, at], ties[at])
        | {"fitted": draw.reported(draw.distribution.at(at_fitted[at]))}
        for at, draw in enumerate(study.own_draws)
    }
    confirming = slice(1 - len(study.waves[-1]), None)  # but for the central draw
    features = likelihood.prior.features(solved.scores[confirming])
    observed = {}
    for at, (name, each) in enumerate(study.observed.items()):
        values, emulator = solved.values[:, at], likelihood.emulators.get(at)
        observed[name] = _observed(each.observation, values, confirming) | {
            "fitted": _number(values[fitted]),
            "emulator": emulator
            and _check(*emulator.predict(features), values[confirming], each.observation),
        }
    summary = {
        "inputs": inputs,
        "observed": observed,
        "fitted_case": solved.numbers[fitted],
        "confirming_cases": [study.waves[-1][1], study.waves[-1][-1]],
        "cases": len(study.numbers),
        "failed": int((~solved.finished).sum()),
    }
    return Findings(pa.table(drawn), summary | {"warnings": list(_warnings(study, summary))})


def _number(value: float) -> float | None:
    return None if np.isnan(value) else float(value)


def _misses(values: np.ndarray, observation: Observation) -> np.ndarray:
    """In standard deviations."""
    gaps = (values - observation.centre) / observation.error
    return np.maximum(-observation.side * gaps, 0) if observation.side else np.abs(gaps)


def _fitted(study: FitStudy, solved: Solved, likelihood: Likelihood, scores: np.ndarray) -> int:
    """The solved case that is both central and, in its own real results, near the observations."""
    if not solved.finished.any():
        raise PickettError(f"{study.path}: no case finished.")
    flat = likelihood.prior.flat_features
    cost = distances_from_centre(flat(solved.scores, scores), flat(scores, scores))
    for each, values in zip(study.observed.values(), solved.values.T, strict=True):
        misses = _misses(values, each.observation)
        cost += np.where(np.isnan(misses), np.nanmax([0, *misses]) + NO_VALUE, misses) ** 2
    return int(np.argmin(np.where(solved.finished, cost, np.inf)))


def _input(draw: Draw, values: list, quantiles: np.ndarray, tie: float) -> Row:
    """A bearing's interval runs clockwise from low to high, so low may be the greater."""
    distribution, numbers = draw.distribution, np.array(values, float)
    order = np.argsort(unrolled(numbers) if draw.is_bearing or is_circular(draw) else numbers)
    ranks = np.quantile(np.arange(len(order)), ENDS, method="inverted_cdf")
    low, median, high = numbers[order[ranks.astype(int)]].tolist()
    kind = bool if distribution.is_switch else float
    row: Row = {"median": kind(median), "low": kind(low), "high": kind(high), "edge": None}
    row["informed"] = bool(kstest(quantiles, "uniform").statistic > UNMOVED or tie > TIED)
    if isinstance(distribution, Choice):
        prior, after = Counter(map(draw.reported, distribution.values)), Counter(values)
        row["choices"] = [
            {"value": x, "prior": prior[x] / prior.total(), "posterior": after[x] / after.total()}
            for x in sorted(prior)
        ]
        return row
    for edge, from_edge in () if draw.goes_round else (("low", quantiles), ("high", 1 - quantiles)):
        # A narrow posterior near an edge is not at it, unless the edge cuts it off.
        nearest, middle = np.quantile(from_edge, [0.025, 0.5])
        is_open = not np.isfinite(distribution.support[edge == "high"])
        if (from_edge < EDGE).mean() > (0.5 if is_open else EDGE_SHARE) and (
            is_open or nearest < 0.2 * middle
        ):
            row["edge"] = edge
    steps = np.linspace(0.001, 0.999, PRIOR_STEPS + 1).tolist()
    return row | {
        "prior": {
            "text": draw.shown.in_words(),
            "logarithmic": is_logarithmic(distribution),
            "quantiles": [distribution.at(step) for step in steps],
        }
    }


def _observed(observation: Observation, every: np.ndarray, confirming: slice) -> Row:
    row: Row = {"value": observation.centre, "sd": observation.error, "text": str(observation)}
    row["bound"] = (None, "at_least", "at_most")[observation.side]
    values = every[confirming][~np.isnan(every[confirming])]
    row |= {"solves": len(values), "missing": len(every[confirming]) - len(values)}
    if not len(values):
        return row | {"predicted": None, "low": None, "high": None, "reached": False}
    low, median, high = np.quantile(values, ENDS, method="hazen").tolist()
    toward = high - median if observation.centre > median else median - low
    allowed = np.hypot(Z_95, toward / observation.error)
    reached = _misses(np.array(median), observation) <= allowed and row["missing"] <= len(values)
    return row | {"predicted": median, "low": low, "high": high, "reached": bool(reached)}


def _check(
    mean: np.ndarray, variance: np.ndarray, values: np.ndarray, observation: Observation
) -> Row | None:
    """An emulator against solves that it never saw. Errors too small to matter are let pass."""
    if not (has := ~np.isnan(values)).any():
        return None
    errors = (values - mean)[has]
    within = int((errors**2 <= Z_95**2 * (variance[has] + (observation.error / 4) ** 2)).sum())
    return {
        "held_out": len(errors),
        "within_95": within,
        "error": float(np.sqrt(np.mean(errors**2))),
        "sound": bool(binom.cdf(within, len(errors), 0.9) > 0.02),
    }


def _warnings(study: FitStudy, summary: Row) -> Iterator[str]:
    forms = Forms(study.stored_design())
    for name, row in summary["observed"].items():
        form, seen = forms.result(name), forms.observation(name)
        check, observation = row["emulator"], study.observed[name].observation
        if row["missing"] > row["solves"]:
            yield (
                f"{name} is out of reach: {row['missing']} of {row['missing'] + row['solves']} "
                "solves of the posterior give it no value."
            )
        elif not row["reached"]:
            yield (
                f"{name} is out of reach: it was observed as {seen}, and the fit gives "
                f"{form.span(row['low'], row['high'])}. Until the prior, the model or the "
                "observations change, do not trust the posterior."
            )
        elif row["fitted"] is None or _misses(np.array(row["fitted"]), observation) > 3:
            gives = "no value" if row["fitted"] is None else form.text(row["fitted"])
            yield f"fitted.yaml gives {gives} for {name}, which was observed as {seen}."
        if check and not check["sound"]:
            yield (
                f"The emulator of {name} is too sure of itself: only {check['within_95']} of "
                f"{check['held_out']} held-out solves lie in its 95% intervals. Add cases."
            )
        elif check and check["error"] > row["sd"] and not row["bound"]:
            yield (
                f"The emulator of {name} errs by {form.text(check['error'])}, more than the "
                f"observation's sd of {form.text(row['sd'])}, which widens the posterior. More "
                "cases will help, unless the battle is that chaotic."
            )
    for name, row in summary["inputs"].items():
        if row["edge"]:
            yield f"{name} sits at the {row['edge']} edge of its range. Widen its prior."
        elif not row["informed"]:
            yield f"The observations say nothing of {name}: its posterior is its prior."
    if summary["failed"]:
        yield (
            f"{summary['failed']} of {summary['cases']} cases failed. Inputs like theirs are taken "
            "not to agree with the observations."
        )
