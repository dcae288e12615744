"""What Poggie, Matei and Kirchubel report (arXiv 2203.11035). None of it is a result of ours."""

from typing import NamedTuple


class Casualties(NamedTuple):
    attacker: int
    defender: int


# By the stem of the battle's scenario in baseline/.
CASUALTIES = {
    "armies": Casualties(attacker=6115, defender=1736),
    "armies-flat": Casualties(attacker=5819, defender=1945),
    "brigades": Casualties(attacker=3620, defender=2534),
}
BATTLES = tuple(CASUALTIES)

EVENT_MINUTES = {
    "armies": {"road_crossing": 20, "contact": 30, "retreat": 40},
    "brigades": {"flanking": 18, "contact": 25, "first_withdrawal": 33, "retreat": 43},
}

CASES = 1001
# As printed: rounding makes them add up to 100.1%.
SHARES = {"defender_conclusive": 0.498, "defender_thin": 0.446, "attacker": 0.057}

# The range of historians' estimates, which the paper quotes from Armstrong and Sodergren (2015).
HISTORICAL_CASUALTIES = {"attacker": (5900, 6500), "defender": (1300, 2300)}
