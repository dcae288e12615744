"""From a scenario and its ground to the situation at time zero."""

import math
from typing import Any

import numpy as np

from pickett.errors import SolverError
from pickett.model import orders as verbs
from pickett.model.behaviours.line_of_sight import relief_of
from pickett.model.conditions import CONDITION, KINDS
from pickett.model.events import EVENT, MOST_EVENTS
from pickett.model.forces import force_records, rules_record
from pickett.model.situation import ANYBODY, ATTACKER, MOMENT, NOBODY, VIEW, Situation
from pickett.scenario.orders import Condition, Order, Toward
from pickett.scenario.references import Member, Roll
from pickett.scenario.schema import Scenario, Unit
from pickett.terrain.ground import Ground

Row = dict[str, Any]


def table(rows: list[Row], kind: np.dtype) -> np.ndarray:
    """What a row leaves out is NaN, or else 0."""
    blank = {name: math.nan if kind[name].kind == "f" else 0 for name in kind.names or ()}
    return np.array([tuple((blank | row).values()) for row in rows], kind)


class Muster:
    """`members` and `conditions` are in the order of the situation's records."""

    def __init__(self, scenario: Scenario, ground: Ground) -> None:
        self.scenario, self._roll = scenario, Roll(scenario)
        self.members, forces = force_records(scenario)
        self.conditions: list[Condition] = []
        self._orders: list[Row] = []
        self._reactions: list[Row] = []
        self._conditions: list[Row] = []
        self._groups: list[list[bool]] = []
        for member, force in zip(self.members, forces, strict=True):
            self._instruct(member, force)
        units, viewers = len(scenario.units), len(forces) * bool(forces["needs_sight"].any())
        no_relief = np.zeros((0, 0, 0), np.float32)
        self.situation = Situation(
            rules=rules_record(scenario.model),
            now=np.zeros(1, MOMENT),
            forces=forces,
            orders=table(self._orders, verbs.ORDER),
            reactions=table(self._reactions, verbs.REACTION),
            conditions=table(self._conditions, CONDITION),
            groups=np.array(self._groups, bool).reshape(-1, len(forces)),
            events=np.zeros((len(forces), MOST_EVENTS), EVENT),
            attackers=int(np.sum(forces["side"][:units] == ATTACKER)),
            units=units,
            exposed=int(forces["is_exposed"].sum()),
            spacing=scenario.grid.spacing,
            relief=relief_of(ground.elevation, ground.height) if viewers else no_relief,
            views=np.zeros((viewers, viewers), VIEW),
        )

    def _instruct(self, member: Member, force: np.void) -> None:
        force["order"], force["orders_end"] = self._listed(member.orders, member)
        force["reaction"] = len(self._reactions)
        for rank, reaction in enumerate(member.reactions, 1):
            order, end = self._listed(reaction.orders, member)
            condition = self._condition(reaction.when, member)
            self._reactions.append(
                {"condition": condition, "order": order, "orders_end": end, "rank": rank}
            )
        force["reactions_end"], force["preferred"] = len(self._reactions), ANYBODY
        if member.target:
            force["preferred"] = self._group(member.target, "target", member)

    def _listed(self, orders: list[Order], member: Member) -> tuple[int, int]:
        self._orders += [{"speed": member.march_speed} | self.order(it, member) for it in orders]
        return len(self._orders) - len(orders), len(self._orders)

    def order(self, order: Order, member: Member) -> Row:
        if order.wait is not None:
            return {"verb": verbs.WAIT, "subject": self._condition(order.wait, member)}
        if order.attack is not None:
            return {"verb": verbs.ATTACK, "subject": self._group(order.attack, "attack", member)}
        if march := order.march:
            usual = self.scenario.model.halt_within if isinstance(member, Unit) else 0.0
            row: Row = {"verb": verbs.MARCH, "x": march.to[0], "y": march.to[1]}
            row["halt_within"] = usual if march.halt_within is None else march.halt_within
            row |= {} if march.bearing is None else {"bearing": math.radians(march.bearing)}
            return row | dict(march.shape or ()) | ({"speed": march.speed} if march.speed else {})
        if isinstance(order.face, Toward):
            return {"verb": verbs.FACE_POINT, "x": order.face.toward[0], "y": order.face.toward[1]}
        if isinstance(order.face, float | int):
            return {"verb": verbs.FACE_BEARING, "bearing": math.radians(order.face)}
        if order.face == "enemy":
            return {"verb": verbs.FACE_ENEMY}
        raise SolverError(
            f"The solver does not know the order {order.model_dump(exclude_none=True)}."
        )

    def _condition(self, condition: Condition, member: Member) -> int:
        key, value = condition.key, condition.value
        row: Row = {"kind": KINDS[key], "first": len(self._conditions), "parent": NOBODY}
        if key in ("any", "all"):
            for part in [self._condition(each, member) for each in value]:
                self._conditions[part]["parent"] = len(self._conditions)
        elif key == "approach":
            row |= {"limit": value.within, "x": value.to[0], "y": value.to[1]}
            row["group"] = self._group(value.units, key, member)
        elif key in ("moves", "breaks"):
            row["group"] = self._group(value, key, member)
        else:
            row["limit"] = value
        self._conditions.append(row)
        self.conditions.append(condition)
        return len(self._conditions) - 1

    def _group(self, words: list[str], key: str, member: Member) -> int:
        named = set(map(id, self._roll.members(words, key, member)))
        self._groups.append([id(each) in named for each in self.members])
        return len(self._groups) - 1
