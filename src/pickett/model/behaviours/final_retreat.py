"""`rally: false`: a unit that has broken stays in retreat."""

from pickett.compiled.kernels import formula
from pickett.model.situation import RETREATING, Situation


@formula
def state(situation: Situation, number: int, state: int) -> int:
    is_final = situation.forces[number].state == RETREATING and not situation.rules[0].rally
    return RETREATING if is_final else state
