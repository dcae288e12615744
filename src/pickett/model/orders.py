"""How orders move a unit's ordered centre y2, its bearing and its shape.

A new order needs its key in `scenario.orders.Order`, a verb, and a branch in both
`Muster.order` and `carry_out`.
"""

import math

from pickett.compiled.kernels import Record, formula, routine
from pickett.model import hooks
from pickett.model.conditions import UNMET, proof_of
from pickett.model.events import HALTS, REACTS, STOPS_WAITING, note
from pickett.model.situation import (
    ANYBODY,
    ARRIVED,
    HALTED,
    MARCHING,
    NOBODY,
    PRESSING,
    RETREATING,
    SAME_SPOT,
    STANDING,
    Situation,
    distance_between,
    enemies_of,
    nearest_enemy,
    nearest_steady,
    record,
)

WAIT, FACE_BEARING, FACE_POINT, FACE_ENEMY, MARCH, ATTACK = range(6)
# NaN marks what an order leaves as it is. `subject` is a wait's condition, or an attack's group.
ORDER = record(
    verb=int,
    subject=int,
    **dict.fromkeys(["x", "y", "bearing", "front", "depth", "speed", "halt_within"], float),
)
# `rank` counts a force's reactions from 1.
REACTION = record(condition=int, order=int, orders_end=int, rank=float, is_spent=bool)

ALIGNED = math.radians(1.0)
MARCH_TAPER, TURN_TAPER = 10.0, math.radians(10.0)


@formula
def bearing_of(east: float, north: float) -> float:
    """The compass bearing of a vector, or NaN if it is too short to have one."""
    return math.atan2(east, north) if math.hypot(east, north) >= SAME_SPOT else math.nan


@formula
def angle_left(unit: Record, bearing: float) -> float:
    """The shorter turn to `bearing`, clockwise being positive. NaN asks for none."""
    if math.isnan(bearing):
        return 0.0
    half = math.pi + 1e-9  # so that round-off does not choose the way of an about-turn
    return half - (half - bearing + unit.bearing) % math.tau


@formula
def tapered(left: float, full_step: float, taper: float) -> float:
    """The part of `left` covered in a step: `full_step`, but less near the end."""
    return min(left, full_step * math.erf(left / taper))


@formula
def turn(unit: Record, angle: float, stride: float) -> None:
    """`stride` is how far the unit would march in the step."""
    full_step = stride / unit.front
    unit.bearing += math.copysign(tapered(abs(angle), full_step, TURN_TAPER), angle)
    unit.facing_x, unit.facing_y = math.sin(unit.bearing), math.cos(unit.bearing)


@formula
def march(unit: Record, x: float, y: float, stride: float) -> float:
    """Move y2 toward a point, and give the share of the way that it went."""
    east, north = x - unit.centre_x, y - unit.centre_y
    left = math.hypot(east, north)
    share = tapered(left, stride, MARCH_TAPER) / left if left > 0.0 else 0.0
    unit.centre_x += share * east
    unit.centre_y += share * north
    unit.activity = MARCHING if left > ARRIVED else STANDING
    return share


@formula
def reshape(unit: Record, order: Record, share: float) -> None:
    if not math.isnan(order.front):
        unit.front += share * (order.front - unit.front)
        unit.depth += share * (order.depth - unit.depth)


@formula
def must_halt(situation: Situation, unit: Record, order: Record) -> bool:
    """A unit that is drawing back does not halt for the enemy that it still faces."""
    if not order.halt_within > 0.0:
        return False
    nearest = nearest_steady(situation, unit, ANYBODY, True)
    if nearest == NOBODY:
        return False
    enemy, east, north = situation.forces[nearest], order.x - unit.centre_x, order.y - unit.centre_y
    is_in_the_way = east * (enemy.x - unit.x) + north * (enemy.y - unit.y) > 0.0
    return is_in_the_way and distance_between(unit, enemy) <= order.halt_within


@formula
def turn_to(unit: Record, enemy: Record, stride: float) -> None:
    turn(unit, angle_left(unit, bearing_of(enemy.x - unit.x, enemy.y - unit.y)), stride)


@formula
def advance_to(situation: Situation, number: int, x: float, y: float, stride: float) -> float:
    """March under orders, which moves the unit's post too. Give the share of the way."""
    unit = situation.forces[number]
    share = march(unit, x, y, stride * hooks.pace(situation, number, x, y))
    unit.post_x, unit.post_y = unit.centre_x, unit.centre_y
    return share


@formula
def carry_out(situation: Situation, number: int, order: Record, step: float) -> bool:
    """Spend a step on an order, or give False at once if it has ended."""
    forces = situation.forces
    unit, stride = forces[number], step * order.speed
    if order.verb == WAIT:
        proof = proof_of(situation, unit, order.subject)
        if proof != UNMET and situation.now[0].time > unit.order_began:
            note(situation, number, STOPS_WAITING, 0.0, proof)
        return proof == UNMET
    if order.verb == FACE_ENEMY or order.verb == ATTACK:
        if order.verb == ATTACK:
            nearest = nearest_steady(situation, unit, order.subject, False)
        else:
            nearest = nearest_enemy(unit, forces, enemies_of(situation, unit), False)
        if nearest == NOBODY:
            return order.verb == FACE_ENEMY
        turn_to(unit, forces[nearest], stride)
        if order.verb == ATTACK:
            advance_to(situation, number, forces[nearest].x, forces[nearest].y, stride)
        return True

    east, north = order.x - unit.centre_x, order.y - unit.centre_y
    angle = angle_left(unit, bearing_of(east, north) if order.verb == FACE_POINT else order.bearing)
    arrived = order.verb != MARCH or math.hypot(east, north) <= ARRIVED
    if arrived and abs(angle) <= ALIGNED:
        reshape(unit, order, 1.0)
        return False
    opponent = hooks.opponent(situation, number, order) if order.verb == MARCH else NOBODY
    if opponent != NOBODY:
        turn_to(unit, forces[opponent], stride)
        is_halted = distance_between(unit, forces[opponent]) <= order.halt_within
    else:
        turn(unit, angle, stride)
        is_halted = order.verb == MARCH and must_halt(situation, unit, order)
    if is_halted:
        unit.activity = HALTED
        note(situation, number, HALTS, 0.0, 0)
    elif opponent != NOBODY:
        advance_to(situation, number, forces[opponent].x, forces[opponent].y, stride)
    elif order.verb == MARCH:
        reshape(unit, order, advance_to(situation, number, order.x, order.y, stride))
    return True


@formula
def react(situation: Situation, number: int) -> None:
    """Of reactions that come true together, the first acts and the others are spent."""
    unit, has_reacted = situation.forces[number], False
    for index in range(unit.reaction, unit.reactions_end):
        reaction = situation.reactions[index]
        proof = UNMET if reaction.is_spent else proof_of(situation, unit, reaction.condition)
        reaction.is_spent = reaction.is_spent or proof != UNMET
        if proof != UNMET and not has_reacted:
            unit.order, unit.orders_end, has_reacted = reaction.order, reaction.orders_end, True
            note(situation, number, REACTS, reaction.rank, proof)
    if has_reacted:
        unit.order_began = situation.now[0].time


@routine
def obey(situation: Situation, number: int, step: float) -> None:
    """Spend a step on retreating, on pressing, or on the first order that has not ended."""
    unit = situation.forces[number]
    unit.activity = STANDING
    react(situation, number)
    if unit.state == RETREATING:
        march(unit, unit.refuge_x, unit.refuge_y, step * unit.retreat_speed)
    elif unit.state == PRESSING:
        quarry = situation.forces[unit.watched]
        x, y = hooks.pursuit_goal(situation, number, (quarry.x, quarry.y))
        march(unit, x, y, step * unit.march_speed)
    else:
        while unit.order < unit.orders_end:
            if carry_out(situation, number, situation.orders[unit.order], step):
                break
            unit.order, unit.order_began = unit.order + 1, situation.now[0].time


@formula
def formation_matrix(unit: Record) -> tuple[float, float, float, float]:
    """A, row by row: it takes the first formation's front and depth to today's (Eq. 11)."""
    first_x, first_y = math.sin(unit.first_bearing), math.cos(unit.first_bearing)
    now_x, now_y = unit.facing_x, unit.facing_y
    wider, deeper = unit.front / unit.first_front, unit.depth / unit.first_depth
    return (
        deeper * now_x * first_x + wider * now_y * first_y,
        deeper * now_x * first_y - wider * now_y * first_x,
        deeper * now_y * first_x - wider * now_x * first_y,
        deeper * now_y * first_y + wider * now_x * first_x,
    )
