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
REFUGE_BEHIND = 500.0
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
    list[Reaction], Field(description="Orders that depend on the battle."), or_empty(list)
]
Arrival = Annotated[Seconds, Field(description="Until then it is not on the field.")]
Ammunition = Annotated[Seconds | None, Field(description="Seconds of fire. By default unlimited.")]
HoldFire = Annotated[Length | None, Field(description="It fires only at a target so near.")]
FireRate = Annotated[NonNegative | None, Field(description="In place of the model's rate of fire.")]
FireRange = Annotated[Length | None, Field(description="In place of the model's range.")]
Target = Annotated[
    Named | None, Field(description="Whom it fires at in preference to nearer ones.")
]


class Unit(Force):
    name: Annotated[Name, once_among("units")]
    side: Side
    strength: Annotated[Number, Field(gt=0, le=1e9, description="Men at the start."), MEN]
    morale: Annotated[Signed, SHARE] = Field(
        description="Morale before losses. The unit retreats below 0."
    )
    position: MapPoint
    bearing: Bearing
    shape: Shape
    march_speed: Speed = 0.6
    close_combat: Annotated[NonNegative, AREA_RATE] | None = Field(
        default=None, description="Replaces the model's, in m²/s."
    )
    orders: Orders = Field(default=[])
    reactions: Reactions = Field(default=[])
    arrives: Arrival = 0.0
    retreat_to: MapPoint | None = advised(
        None,
        f"{REFUGE_BEHIND:g} m behind that",
        "Where it makes for when broken. By default its first place.",
    )
    pursuit: Annotated[NonNegative, LENGTH] | None = advised(
        None,
        0.0,
        "How far it follows a broken enemy. By default an attacker has no limit, and a defender 0.",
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
    name: Annotated[Name, once_among("batteries")]
    side: Side
    guns: Annotated[Number, Field(ge=0, le=1e9), GUNS]
    position: MapPoint
    bearing: Bearing
    march_speed: Speed = 0.6
    ammunition: Ammunition = None
    orders: Orders = Field(default=[])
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

    format: Annotated[int, format_version(FORMAT)] = FORMAT
    name: Name
    grid: Grid
    time: Time
    sides: Sides
    terrain: Terrain | None = None
    model: Annotated[Model, or_empty(dict)] = Field(default_factory=Model, validate_default=True)
    solver: Annotated[Solver, or_empty(dict)] = Field(default_factory=Solver)
    units: list[Unit] = Field(min_length=1, max_length=MAX_ITEMS)
    batteries: Annotated[list[Battery], Field(max_length=MAX_ITEMS), or_empty(list)] = Field(
        default=[]
    )
    measures: Measures = Field(default={}, description="Questions to ask of the battle.")
    victory: Annotated[Victory, or_empty(dict)] = Field(default_factory=Victory)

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
