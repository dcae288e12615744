"""`retreating_fire` and `fugitive_range`: broken men hardly fight, and are soon let go."""

from pickett.compiled.kernels import formula
from pickett.model.situation import RETREATING, Situation, distance_between


@formula
def close_effort(situation: Situation, number: int) -> float:
    is_broken = situation.forces[number].state == RETREATING
    return situation.rules[0].retreating_fire if is_broken else 1.0


@formula
def reach(situation: Situation, number: int, target: int) -> float:
    firer, enemy = situation.forces[number], situation.forces[target]
    limit = situation.rules[0].fugitive_range  # NaN for none
    if enemy.state == RETREATING and distance_between(firer, enemy) > limit:
        return 0.0
    return close_effort(situation, number)
