"""What a finished search found, measured on draws that it never saw."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pickett.analysis.conclusions import VERDICTS, verdict
from pickett.analysis.differences import share_interval
from pickett.analysis.search.generations import Generation, curves_of, generations_before, objective
from pickett.analysis.solved import finished, values_of
from pickett.ensemble.steering import Outcomes
from pickett.errors import PickettError
from pickett.results.shares import mean_interval, outcome_shares
from pickett.results.victory import OUTCOMES
from pickett.study.bearings import less_a_turn
from pickett.study.draws import Draw
from pickett.study.steered import SearchStudy

Row = dict[str, Any]

EDGE = 0.02  # of a range
SURVIVING = 0.5  # of one battle's gain. A smooth trace of it can outlast a tipped threshold.


def findings(study: SearchStudy, outcomes: Outcomes) -> Row:
    """The content of search.json."""
    last, plan = study.waves[study.confirmation], study.proposals[study.confirmation - 1][0, 1:]
    generations = generations_before(study, outcomes, len(study.waves))
    curves = curves_of(study, generations)
    choices = {
        choice.name: {
            "operation": choice.operation,
            "range": _range(choice),
            "unchanged": choice.reported(choice.at_baseline),
            "edge": None if choice.goes_round else _edge(plan[at]),
            "effect": float(curves.effects[at]) if curves else None,
            "matters": bool(curves.matters[at]) if curves else None,
        }
        for at, choice in enumerate(study.choices)
    }
    sides = {"unchanged": last[1::2], "best": last[2::2]}
    summary = {
        "objective": study.objective,
        "maximise": study.maximise,
        "best": dict(zip(choices, study.chosen(plan), strict=True)),
        **_gain(study, outcomes, last[1:]),
        "jitter": _gain(study, outcomes, study.waves[-1]) if study.jitter.draws else None,
        "best_case": last[0],
        "confirming_cases": [last[1], last[-1]],
        "outcomes": {side: _shares(outcomes, numbers) for side, numbers in sides.items()},
        "measures": {
            name: {side: _mean(outcomes, numbers, name) for side, numbers in sides.items()}
            for name in study.measures
        },
        "choices": choices,
        "rounds": [_progress(study, each, wave) for wave, each in enumerate(generations, 1)],
        "cases": len(study.numbers),
        "failed": int((~finished(outcomes[None], study.numbers)).sum()),
    }
    is_flat = all(each.is_tied for each in generations)
    return summary | {"warnings": list(_warnings(summary, is_flat))}


def _range(choice: Draw) -> list[float]:
    return [less_a_turn(end) if choice.is_bearing else end for end in choice.distribution.support]


def _edge(fraction: float) -> str | None:
    return "low" if fraction < EDGE else "high" if fraction > 1 - EDGE else None


def _gain(study: SearchStudy, outcomes: Outcomes, pairs: range) -> Row:
    """Where only the winner failed it counts as the worst case seen, and never as a good one."""
    unchanged, best = objective(study, outcomes, pairs).reshape(-1, 2).T
    unchanged, best = unchanged[~np.isnan(unchanged)], best[~np.isnan(unchanged)]
    if not len(best):
        raise PickettError(
            f"{study.path}: the unchanged scenario gave no value of {study.objective} in any "
            "case, so no plan can be compared with it. Mend it, or choose another objective."
        )
    every, lost = objective(study, outcomes, study.numbers), np.isnan(best)
    best[lost] = np.nanmin(every) if study.maximise else np.nanmax(every)
    changes, measure = best - unchanged, study.measures.get(study.objective)
    low = high = None
    if len(changes) > 1:
        is_share = measure.measure.is_switch if measure else study.objective in OUTCOMES
        low, high = map(float, (share_interval if is_share else mean_interval)(changes))
    return {
        "gain": float(changes.mean()),
        "low": low,
        "high": high,
        "unchanged_mean": float(unchanged.mean()),
        "best_mean": float(best.mean()),
        "pairs": len(changes),
        "best_failed": int(lost.sum()),
    }


def _shares(outcomes: Outcomes, numbers: range) -> Row:
    done = finished(outcomes[None], numbers)
    ended = zip(outcomes[None].loc[numbers, "outcome"], done, strict=True)
    return outcome_shares([outcome if is_done else None for outcome, is_done in ended])


def _mean(outcomes: Outcomes, numbers: range, column: str) -> float | None:
    values = values_of(outcomes[None], numbers, column)
    return None if np.isnan(values).all() else float(np.nanmean(values))


def _progress(study: SearchStudy, each: Generation, wave: int) -> Row:
    means = each.means[~np.isnan(each.means)] * (1 if study.maximise else -1)
    low, high = np.quantile(means, [0.1, 0.9]).tolist() if len(means) else (None, None)
    mean = float(means.mean()) if len(means) else None
    return {"cases": study.waves[wave].stop, "mean": mean, "low": low, "high": high}


def _warnings(summary: Row, is_flat: bool) -> Iterator[str]:
    found = verdict(summary)
    if is_flat:
        yield (
            f"Every plan gave the same {summary['objective']}, so the search had nothing to "
            "follow. Widen the choices, or use a measure that changes by degrees."
        )
    if summary["jitter"]:
        ends = summary["jitter"]["low"], summary["jitter"]["high"]
        survives = found == "better" and max(map(abs, ends)) >= SURVIVING * abs(summary["gain"])
        yield (
            "Nothing is perturbed, so the gain is that of a single battle, where one threshold "
            f"can tip it. It {'survives' if survives else 'does not survive'} a small jitter."
        )
    if found in VERDICTS:
        yield VERDICTS[found]
    for name, choice in summary["choices"].items():
        if choice["edge"] and choice["matters"]:
            yield f"{name} is at the {choice['edge']} end of its range. More may lie beyond it."
    if summary["failed"]:
        yield (
            f"{summary['failed']} of {summary['cases']} cases failed, and their plans were ranked "
            f"last. In the gain, {summary['best_failed']} of the best plan's count as the worst "
            "case seen."
        )
