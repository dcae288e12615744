"""The keys of a scenario, with their defaults and legal ranges."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import (
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from pickett.errors import InputError
from pickett.files.problems import Location, brief, suggest
from pickett.files.quantities import AREA_RATE, GUNS, LENGTH, MEN, SHARE
from pickett.files.scalars import Name, Number
from pickett.files.validate import Section, format_version, or_empty
from pickett.files.wording import amount, figures
from pickett.files.yaml_reader import MAX_ITEMS
from pickett.scenario.advice import advice_for, advised
from pickett.scenario.groups import Named
from pickett.scenario.measures import Measures
from pickett.scenario.model import Model, Solver
from pickett.scenario.orders import Bearing, Condition, Order, Orders, Reaction, Shape
from pickett.scenario.setting import (
    MAX_STEPS,
    Grid,
    Length,
    MapPoint,
    NonNegative,
    Origin,
    Point,
    Positive,
    Seconds,
    Side,
    Sides,
    Signed,
    Speed,
    Time,
    once_among,
)
from pickett.scenario.terrain import Kind, Terrain
from pickett.scenario.victory import Victory

__all__ = [
    "Grid",
    "Kind",
    "NonNegative",
    "Origin",
    "Point",
    "Positive",
    "Section",
    "Sides",
    "Terrain",
    "Time",
]

FORMAT = 1
BORDER_SHARE = 0.02
REFUGE_BEHIND = 1500.0
MAX_RECORDS = 20_000_000
MAX_COVERED_POINTS = 250_000_000


class Force(Section):
    """What a unit and a battery share."""

    def __repr__(self) -> str:
        given = self.model_dump(mode="json", exclude_defaults=True)
        keys = (
            f"{key}={len(value)}" if key in ("orders", "reactions") else f"{key}={value!r}"
            for key, value in given.items()
        )
        return f"<{type(self).__name__} {', '.join(keys)}>"

    __str__ = __repr__

    def conditions(self) -> Iterator[tuple[Location, Condition]]:
        """Every one in its orders and reactions, with those within it."""
        for location, order in self.every_order():
            if order.wait:
                yield from order.wait.parts((*location, "wait"))
        for index, reaction in enumerate(self.reactions):
            yield from reaction.when.parts(("reactions", index, "when"))

    def order_lists(self) -> Iterator[tuple[Location, list[Order]]]:
        yield ("orders",), self.orders
        for index, reaction in enumerate(self.reactions):
            yield ("reactions", index, "orders"), reaction.orders

    def every_order(self) -> Iterator[tuple[Location, Order]]:
        for location, orders in self.order_lists():
            yield from (((*location, index), order) for index, order in enumerate(orders))

    if TYPE_CHECKING:  # each declares them itself, so that a saved file begins with the name
        orders: list[Order]
        reactions: list[Reaction]


Reactions = Annotated[
    list[Reaction],
    Field(description="Each reaction gives it new orders once a condition is true."),
    or_empty(list),
]
Arrival = Annotated[Seconds, Field(description="Until this time it is not on the field.")]
Ammunition = Annotated[
    Seconds | None, Field(description="It can fire for this long. By default there is no limit.")
]
HoldFire = Annotated[Length | None, Field(description="It fires only at a target so near.")]
FireRate = Annotated[
    NonNegative | None, Field(description="It fires at this rate, in place of the model's.")
]
FireRange = Annotated[
    Length | None, Field(description="Its fire has this range, in place of the model's.")
]
Target = Annotated[
    Named | None, Field(description="It fires at these enemies in preference to nearer ones.")
]


class Unit(Force):
    name: Annotated[Name, once_among("units")] = Field(
        description="No other unit may have this name."
    )
    side: Side = Field(description="It fights for this one of the two sides.")
    strength: Annotated[Number, Field(gt=0, le=1e9), MEN] = Field(
        description="It has this many men at the start."
    )
    morale: Annotated[Signed, SHARE] = Field(
        description="This is its morale before any losses, usually near 1. It retreats below 0."
    )
    position: MapPoint = Field(description="Its centre starts at this place.")
    bearing: Bearing = Field(
        description="It starts facing this way, in compass degrees: 0 is north, and 90 is east."
    )
    shape: Shape = Field(description="It starts in a formation of this size.")
    march_speed: Speed = Field(
        default=0.6, description="It is ordered to march at this pace, in metres a second."
    )
    close_combat: Annotated[NonNegative, AREA_RATE] | None = Field(
        default=None,
        description="It inflicts losses hand to hand at this rate, in place of the model's.",
    )
    orders: Orders = Field(
        default=[], description="It carries out these orders in turn, and then stands."
    )
    reactions: Reactions = Field(default=[])
    arrives: Arrival = 0.0
    retreat_to: MapPoint | None = advised(
        None,
        f"{REFUGE_BEHIND:g} m behind its first place",
        "It makes for this place when it is broken. By default that is its first place.",
    )
    pursuit: Annotated[NonNegative, LENGTH] | None = advised(
        None,
        0.0,
        "It follows a broken enemy this far. By default that is 0, or no limit for an attacker.",
    )
    ammunition: Ammunition = None
    hold_fire: HoldFire = None
    fire_rate: FireRate = None
    fire_range: FireRange = None
    target: Target = None

    def refuge(self, grid: Grid) -> tuple[float, float]:
        """Straight back from its first place, as far as the map has room for its men."""
        angle, margin = math.radians(self.bearing), 2 * min(self.shape.front, self.shape.depth)
        back, distance = (-math.sin(angle), -math.cos(angle)), REFUGE_BEHIND
        for start, way, end in zip(self.position, back, grid.extent, strict=True):
            if abs(way) > 1e-9:
                room = (end - start if way > 0 else start) - BORDER_SHARE * end - margin
                distance = min(distance, max(room, 0.0) / abs(way))
        x, y = (round(a + distance * b, 3) for a, b in zip(self.position, back, strict=True))
        return min(max(x, 0.0), grid.extent[0]), min(max(y, 0.0), grid.extent[1])

    def covered_points(self, grid: Grid, windows: bool) -> float:
        """About how many points its fields need, turned any way: four deviations to each side."""
        marches = (order.march for _, order in self.every_order() if order.march)
        shapes = [self.shape, *(march.shape for march in marches if march.shape)]
        side = 8 * max(max(shape.front, shape.depth) for shape in shapes) / grid.spacing
        return min(side, grid.nx) * min(side, grid.ny) if windows else grid.nx * grid.ny


class Battery(Force):
    name: Annotated[Name, once_among("batteries")] = Field(
        description="No other battery may have this name."
    )
    side: Side = Field(description="It fights for this one of the two sides.")
    guns: Annotated[Number, Field(ge=0, le=1e9), GUNS] = Field(description="It has this many guns.")
    position: MapPoint = Field(description="It starts at this place.")
    bearing: Bearing = Field(
        description="It starts facing this way, in compass degrees: 0 is north, and 90 is east."
    )
    march_speed: Speed = Field(
        default=0.6, description="It moves at this pace, in metres a second."
    )
    ammunition: Ammunition = None
    orders: Orders = Field(
        default=[],
        description="It carries out these orders in turn. It cannot attack, or take a shape.",
    )
    reactions: Reactions = Field(default=[])
    arrives: Arrival = 0.0
    hold_fire: HoldFire = None
    fire_rate: FireRate = None
    fire_range: FireRange = None
    target: Target = None

    @field_validator("orders", "reactions")
    @classmethod
    def suit_guns(cls, given: list[Any]) -> list[Any]:
        orders = [order for each in given for order in getattr(each, "orders", [each])]
        if any(order.march and order.march.shape for order in orders):
            raise ValueError("give a march a shape, which a battery does not have. Remove it.")
        if any(order.attack is not None for order in orders):
            raise ValueError("have an attack, which a battery cannot make. Give it a target.")
        return given


class Scenario(Section):
    """A battle. Build one with `load_scenario`, which also checks its parts against each other."""

    format: Annotated[int, format_version(FORMAT)] = Field(
        default=FORMAT, description="The file is written in this version of the keys."
    )
    name: Name = Field(description="Results and reports call the battle by this name.")
    grid: Grid = Field(description="The map is a grid of points, on which the battle is solved.")
    time: Time = Field(
        description="These keys say how long the battle lasts, and how often it is recorded."
    )
    sides: Sides = Field(
        description="These keys name the two sides. One of them may have no units."
    )
    terrain: Terrain | None = Field(
        default=None,
        description="These keys give the heights and the kinds of ground. Without them it is flat.",
    )
    model: Annotated[Model, or_empty(dict)] = Field(
        default_factory=Model,
        validate_default=True,
        description="These keys are the rules and rates by which men walk, fire and break.",
    )
    solver: Annotated[Solver, or_empty(dict)] = Field(
        default_factory=Solver, description="These keys say how the equations are solved."
    )
    units: list[Unit] = Field(
        min_length=1,
        max_length=MAX_ITEMS,
        description="The infantry is a list of units, or the name of a table of them.",
    )
    batteries: Annotated[list[Battery], Field(max_length=MAX_ITEMS), or_empty(list)] = Field(
        default=[],
        description="The artillery is a list of batteries, or the name of a table of them.",
    )
    measures: Measures = Field(
        default={},
        description="Each measure is a question to ask of the battle, under a name of your own.",
    )
    victory: Annotated[Victory, or_empty(dict)] = Field(
        default_factory=Victory, description="These keys say who has won."
    )

    @model_validator(mode="after")
    def take_advice(self) -> Self:
        """Advised values still count as left out, so that they follow a change of `rules`."""
        if self.model.rules == "extended":
            vars(self.model).update(advice_for(self.model))
            for unit in self.units:
                vars(unit).update(advice_for(unit, retreat_to=unit.refuge(self.grid)))
        return self

    def __repr__(self) -> str:
        width, height = map(figures, self.grid.extent)
        setting = f"{width} by {height} m for {amount(self.time.duration, 's')}"
        lines = [f"Scenario {brief(self.name)}: {setting}, rules: {self.model.rules}"]
        for role, side in self.sides:
            units = [unit for unit in self.units if unit.side == side]
            men = amount(sum(unit.strength for unit in units), "men")
            guns = amount(sum(each.guns for each in self.batteries if each.side == side), "guns")
            names = brief(", ".join(unit.name for unit in units), 70) or "no units"
            lines.append(f"{brief(side)} ({role}), {men} and {guns}: {names}")
        lines += [f"Measures: {brief(', '.join(self.measures))}"] * bool(self.measures)
        return "\n  ".join(lines)

    __str__ = __repr__

    def unit(self, name: str) -> Unit:
        """The unit of that name."""
        units = {unit.name: unit for unit in self.units}
        if name not in units:
            raise InputError(f'{self.name} has no unit "{brief(name)}". {suggest(name, units)}')
        return units[name]

    @field_validator("model")
    @classmethod
    def steps_within_limit(cls, model: Model, info: ValidationInfo) -> Model:
        """The solver divides a step in which men could cross a cell, so those steps count too."""
        if (grid := info.data.get("grid")) and (time := info.data.get("time")):
            crossings = model.max_speed / grid.spacing + 4 * model.diffusion / grid.spacing**2
            if (steps := crossings * time.duration) > MAX_STEPS:
                raise ValueError(
                    f"needs at least {steps:.3g} steps on this grid, and the limit is "
                    f"{MAX_STEPS:,}. Lower model.max_speed, model.diffusion or time.duration."
                )
        return model

    @field_validator("units")
    @classmethod
    def history_within_limit(cls, units: list[Unit], info: ValidationInfo) -> list[Unit]:
        if time := info.data.get("time"):
            rows = len(units) * time.duration / time.record_every
            if rows > MAX_RECORDS:
                raise ValueError(
                    f"would have {rows:.3g} rows of history, and the limit is {MAX_RECORDS:,}. "
                    "Raise time.record_every."
                )
        return units

    @field_validator("units")
    @classmethod
    def fields_within_limit(cls, units: list[Unit], info: ValidationInfo) -> list[Unit]:
        if (grid := info.data.get("grid")) and (solver := info.data.get("solver")):
            cells = sum(unit.covered_points(grid, solver.windows) for unit in units)
            if cells > MAX_COVERED_POINTS:
                raise ValueError(
                    f"cover {cells:.3g} grid points between them, and the limit is "
                    f"{MAX_COVERED_POINTS:,}. Use a wider grid.spacing, with solver.windows on."
                )
        return units
