"""Conditions that can never come true, units that wait for each other, and orders never reached."""

from collections.abc import Iterator
from math import dist

from pickett.files.problems import Location, brief
from pickett.scenario.orders import Condition, Order
from pickett.scenario.references import Member, Roll, located
from pickett.scenario.schema import Battery, Scenario, Unit

Slips = Iterator[tuple[Location, str]]


class Prospects:
    """Who can ever move, found by letting every condition come true that could."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.roll = scenario, Roll(scenario)
        self.moving: set[int] = set()
        members = [member for _, member in located(scenario)]
        while newly := [id(m) for m in members if id(m) not in self.moving and self._can_march(m)]:
            self.moving.update(newly)

    def _can_march(self, member: Member) -> bool:
        """By its orders. A retreat or a pursuit is no way for a plan to begin."""
        reactions = (it.orders for it in member.reactions if not self.obstacle(it.when, member))
        return any(self._leads_to_a_march(orders, member) for orders in (member.orders, *reactions))

    def _leads_to_a_march(self, orders: list[Order], member: Member) -> bool:
        for order in orders:
            if order.face == "enemy" or (order.wait and self.obstacle(order.wait, member)):
                return False
            if order.march or order.attack:
                return True
        return False

    def obstacle(self, condition: Condition, member: Member) -> str | None:
        """Why it cannot come true, if it cannot."""
        key, value, duration = condition.key, condition.value, self.scenario.time.duration
        if key in ("any", "all"):
            found = [self.obstacle(part, member) for part in value]
            return next(filter(None, found), None) if key == "all" or all(found) else None
        if key in ("time", "until", "for") and value >= duration:
            return "that is past time.duration"
        if key == "ammunition" and member.ammunition is None:
            return f"{brief(member.name)} has unlimited ammunition. Give it some seconds of fire"
        is_spared = isinstance(member, Battery) and not self.scenario.model.gun_losses
        if key == "losses" and value and is_spared:
            return "batteries take no losses. Set model.gun_losses"
        if key not in ("moves", "breaks", "approach"):
            return None
        named = self.roll.members(value.units if key == "approach" else value, key, member)
        if not named:
            return "it names no unit"
        if not (named := [each for each in named if each.arrives < duration]):
            return "those that it names arrive after time.duration"
        if key == "breaks":
            return None if any(map(self._can_break, named)) else "their morale outlasts any losses"
        if key == "approach":
            if not self.scenario.grid.holds(value.to):
                return (
                    None
                    if self._off_map_by(value.to) < value.within
                    else "its place is off the map"
                )
            if any(dist(each.position, value.to) <= value.within for each in named):
                return None
        if any(id(each) in self.moving for each in named):
            return None
        return self._why_still(named[0], member)

    def _off_map_by(self, place: tuple[float, float]) -> float:
        ends = self.scenario.grid.extent
        return dist(place, [min(max(x, 0), end) for x, end in zip(place, ends, strict=True)])

    def _can_break(self, member: Member) -> bool:
        model = self.scenario.model
        worst = 1 / model.reference_losses + model.flank_shock + model.panic
        return isinstance(member, Unit) and member.morale < worst

    def _why_still(self, other: Member, member: Member) -> str:
        chain, names = [member], [brief(member.name)]
        while not any(other is each for each in chain):
            chain.append(other)
            names.append(brief(other.name))
            if (awaited := self._awaited_by(other)) is None:
                return f"{names[-1]} never comes to an order to march"
            other = awaited
        circle = " waits for ".join([*names, brief(other.name)])
        return f"units wait in a circle: {circle}. Let one start by the clock"

    def _awaited_by(self, member: Member) -> Member | None:
        for _, condition in member.conditions():
            words = condition.approach.units if condition.approach else condition.moves
            for other in self.roll.members(words or [], condition.key, member):
                if id(other) not in self.moving:
                    return other
        return None


def dead_ends(scenario: Scenario) -> Slips:
    prospects = Prospects(scenario)
    for at, member in located(scenario):
        if member.arrives >= scenario.time.duration:
            yield (*at, "arrives"), "is past time.duration, so it takes no part."
        for location, orders in member.order_lists():
            for index, order in enumerate(orders):
                here, is_last = (*at, *location, index), index == len(orders) - 1
                if order.face == "enemy" and not is_last:
                    yield here, 'is "face: enemy", which never ends. Put it last.'
                elif order.wait and (why := prospects.obstacle(order.wait, member)):
                    if order.wait.key not in ("until", "time"):
                        yield here, f"waits for what can never be true: {why}."
                    elif not is_last:
                        yield here, "waits past time.duration, so no later order is carried out."
        for index, reaction in enumerate(member.reactions):
            if why := prospects.obstacle(reaction.when, member):
                yield (*at, "reactions", index, "when"), f"can never be true: {why}."
