"""`boost_lasts`: a unit that has once seen its enemy retreat keeps the boost."""

from pickett.compiled.kernels import formula
from pickett.model.situation import Situation

STATE = {"was_heartened": bool}


@formula
def morale_shift(situation: Situation, number: int) -> float:
    rules, unit = situation.rules[0], situation.forces[number]
    unit.was_heartened = rules.boost_lasts and (unit.was_heartened or unit.is_heartened)
    return rules.morale_boost if unit.was_heartened and not unit.is_heartened else 0.0
