"""A few readable conditions under which the attacker wins, or a measure is true: found on half of
the cases, and measured on the other half."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaln, ndtr, xlogy

from pickett.analysis.outputs import CONFIDENCE
from pickett.files.wording import EXACT, Form
from pickett.results.bearings import unwrapped
from pickett.results.derived import Finding
from pickett.results.shares import wilson_interval

MOST_CONDITIONS = 3
MOST_CLAUSES = 3
FEWEST_WINS = 4
CUTS = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
VERBS = {"set": "is", "scale": "is scaled by", "add": "is shifted by"}


@dataclass(frozen=True)
class Clause:
    input: str
    text: str
    holds: np.ndarray  # a bit for each case: there are some twenty clauses an input


def win_conditions(
    inputs: pd.DataFrame,
    won: pd.Series,
    forms: Mapping[str, Form],
    words: str = "The attacker won",
) -> Finding:
    """`won` says whether the attacker won each case; `forms` how each input is written."""
    wins = won.to_numpy(bool)
    tally = f"{words} {wins.sum()} of {len(wins)} perturbed cases"
    if inputs.empty or wins.all() or wins.sum() < FEWEST_WINS:
        return Finding([], f"{tally}, which leaves no conditions to look for.")

    # By case number, so that more cases move none from one half to the other.
    fitting = np.random.default_rng(0).random(won.index.max() + 1)[won.index] < 0.5
    clauses = [clause for name in inputs for clause in _clauses(inputs[name], fitting, forms[name])]
    conditions: list[list[Clause]] = []
    unexplained = fitting.copy()
    while len(conditions) < MOST_CONDITIONS and (found := _grow(clauses, wins, unexplained)):
        conditions.append(found)
        unexplained &= ~_meets(found, len(wins))
    if not conditions:
        return Finding([], f"{tally}, and no condition sets those apart better than chance would.")
    return Finding(
        [_measure(condition, wins, fitting, len(conditions)) for condition in conditions],
        f"{tally}. The conditions were found on {fitting.sum()} cases, "
        f"and are measured on the other {(~fitting).sum()}.",
    )


def _clauses(values: pd.Series, fitting: np.ndarray, form: Form) -> Iterator[Clause]:
    name, every = str(values.name), values.to_numpy()
    subject = f"{name} {VERBS[form.operation]}"
    if values.dtype.kind not in "fiu":
        for value in sorted(values[fitting].unique()):
            yield Clause(name, f"{subject} {str(value).lower()}", np.packbits(values == value))
    elif form.is_bearing:  # a circle has no "at most", only arcs
        cuts = _cuts(unwrapped(every[fitting]), form, (0, *CUTS, 1))
        for start, end in permutations(cuts, 2) if len(cuts) > 2 else zip(cuts, cuts, strict=True):
            arc = "{} clockwise to {}".format(*form.texts([start, end], EXACT))
            text = f"from {arc}" if start != end else form.text(start, EXACT)
            within = (every - start) % 360 <= (end - start) % 360
            yield Clause(name, f"{subject} {text}", np.packbits(within))
    else:
        for cut in _cuts(every[fitting], form, CUTS):
            limit = form.text(float(cut), EXACT)
            yield Clause(name, f"{subject} at most {limit}", np.packbits(every <= cut))
            yield Clause(name, f"{subject} at least {limit}", np.packbits(every >= cut))


def _cuts(seen: np.ndarray, form: Form, quantiles: tuple[float, ...]) -> np.ndarray:
    """Rounded in the unit in which they are written, so that the text is what is measured."""
    if len(cuts := np.unique(seen)) <= len(CUTS):
        return cuts
    factor = form.factor(cuts[[0, -1]].tolist())
    places = 1 - math.floor(math.log10(factor * seen.std()))
    return np.unique((factor * np.quantile(seen, quantiles)).round(places)) / factor


def _grow(clauses: list[Clause], wins: np.ndarray, among: np.ndarray) -> list[Clause]:
    """Add the clause that best parts wins from losses, for as long as one beats chance."""
    condition: list[Clause] = []
    tries, fit = 2 * len({clause.input for clause in clauses}), 0.0
    while clauses and len(condition) < MOST_CLAUSES:
        clause, better = _best(clauses, condition, wins, among)
        if tries * ndtr(-math.sqrt(2 * max(better - fit, 0))) > 1 - CONFIDENCE:
            break
        condition.append(clause)
        # Beside the new clause, the others may do better with other limits.
        for at, old in enumerate(condition):
            rivals = [rival for rival in clauses if rival.input == old.input]
            condition[at], fit = _best(rivals, condition[:at] + condition[at + 1 :], wins, among)
    return condition


def _best(
    clauses: list[Clause], beside: list[Clause], wins: np.ndarray, among: np.ndarray
) -> tuple[Clause, float]:
    """The clause to join to `beside`, and the log-likelihood that the whole condition gains.

    Wins that it shuts out count against it, which keeps a condition from narrowing to a few cases.
    """
    inside = among & _meets(beside, len(wins))
    all_cases, all_wins = among.sum(), (among & wins).sum()
    cases, hits = (
        np.array([np.bitwise_count(clause.holds & bits).sum(dtype=int) for clause in clauses])
        for bits in map(np.packbits, (inside, inside & wins))
    )
    gain = (
        _log_likelihood(hits, cases)
        + _log_likelihood(all_wins - hits, all_cases - cases)
        - _log_likelihood(all_wins, all_cases)
    )
    gain[(hits < FEWEST_WINS) | (hits * all_cases <= all_wins * cases)] = 0
    return clauses[gain.argmax()], gain.max()


def _log_likelihood(wins: np.ndarray, cases: np.ndarray) -> np.ndarray:
    return xlogy(wins, wins) + xlogy(cases - wins, cases - wins) - xlogy(cases, cases)


def _meets(condition: list[Clause], cases: int) -> np.ndarray:
    return np.all([np.unpackbits(clause.holds, count=cases) for clause in condition], axis=0)


def _fisher(hits: int, cases: int, all_wins: int, all_cases: int) -> float:
    """The chance of so many wins or more. `scipy.stats` has it, but takes a second to import."""

    def log_choose(total: int, taken: Any) -> Any:
        return gammaln(total + 1) - gammaln(taken + 1) - gammaln(total - taken + 1)

    wins = np.arange(hits, min(cases, all_wins) + 1)
    ways = log_choose(all_wins, wins) + log_choose(all_cases - all_wins, cases - wins)
    return np.exp(ways - log_choose(all_cases, cases)).sum()


def _measure(
    condition: list[Clause], wins: np.ndarray, fitting: np.ndarray, conditions: int
) -> dict[str, Any]:
    meets, held_out = _meets(condition, len(wins)), ~fitting
    cases, hits = int((meets & held_out).sum()), int((meets & held_out & wins).sum())
    all_cases, all_wins = int(held_out.sum()), int((held_out & wins).sum())
    low, high = wilson_interval(hits, cases) if cases else (None, None)
    by_chance = _fisher(hits, cases, all_wins, all_cases)
    return {
        "condition": " and ".join(clause.text for clause in condition),
        "inputs": list(dict.fromkeys(clause.input for clause in condition)),
        "fitted_cases": int((meets & fitting).sum()),
        "fitted_wins": int((meets & fitting & wins).sum()),
        "cases": cases,
        "wins": hits,
        "all_wins": all_wins,
        "coverage": hits / all_wins if all_wins else None,
        "win_rate": hits / cases if cases else None,
        "low": low,
        "high": high,
        "base_rate": all_wins / all_cases if all_cases else None,
        "confirmed": bool(by_chance * conditions < 1 - CONFIDENCE),
    }
