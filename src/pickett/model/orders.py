"""How orders move a unit's ordered centre y2, its bearing and its shape.

A new order needs its key in `scenario.schema.Order`, a verb, and a branch in both
`order_record` and `carry_out`.
"""

import math

import numpy as np

from pickett.compiled.kernels import Record, formula, routine
from pickett.errors import SolverError
from pickett.model.situation import NOBODY, PRESSING, RETREATING, SAME_SPOT, nearest_enemy, record
from pickett.scenario.schema import Order, Toward

WAIT_FOR_ENEMY, WAIT_UNTIL, FACE_BEARING, FACE_POINT, FACE_ENEMY, MARCH = range(6)
# NaN marks what an order leaves as it is.
ORDER = record(verb=int, limit=float, x=float, y=float, bearing=float, front=float, depth=float)

ARRIVED, ALIGNED = 1.0, math.radians(1.0)
MARCH_TAPER, TURN_TAPER = 10.0, math.radians(10.0)


def order_record(order: Order) -> tuple[float, ...]:
    values = dict.fromkeys(ORDER.names or (), math.nan)
    if order.wait is not None and order.wait.until is not None:
        values.update(verb=WAIT_UNTIL, limit=order.wait.until)
    elif order.wait is not None and order.wait.enemy_within is not None:
        values.update(verb=WAIT_FOR_ENEMY, limit=order.wait.enemy_within)
    elif order.march is not None:
        values.update(verb=MARCH, x=order.march.to[0], y=order.march.to[1])
        if order.march.bearing is not None:
            values.update(bearing=math.radians(order.march.bearing))
        if order.march.shape is not None:
            values.update(front=order.march.shape.front, depth=order.march.shape.depth)
    elif isinstance(order.face, Toward):
        values.update(verb=FACE_POINT, x=order.face.toward[0], y=order.face.toward[1])
    elif isinstance(order.face, float | int):
        values.update(verb=FACE_BEARING, bearing=math.radians(order.face))
    elif order.face == "enemy":
        values.update(verb=FACE_ENEMY)
    else:
        raise SolverError(
            f"The solver does not know the order {order.model_dump(exclude_none=True)}."
        )
    return tuple(values.values())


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
def turn(unit: Record, angle: float, step: float) -> None:
    full_step = step * unit.march_speed / unit.front
    unit.bearing += math.copysign(tapered(abs(angle), full_step, TURN_TAPER), angle)
    unit.facing_x, unit.facing_y = math.sin(unit.bearing), math.cos(unit.bearing)


@formula
def march(unit: Record, x: float, y: float, step: float) -> float:
    """Move y2 toward a point, and give the share of the way that it went."""
    east, north = x - unit.centre_x, y - unit.centre_y
    left = math.hypot(east, north)
    share = tapered(left, step * unit.march_speed, MARCH_TAPER) / left if left > 0.0 else 0.0
    unit.centre_x += share * east
    unit.centre_y += share * north
    return share


@formula
def reshape(unit: Record, order: Record, share: float) -> None:
    if not math.isnan(order.front):
        unit.front += share * (order.front - unit.front)
        unit.depth += share * (order.depth - unit.depth)


@formula
def carry_out(
    unit: Record, order: Record, units: np.ndarray, enemies: range, time: float, step: float
) -> bool:
    """Spend a step on an order, or give False at once if it has ended."""
    if order.verb == WAIT_UNTIL:
        return time < order.limit
    if order.verb == WAIT_FOR_ENEMY or order.verb == FACE_ENEMY:
        nearest = nearest_enemy(unit, units, enemies, False)
        if nearest == NOBODY:
            return True
        east, north = units[nearest].x - unit.x, units[nearest].y - unit.y
        if order.verb == WAIT_FOR_ENEMY:
            return math.hypot(east, north) > order.limit
        turn(unit, angle_left(unit, bearing_of(east, north)), step)
        return True
    if order.verb not in (FACE_BEARING, FACE_POINT, MARCH):
        raise NotImplementedError("carry_out has no branch for an order's verb.")

    east, north = order.x - unit.centre_x, order.y - unit.centre_y
    angle = angle_left(unit, bearing_of(east, north) if order.verb == FACE_POINT else order.bearing)
    arrived = order.verb != MARCH or math.hypot(east, north) <= ARRIVED
    if arrived and abs(angle) <= ALIGNED:
        reshape(unit, order, 1.0)
        return False
    turn(unit, angle, step)
    if order.verb == MARCH:
        reshape(unit, order, march(unit, order.x, order.y, step))
    return True


@routine
def obey(
    unit: Record, orders: np.ndarray, units: np.ndarray, enemies: range, time: float, step: float
) -> None:
    """Spend a step on retreating, on pressing, or on the first order that has not ended."""
    if unit.state == RETREATING:
        march(unit, unit.home_x, unit.home_y, step)
    elif unit.state == PRESSING:
        march(unit, units[unit.watched].x, units[unit.watched].y, step)
    else:
        while unit.order < unit.orders_end:
            if carry_out(unit, orders[unit.order], units, enemies, time, step):
                break
            unit.order += 1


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
