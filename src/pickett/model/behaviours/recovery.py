"""`recovery` and `rally_morale`: a unit regains morale while it is safe, and only there rallies."""

from pickett.compiled.kernels import Record, formula
from pickett.model.situation import RETREATING, Situation, enemy_distance

STATE = {"regained": float}


@formula
def is_safe(situation: Situation, unit: Record) -> bool:
    return enemy_distance(situation, unit) >= situation.rules[0].safe_distance


@formula
def morale_shift(situation: Situation, number: int) -> float:
    rules, unit = situation.rules[0], situation.forces[number]
    if rules.recovery > 0.0:
        spent = (1.0 - unit.strength / unit.first_strength) / rules.reference_losses
        if unit.regained < spent and is_safe(situation, unit):
            unit.regained = min(unit.regained + rules.recovery * situation.now[0].step, spent)
    return unit.regained


@formula
def state(situation: Situation, number: int, state: int) -> int:
    needed, unit = situation.rules[0].rally_morale, situation.forces[number]
    if needed == 0.0 or unit.state != RETREATING or state == RETREATING:
        return state
    # Its first morale is the most that it can regain, and round-off must not put that out of reach.
    has_heart = unit.morale >= min(needed, 0.99 * unit.first_morale)
    return state if has_heart and is_safe(situation, unit) else RETREATING
