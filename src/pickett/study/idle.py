"""Inputs that can have no effect on any case."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from pickett.files.problems import Location, brief, value_at
from pickett.scenario.paths import FORCES
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import Scenario
from pickett.study.distributions import Interval, changed
from pickett.study.targets import current_value, path_of

# Keys of the model that act only while one of some others is on.
NEEDS = {
    "surrender_range": ("surrender",),
    "safe_distance": ("recovery", "rally_morale", "flank_shock", "panic", "abandon_within"),
    "abandon_within": ("gun_losses",),
    "rally_morale": ("rally",),
    "edge_depth": ("line_of_sight",),
}
# Keys of the model that act only on those who have none of their own.
STAND_INS = {
    "infantry_fire": ("units", "fire_rate"),
    "infantry_range": ("units", "fire_range"),
    "close_combat": ("units", "close_combat"),
    "artillery_fire": ("batteries", "fire_rate"),
    "artillery_range": ("batteries", "fire_range"),
}
CLOCKS = ("arrives", "until", "time", "for", "ammunition")  # alike at any value past the end
VARIES = object()


class Lever(NamedTuple):
    """One input: a draw, a choice, a column, or a change that a variant makes."""

    subject: str  # begins a message, with the citation. The draws of one line share it.
    locations: tuple[Location, ...]
    operation: str = "set"
    amounts: Interval | None = None  # the least and the greatest, where it is drawn
    name: str = ""
    is_early: bool = False  # whether it acts before the draws, as a plan or a posterior does
    is_fixed: bool = False  # whether it is in the baseline already


def idle_levers(
    baselines: Mapping[str | None, Scenario], levers: Mapping[str | None, Sequence[Lever]]
) -> Iterator[str]:
    """A warning for each line with inputs that are idle in every baseline that has them."""
    reasons: dict[str, dict[str, str | None]] = {}
    for variant, own in levers.items():
        battle = Battle(baselines[variant], own)
        for lever in (lever for lever in own if lever.locations and lever.subject):
            found = reasons.setdefault(lever.subject, {})
            if found.get(lever.name, True):
                found[lever.name] = battle.why_idle(lever)
    for subject, found in reasons.items():
        if idle := {name: why for name, why in found.items() if why}:
            some = f" in {len(idle)} of its {len(found)} inputs" * (len(idle) < len(found))
            yield f"{subject} can have no effect{some}: {next(iter(idle.values()))}"


class Battle:
    """A baseline, and what varies about it."""

    def __init__(self, scenario: Scenario, levers: Iterable[Lever]) -> None:
        self.scenario, self.data = scenario, scenario_data(scenario)
        levers = [lever for lever in levers if not lever.is_fixed]
        self.varied = Counter(location for lever in levers for location in lever.locations)
        early = (lever for lever in levers if lever.is_early or lever.operation == "set")
        self.given = Counter(location for lever in early for location in lever.locations)

    def value(self, *location: str | int) -> Any:
        holders = (location[:length] for length in range(1, len(location) + 1))
        if ("model", "rules") in self.varied or any(it in self.varied for it in holders):
            return VARIES
        return value_at(self.data, location)

    def why_idle(self, lever: Lever) -> str | None:
        """The cause and the cure, if nothing that it changes can matter."""
        reasons = []
        for location in lever.locations:
            reasons.append(self._why_unmoved(lever, location) or self._why_unused(location))
            if not reasons[-1]:
                return None
        return reasons[0]

    def _why_unmoved(self, lever: Lever, location: Location) -> str | None:
        if lever.amounts is None:
            return None
        path, value = brief(path_of(self.data, location)), current_value(self.data, location)
        is_given = self.given[location] > (lever.is_early or lever.operation == "set")
        if lever.operation == "scale" and value == 0 and (lever.is_fixed or not is_given):
            return f"{path} is 0, and so is any multiple of it. Use add or set."
        if lever.is_fixed or self.varied[location] > 1:
            return None
        ends = [changed(value, lever.operation, amount) for amount in lever.amounts]
        if ends[0] == ends[1] == value:
            return f"it always leaves {path} as it is. Widen it."
        is_clock = location[-1] in CLOCKS and location[0] in FORCES
        if is_clock and not any(map(math.isnan, ends)) and self._is_past_the_end(min(ends)):
            return f"{path} is always past time.duration. Lower it, or lengthen the battle."
        return None

    def _is_past_the_end(self, time: Any) -> bool:
        end = self.value("time", "duration")
        return isinstance(time, float) and end is not VARIES and time >= end

    def _why_unused(self, location: Location) -> str | None:
        if location[0] == "model" and len(location) == 2:
            return self._of_model(str(location[1]))
        if location[:2] == ("terrain", "kinds") and len(location) > 2:
            return self._of_kind(str(location[2]), location[3:])
        return self._of_member(location) if location[0] in FORCES and len(location) > 2 else None

    def _of_model(self, key: str) -> str | None:
        if key in NEEDS and all(self.value("model", it) in (0, "none") for it in NEEDS[key]):
            others = " or ".join(f"model.{it}" for it in NEEDS[key])
            return f"model.{key} acts only with {others}, which is off. Set that, or remove this."
        is_flat = not self.scenario.terrain and all(it[0] != "terrain" for it in self.varied)
        if key in ("line_of_sight", "edge_depth") and is_flat:
            return "there is no terrain to block the view. Add one, or remove this."
        force, own = STAND_INS.get(key, ("batteries" if key == "gun_losses" else "", ""))
        if not force or (members := self.value(force)) is VARIES:
            return None
        if not members:
            return f"the scenario has no {force}. Add some, or remove this."
        if own and all(
            self.value(force, at, own) not in (None, VARIES) for at in range(len(members))
        ):
            return f"each of the {force} has its own {own}. Change {force}.*.{own} instead."
        return None

    def _of_kind(self, kind: str, keys: Location) -> str | None:
        if keys == ("height",) and self.value("model", "line_of_sight") == "none":
            return "a height acts only with model.line_of_sight. Set that, or remove this."
        is_fixed = not any(it[0] == "terrain" and it[1:2] != ("kinds",) for it in self.varied)
        if is_fixed and kind not in self._kinds_on_the_map:
            return f"the map has no {brief(kind)}. Add some to terrain.features, or remove this."
        return None

    @cached_property
    def _kinds_on_the_map(self) -> set[str]:
        from pickett.terrain.features import read_features

        return {feature.kind for feature in read_features(self.scenario)}

    def _of_member(self, location: Location) -> str | None:
        member, name = location[:2], brief(value_at(self.data, location[:2])["name"])
        is_idle_gun = member[0] == "batteries" and location[2] == "march_speed"
        if is_idle_gun and not (self.value(*member, "orders") or self.value(*member, "reactions")):
            return f"{name} has no orders to march. Give it some, or remove this."
        for at, step in enumerate(location[:-1]):
            for index in range(int(location[at + 1])) if step == "orders" else ():
                order = (*location[: at + 1], index)
                waits = (self.value(*order, "wait", key) for key in ("until", "time", "for"))
                if self.value(*order, "face") == "enemy" or any(map(self._is_past_the_end, waits)):
                    return f"{name} never gets past its order {index}. Change or remove that."
        return None
