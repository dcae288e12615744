"""The studies of docs/findings.md repeat each other's numbers, which must stay in step."""

import pytest
from shipped_studies import shipped

from pickett.scenario.save import scenario_data
from pickett.study.targets import current_value

SEARCHES = ("plan", "plan-reply", "plan-sight", "plan-sight-reply")


def tried(variant):
    return shipped("plan-trials").case(0, variant)


def test_the_search_starts_from_the_baselines_charge():
    baseline, start = (shipped(name).scenario for name in ("paper", "plan"))
    for old, new in zip(baseline.units, start.units, strict=True):
        orders = [order for order in new.orders if not (order.wait and order.wait.until == 0)]
        assert orders == list(old.orders)


@pytest.mark.parametrize(
    ("search", "start", "winner"),
    [
        ("plan", None, "plan"),
        ("plan-reply", "plan", "reply"),
        ("plan-sight", "sight", "sight-plan"),
        ("plan-sight-reply", "sight-plan", "sight-reply"),
    ],
)
def test_the_trials_hold_each_searchs_start_and_a_plan_that_it_could_choose(search, start, winner):
    study = shipped(search)
    assert study.scenario == tried(start) != tried(winner)
    orders = scenario_data(tried(winner))
    places = []
    for choice in study.choices:
        low, high = choice.distribution.support
        places.append((current_value(orders, choice.parameters[0].location) - low) / (high - low))
    rebuilt = study.planned(places, search)
    assert rounded(scenario_data(rebuilt)) == rounded(orders)


def rounded(data):
    if isinstance(data, dict):
        return {key: rounded(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [rounded(value) for value in data]
    return round(data, 6) if isinstance(data, float) else data


def test_no_two_of_the_studies_share_draws():
    seeds = [shipped(name).seed for name in (*SEARCHES, "plan-trials")]
    assert len(set(seeds)) == len(seeds)
