"""The map, the clock and the sides: what the rest of a scenario is checked against."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from pickett.files.problems import shown, suggest
from pickett.files.quantities import LENGTH, SHARE, SPEED, TIME
from pickett.files.scalars import ANY_UNIT, Name, Number
from pickett.files.validate import Section
from pickett.scenario.frame import Grid, Origin, to_frame

MAX_STEPS = 10_000_000
LARGEST = 1e15  # products of a few such values still fit single precision
LOOKS_LIKE_DEGREES = "is taken as metres, but looks like degrees. Give it as lat and lon."

Positive = Annotated[Number, Field(gt=0, le=LARGEST)]
NonNegative = Annotated[Number, Field(ge=0, le=LARGEST)]
Signed = Annotated[Number, Field(ge=-LARGEST, le=LARGEST)]
# These also take a unit, as in "200 yd".
Length = Annotated[Positive, LENGTH]
Coordinate = Annotated[Signed, LENGTH]
Duration = Annotated[Positive, TIME]
Seconds = Annotated[NonNegative, TIME]
Share = Annotated[Number, Field(ge=0, le=1), SHARE]
Amount = Annotated[Signed, ANY_UNIT]  # whose unit is checked once its target is known
Speed = Annotated[Number, Field(gt=0, le=1000, description="Metres a second."), SPEED]


class Time(Section):
    step: Duration = Field(description="Orders, morale and targets are decided at this interval.")
    duration: Duration = Field(description="The battle lasts this long.")
    record_every: Duration = Field(
        default=10.0, description="The history has a row for each unit at this interval."
    )

    @model_validator(mode="after")
    def within_limit(self) -> Self:
        if self.duration > MAX_STEPS * self.step:
            raise ValueError(
                f"has {self.duration / self.step:.3g} steps (duration / step), and the limit is "
                f"{MAX_STEPS:,}. Use a longer step or a shorter duration."
            )
        return self


class Sides(Section):
    attacker: Name = Field(description="This side attacks, and its retreat decides who has won.")
    defender: Name = Field(description="This side defends.")

    @model_validator(mode="after")
    def differ(self) -> Self:
        if self.attacker == self.defender:
            raise ValueError(f"names {shown(self.attacker)} twice. Give each side its own name.")
        return self


@dataclass
class Setting:
    """The context of a scenario's validation. A part that is itself faulty is None."""

    grid: Grid | None
    sides: Sides | None
    names: dict[str, set[str]] = field(default_factory=dict)


def setting_of(info: ValidationInfo) -> Setting:
    return info.context if isinstance(info.context, Setting) else Setting(None, None)


def in_metres(value: Any, info: ValidationInfo) -> Any:
    if not isinstance(value, dict):
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise ValueError(f"must be [x, y] or {{lat: …, lon: …}}, not {shown(value)}.")
        return value
    place, grid = Origin.model_validate(value), setting_of(info).grid
    if grid is None and info.context:
        return 0, 0  # the grid's own errors are reported
    if grid is None or grid.origin is None:
        raise ValueError("is a latitude and longitude, so grid.origin must be given.")
    origin = grid.origin

    def project(lon: float, lat: float) -> tuple[float, float]:
        x, y = to_frame(origin, lon, lat)
        # To the millimetre, so that a case's hash does not hang on a library's last bits.
        return round(float(x), 3), round(float(y), 3)

    point = project(place.lon, place.lat)
    if not grid.holds(point) and abs(place.lon) <= 90 and grid.holds(project(place.lat, place.lon)):
        raise ValueError("has its latitude and longitude swapped. Exchange them.")
    return point


def on_the_map(point: tuple[float, float], info: ValidationInfo) -> tuple[float, float]:
    grid = setting_of(info).grid
    if grid and not grid.holds(point):
        if grid.looks_like_degrees(point):
            raise ValueError(LOOKS_LIKE_DEGREES)
        raise ValueError(
            f"is off the map, at [{point[0]:g}, {point[1]:g}] m. Keep x from 0 to "
            f"{grid.extent[0]:g} and y from 0 to {grid.extent[1]:g}, or enlarge the grid."
        )
    return point


def on_a_side(side: str, info: ValidationInfo) -> str:
    sides = setting_of(info).sides
    if sides and side not in (names := (sides.attacker, sides.defender)):
        raise ValueError(f"is {shown(side)}, which is not one of the sides. {suggest(side, names)}")
    return side


def once_among(group: str) -> AfterValidator:
    def check(name: str, info: ValidationInfo) -> str:
        taken = setting_of(info).names.setdefault(group, set())
        if name in taken:
            raise ValueError(f"is repeated. Give each of the {group} its own name.")
        taken.add(name)
        return name

    return AfterValidator(check)


Point = Annotated[
    tuple[Coordinate, Coordinate],
    BeforeValidator(in_metres, json_schema_input_type=tuple[Coordinate, Coordinate] | Origin),
]
MapPoint = Annotated[Point, AfterValidator(on_the_map)]
Side = Annotated[Name, AfterValidator(on_a_side)]
