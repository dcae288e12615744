"""Morale, and the choice to follow orders, retreat or press."""

from pickett.compiled.kernels import Record, formula, routine
from pickett.model import hooks
from pickett.model.situation import (
    ATTACKER,
    FOLLOWING,
    NOBODY,
    PRESSING,
    RETREATING,
    Situation,
    enemies_of,
    in_battle,
    nearest_enemy,
)


@formula
def morale(unit: Record, reference_losses: float, boost: float) -> float:
    """M, raised by the sight of the nearest enemy ahead in retreat (Eq. 19)."""
    lost = 1.0 - unit.strength / unit.first_strength
    return unit.first_morale - lost / reference_losses + (boost if unit.is_heartened else 0.0)


@formula
def papers_state(unit: Record) -> int:
    if unit.morale < 0.0:
        return RETREATING
    return PRESSING if unit.is_heartened and unit.side == ATTACKER else FOLLOWING


@routine
def update_morale(situation: Situation) -> None:
    """Work out each unit's morale from all units' states of the step before."""
    rules, forces = situation.rules[0], situation.forces
    for number in range(situation.units):
        unit = forces[number]
        unit.watched = NOBODY
        if in_battle(unit):
            unit.watched = nearest_enemy(unit, forces, enemies_of(situation, unit), True)
        unit.is_heartened = unit.watched != NOBODY and forces[unit.watched].state == RETREATING
        unit.morale = morale(unit, rules.reference_losses, rules.morale_boost)
        unit.morale += hooks.morale_shift(situation, number)
        unit.next_state = hooks.state(situation, number, papers_state(unit))
    for number in range(situation.units):
        forces[number].state = forces[number].next_state
