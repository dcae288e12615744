"""Morale, and the choice to follow orders, retreat or press."""

from pickett.compiled.kernels import Record, formula, routine
from pickett.model import hooks
from pickett.model.conditions import remember
from pickett.model.events import BREAKS, PURSUES, RALLIES, note
from pickett.model.situation import (
    ABSENT,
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


@formula
def note_change(situation: Situation, number: int) -> None:
    unit = situation.forces[number]
    if unit.next_state == RETREATING:
        lost = 1.0 - unit.strength / unit.first_strength
        note(situation, number, BREAKS, lost, unit.worst_cause)
    elif unit.state == RETREATING:
        note(situation, number, RALLIES, 0.0, 0)
    elif unit.next_state == PRESSING:
        note(situation, number, PURSUES, 0.0, 0)


@routine
def update_morale(situation: Situation, time: float) -> None:
    """Work out each unit's morale at a time, from all units' states of the step before."""
    rules, forces, now = situation.rules[0], situation.forces, situation.now[0]
    now.time, now.step = time, time - now.time
    for number in range(len(forces)):
        hooks.observe(situation, number)
    for number in range(situation.units):
        unit = forces[number]
        unit.watched, unit.worst_shock, unit.worst_cause = NOBODY, 0.0, 0
        if in_battle(unit):
            unit.watched = nearest_enemy(unit, forces, enemies_of(situation, unit), True)
    for number in range(situation.units):
        unit = forces[number]
        unit.is_heartened = unit.watched != NOBODY and forces[unit.watched].state == RETREATING
        unit.morale = morale(unit, rules.reference_losses, rules.morale_boost)
        unit.next_state = ABSENT
        if unit.state != ABSENT:
            unit.morale += hooks.morale_shift(situation, number)
            unit.next_state = hooks.state(situation, number, papers_state(unit))
    for number in range(situation.units):
        if forces[number].next_state != forces[number].state:
            note_change(situation, number)
            forces[number].state = forces[number].next_state
    if len(situation.groups):
        for force in forces:
            remember(force)
