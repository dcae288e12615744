"""The units that a scenario's orders, conditions and targets name."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from pickett.files.problems import Location, brief, suggest
from pickett.scenario.groups import Choices, members_by_name, named_by
from pickett.scenario.orders import ENEMY
from pickett.scenario.schema import Battery, Scenario, Unit

Member = Unit | Battery
OF_BATTERIES_TOO = ("moves", "target")
OF_ENEMIES = ("attack", "target")


class Reference(NamedTuple):
    member: Member
    location: Location  # within the member
    words: list[str]


def references(member: Member) -> Iterator[Reference]:
    if member.target is not None:
        yield Reference(member, ("target",), member.target)
    for location, order in member.every_order():
        if order.attack is not None:
            yield Reference(member, (*location, "attack"), order.attack)
    for location, condition in member.conditions():
        if condition.approach:
            yield Reference(member, (*location, "approach", "units"), condition.approach.units)
        elif condition.moves is not None or condition.breaks is not None:
            yield Reference(member, (*location, condition.key), condition.value)


def located(scenario: Scenario) -> Iterator[tuple[Location, Member]]:
    for key in ("units", "batteries"):
        yield from (((key, index), each) for index, each in enumerate(getattr(scenario, key)))


class Roll:
    """Finds whom a word names. Where batteries may be meant, units still come first."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario

    @cached_property
    def _arms(self) -> list[tuple[Sequence[Member], Choices]]:
        data = {"sides": self.scenario.sides.model_dump()}
        return [
            (arm, members_by_name(data, [{"name": each.name, "side": each.side} for each in arm]))
            for arm in (self.scenario.units, self.scenario.batteries)
        ]

    def named(self, word: str, key: str | int, speaker: Member) -> list[Member]:
        for arm, choices in self._arms[: 1 + (key in OF_BATTERIES_TOO)]:
            if found := named_by(word, choices):
                return [arm[int(index)] for index in found]
        if word.lower() == ENEMY:
            return [unit for unit in self.scenario.units if unit.side != speaker.side]
        return []

    def members(self, words: list[str], key: str | int, speaker: Member) -> list[Member]:
        return [each for word in words for each in self.named(word, key, speaker)]

    def fault_in(self, reference: Reference) -> str | None:
        member, key = reference.member, reference.location[-1]
        for word in reference.words:
            if not (found := self.named(word, key, member)) and word.lower() != ENEMY:
                known = [name for name in self._arms[0][1] if not name.startswith("side:")]
                return f'has "{brief(word)}", which matches no unit. {suggest(word, known)}'
            if key in OF_ENEMIES and found and all(each.side == member.side for each in found):
                return f'has "{brief(word)}", which is on its own side. Name an enemy.'
        return None


def faulty_references(scenario: Scenario) -> Iterator[tuple[Location, str]]:
    roll = Roll(scenario)
    for location, member in located(scenario):
        for reference in references(member):
            if fault := roll.fault_in(reference):
                yield (*location, *reference.location), fault
