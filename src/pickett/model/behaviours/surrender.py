"""`surrender`: broken men near a steady enemy are taken."""

from pickett.compiled.kernels import formula
from pickett.model.situation import RETREATING, Situation, enemy_distance, nearness


@formula
def capture_rate(situation: Situation, number: int) -> float:
    rules, unit = situation.rules[0], situation.forces[number]
    if rules.surrender == 0.0 or unit.state != RETREATING:
        return 0.0
    return rules.surrender * nearness(enemy_distance(situation, unit), rules.surrender_range)
