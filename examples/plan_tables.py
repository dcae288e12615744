"""Print the tables of docs/findings.md, from the results of config/studies/plan-trials.yaml.

python examples/plan_tables.py results/plan-trials
"""

import sys

import numpy as np
import pandas as pd
from scipy import stats

import pickett

NEAR = 250  # metres: about one brigade's front
RIDGES = ("on_ridge", "on_whole_ridge")
PAIRS = [
    ("plan", "charge"),
    ("straight", "charge"),
    ("plan", "straight"),
    ("reply", "plan"),
    ("reply", "charge"),
    ("sight-plan", "sight"),
    ("sight-plan", "sight-first-plan"),
    ("sight-reply", "sight-plan"),
    ("sight-reply", "sight"),
    ("prompt-plan", "charge"),
    ("late-plan", "plan"),
    ("longer-plan", "longer"),
    ("turning-plan", "turning"),
]


def mean(values, sign=""):
    low, high = stats.ttest_1samp(values, 0).confidence_interval()
    return f"{values.mean():{sign}.0f} ({low:{sign}.0f} to {high:{sign}.0f})"


def share(truths):
    low, high = stats.binomtest(int(truths.sum()), len(truths)).proportion_ci(method="wilson")
    return f"{truths.mean():.0%} ({100 * low:.0f} to {100 * high:.0f})"


def main_blow(history, attacker):
    """When most steady attackers are near one steady defender: they, and their odds there."""
    x, y, men, state, side = (
        history.pivot(index="time_s", columns="unit", values=column).to_numpy()
        for column in ("x_m", "y_m", "strength", "state", "side")
    )
    attacks, steady = side == attacker, state != "retreating"
    near = np.hypot(x[:, :, None] - x[:, None], y[:, :, None] - y[:, None]) <= NEAR
    attackers = (near * (men * attacks * steady)[:, None]).sum(axis=2) * (~attacks & steady)
    defenders = (near * (men * ~attacks)[:, None]).sum(axis=2)  # broken units still fight
    peak = attackers.argmax()
    return attackers.flat[peak], attackers.flat[peak] / max(defenders.flat[peak], 1)


def cases_of(results):
    cases = results.outcomes.set_index("case").drop(0)
    if (cases["status"] != "ok").any():
        sys.exit(f"{results.folder} has failed cases.")
    attacker = results.summary["sides"]["attacker"]
    cases[["blow", "odds"]] = [main_blow(results.history(n), attacker) for n in cases.index]
    return cases


def column(cases):
    men = (*RIDGES, "holding", "defenders", "attacker_casualties", "defender_casualties", "blow")
    outcomes = ("defender_conclusive", "defender_thin", "attacker")
    return {
        **{name: mean(cases[name]) for name in men},
        "lodged": share(cases["lodged"]),
        "none on the ridge": share(cases["on_ridge"] < 1),
        "outnumbering": share(cases["on_ridge"] > cases["defenders"]),
        "median odds": f"{cases['odds'].median():.1f}",
        "three to one": share(cases["odds"] >= 3),
        **{name: share(cases["outcome"] == name) for name in outcomes},
    }


if __name__ == "__main__":
    study = pickett.open_results(sys.argv[1])
    trials = {name: cases_of(part) for name, part in {"charge": study, **study.variants}.items()}
    print(pd.DataFrame({name: column(cases) for name, cases in trials.items()}).to_string())
    for one, other in PAIRS:
        changes = (
            f"{name} {mean(trials[one][name] - trials[other][name], '+')}" for name in RIDGES
        )
        print(f"{one} less {other}:", ", ".join(changes))
