"""The conditions that end a wait or set off a reaction. All but the first two are ours."""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.situation import (
    NOBODY,
    RETREATING,
    Situation,
    enemies_of,
    in_battle,
    is_steady,
    nearest_enemy,
    record,
)

TIME, ENEMY_WITHIN, FOR, LOSSES, AMMUNITION, MOVES, BREAKS, APPROACH, ANY, ALL = range(10)
KINDS = {
    **{"time": TIME, "until": TIME, "enemy_within": ENEMY_WITHIN, "for": FOR, "losses": LOSSES},
    **{"ammunition": AMMUNITION, "moves": MOVES, "breaks": BREAKS, "approach": APPROACH},
    **{"any": ANY, "all": ALL},
}
# A condition's parts come just before it, from `first` on. `proof` is what was last found of it.
CONDITION = record(
    kind=int, limit=float, x=float, y=float, group=int, first=int, parent=int, proof=int
)
UNMET = -1
MOVED = 10.0  # metres
ROUND_OFF = 1e-9


@formula
def remember(force: Record) -> None:
    """What conditions ask of the past."""
    squared = (force.x - force.first_x) ** 2 + (force.y - force.first_y) ** 2
    force.has_moved = force.has_moved or squared >= MOVED**2
    force.has_broken = force.has_broken or force.state == RETREATING


@formula
def holds_of(condition: Record, other: Record) -> bool:
    if condition.kind == APPROACH:
        distance = math.hypot(other.x - condition.x, other.y - condition.y)
        return is_steady(other) and distance <= condition.limit
    return other.has_moved if condition.kind == MOVES else other.has_broken


@formula
def holds(situation: Situation, force: Record, condition: Record) -> bool:
    """Of a condition that has no parts."""
    now, forces, limit = situation.now[0], situation.forces, condition.limit
    if condition.kind == TIME:
        return now.time >= limit
    if condition.kind == FOR:
        return now.time - force.order_began >= limit - ROUND_OFF
    if condition.kind == LOSSES:
        return force.strength <= (1.0 - limit) * force.first_strength or not in_battle(force)
    if condition.kind == AMMUNITION:
        return force.ammunition - now.unbooked * force.spending <= limit + ROUND_OFF
    if condition.kind == ENEMY_WITHIN:
        nearest = nearest_enemy(force, forces, enemies_of(situation, force), False)
        if nearest == NOBODY:
            return False
        return math.hypot(forces[nearest].x - force.x, forces[nearest].y - force.y) <= limit
    for number, other in enumerate(forces):
        if situation.groups[condition.group, number] and holds_of(condition, other):
            return True
    return False


@routine
def proof_of(situation: Situation, force: Record, whole: int) -> int:
    """The number of the condition, or of the part of it, that makes it true. Or else UNMET."""
    conditions = situation.conditions
    for number in range(conditions[whole].first, whole + 1):
        condition = conditions[number]
        if condition.kind < ANY:
            condition.proof = number if holds(situation, force, condition) else UNMET
            continue
        condition.proof = number if condition.kind == ALL else UNMET
        for inner in range(condition.first, number):
            part = conditions[inner]
            if part.parent == number and (part.proof == UNMET) == (condition.kind == ALL):
                condition.proof = part.proof
                break
    return conditions[whole].proof
