"""Orders on a map: routes, attacks and reactions as lines, and waits in words."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from pickett.files.wording import amount
from pickett.plots.forces import all_forces
from pickett.plots.palette import SIDE_COLOURS, SIDE_DASHES, role_of
from pickett.plots.style import INK
from pickett.scenario.groups import members_by_name, named_by
from pickett.scenario.orders import ENEMY, Condition, Order
from pickett.scenario.schema import Battery, Scenario, Unit

Place = tuple[float, float]

GOALS: dict[str, Any] = {"marker": "x", "ms": 3.5, "mew": 0.8}
PENS: dict[str, dict[str, Any]] = {
    "route": {"label": "Ordered route and goals", "lw": 0.7, **GOALS},
    "reaction": {"label": "A reaction’s route, from where it then is", "lw": 0.7, **GOALS},
    "attack": {"label": "Attack on the nearest", "lw": 1.6, "alpha": 0.45},
}
DOTS = (0, (1, 1.5))


class Leg(NamedTuple):
    kind: str  # in `PENS`
    points: np.ndarray


def stops(start: Place, orders: Sequence[Order]) -> list[Place]:
    """Where a force stands as each order begins, and at the end, but for attacks."""
    places = [start]
    for order in orders:
        places.append(order.march.to if order.march else places[-1])
    return places


def order_lists(force: Unit | Battery) -> Iterator[tuple[Condition | None, Place, list[Order]]]:
    """Its orders and then its reactions', which are drawn from the end of its route."""
    yield None, force.position, force.orders
    end = stops(force.position, force.orders)[-1]
    yield from ((reaction.when, end, reaction.orders) for reaction in force.reactions)


def legs_of(scenario: Scenario, force: Unit | Battery) -> Iterator[Leg]:
    for when, start, orders in order_lists(force):
        if goals := [order.march.to for order in orders if order.march]:
            yield Leg("reaction" if when else "route", np.array([start, *goals]))
        for place, order in zip(stops(start, orders), orders, strict=False):
            if order.attack and (foes := places_of(scenario, force, order.attack)):
                nearest = min(foes, key=lambda foe: np.hypot(*np.subtract(foe, place)))
                yield Leg("attack", np.array([place, nearest]))


def places_of(scenario: Scenario, force: Unit | Battery, words: list[str]) -> list[Place]:
    """The first places of the enemies that an attack names."""
    units = [{"name": unit.name, "side": unit.side} for unit in scenario.units]
    choices = members_by_name({"sides": scenario.sides.model_dump()}, units)
    named = {index for word in words for index in named_by(word, choices)}
    return [
        unit.position
        for index, unit in enumerate(scenario.units)
        if unit.side != force.side and (index in named or ENEMY in map(str.lower, words))
    ]


def ordered_places(scenario: Scenario) -> np.ndarray:
    """Every first position and goal."""
    forces = all_forces(scenario)
    goals = [order.march.to for it in forces for _, order in it.every_order() if order.march]
    return np.array([*(force.position for force in forces), *goals])


def draw_orders(
    axes: Axes, scenario: Scenario, stressed: Collection[Unit | Battery] | None = None
) -> list[Artist]:
    """Draw each force's lines and which way it first faces. Any but the `stressed` are faint."""
    kinds = set()
    for force in all_forces(scenario):
        role = role_of(scenario, force.side)
        for kind, points in legs_of(scenario, force):
            pen: dict[str, Any] = {"color": SIDE_COLOURS[role], **PENS[kind]}
            pen["ls"] = dashes(kind, SIDE_DASHES[role])
            if stressed is not None:
                pen |= {"lw": 1.7 * pen["lw"]} if force in stressed else {"alpha": 0.25}
            axes.plot(*points.T, markevery=slice(1, None), zorder=4, gid=kind, **pen)
            kinds.add(kind)
        axes.add_line(facing_mark([force.position[0]], [force.position[1]], force.bearing))
    pens = (pen | {"ls": dashes(kind, "solid")} for kind, pen in PENS.items() if kind in kinds)
    return [*(Line2D([], [], color=INK, **pen) for pen in pens), facing_mark([], [], 90)]


def dashes(kind: str, of_side: Any) -> Any:
    return {"route": of_side, "reaction": DOTS}.get(kind, "solid")


def facing_mark(x: list[float], y: list[float], bearing: float) -> Line2D:
    arrow = Outline([(0, 0), (0, 1), (-0.17, 0.68), (0, 1), (0.17, 0.68), (0, 1)])
    marker = arrow.transformed(Affine2D().rotate_deg(-bearing))
    look: dict[str, Any] = {"ms": 17, "mfc": "none", "mec": INK, "mew": 0.6, "zorder": 5}
    return Line2D(x, y, ls="", marker=marker, label="First bearing", **look)


def notes_on(force: Unit | Battery) -> dict[Place, list[str]]:
    """What lines cannot show, by the place where it happens."""
    notes = {force.position: [f"arrives at {amount(force.arrives, 's')}"] * bool(force.arrives)}
    for when, start, orders in order_lists(force):
        places = stops(start, orders)
        if when:
            goal = next((order.march.to for order in orders if order.march), None)
            first = "holds" if not orders or orders[0].wait else f"{orders[0].key}s"
            deed = "comes here" if goal else first
            notes.setdefault(goal or start, []).append(f"{deed} when {in_brief(when)}")
        for place, order in zip(places, orders, strict=False):
            if order.wait and 0 not in (order.wait.time, order.wait.until):
                word = "" if order.wait.key == "for" else "until "
                notes.setdefault(place, []).append(f"waits {word}{in_brief(order.wait, word)}")
    return {place: list(dict.fromkeys(texts)) for place, texts in notes.items() if texts}


def all_notes(notes: dict[Place, list[str]]) -> list[str]:
    return list(dict.fromkeys(text for texts in notes.values() for text in texts))


def in_brief(condition: Condition, within: str = "when") -> str:
    """Far shorter than the story's words, since a map has little room."""
    value = condition.value
    match condition.key:
        case "time" | "until":
            return "it is " * (within == "when") + amount(value, "s")
        case "for":
            return amount(value, "s") + " have passed" * bool(within)
        case "enemy_within":
            return f"the enemy is within {amount(value, 'm')}"
        case "losses":
            return f"{amount(value, 'share')} are lost"
        case "ammunition":
            return f"{amount(value, 's')} of fire is left" if value else "ammunition runs out"
        case "moves" | "breaks":
            return f"{' or '.join(value)} {condition.key}"
        case "approach":
            return f"{' or '.join(value.units)} nears {value.to[0]:.0f}, {value.to[1]:.0f}"
    return (" and " if condition.all else " or ").join(in_brief(part, within) for part in value)
