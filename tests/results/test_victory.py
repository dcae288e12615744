"""Who has won, by each reading of the paper's criterion."""

import pytest

from pickett.results.outcomes import outcome_in
from pickett.scenario.victory import Victory


@pytest.mark.parametrize(
    ("fleeing", "left", "of_survivors", "of_initial"),
    [
        (70, 700, "attacker", "attacker"),
        (90, 700, "defender_thin", "attacker"),
        (110, 700, "defender_thin", "defender_thin"),
        (60, 100, "defender_conclusive", "defender_conclusive"),  # an army that is gone has not won
    ],
)
def test_an_attacker_of_1000_men(fleeing, left, of_survivors, of_initial):
    row = {"retreat_share": fleeing / left, "attacker_survivors": left, "attacker_initial": 1000}
    assert outcome_in(row, Victory()) == of_survivors
    assert outcome_in(row, Victory(attacker_share_of="initial")) == of_initial
