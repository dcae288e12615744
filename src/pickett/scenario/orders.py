"""The keys of orders, of the conditions that they wait for, and of reactions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, create_model

from pickett.files.problems import Location, shown
from pickett.files.quantities import BEARING, LENGTH
from pickett.files.scalars import Number, parse_number
from pickett.files.validate import OneOf, Section, or_empty
from pickett.scenario.groups import Named
from pickett.scenario.setting import Length, MapPoint, NonNegative, Point, Seconds, Share, Speed

ENEMY = "enemy"

Bearing = Annotated[Number, Field(description="Compass degrees: 0 is north, 90 is east."), BEARING]


class Shape(Section):
    """Standard deviations of the formation, in metres."""

    front: Length = Field(description="Along the line.")
    depth: Length = Field(description="Along the bearing.")


class Nearing(Section):
    units: Named
    to: Point
    within: Length


if TYPE_CHECKING:
    WithFor = OneOf
else:  # `for` is no name that a class can declare
    since = Field(default=None, description="So long has passed since this order began.")
    WithFor = create_model("WithFor", __base__=OneOf, **{"for": (Seconds | None, since)})


class Condition(WithFor):
    """Exactly one thing that can come true."""

    enemy_within: Length | None = Field(default=None, description="An enemy's centroid is so near.")
    until: Seconds | None = Field(default=None, description="The same as time.")
    time: Seconds | None = Field(default=None, description="The clock has reached it.")
    losses: Share | None = Field(default=None, description="It has lost that share of its men.")
    ammunition: Seconds | None = Field(
        default=None, description="It has at most so many seconds of fire left."
    )
    moves: Named | None = Field(
        default=None, description="Any of them has been 10 m from its first place."
    )
    breaks: Named | None = Field(default=None, description="Any of them has been in retreat.")
    approach: Nearing | None = Field(
        default=None, description="A steady one of them has its centroid so near that place."
    )
    any: list["Condition"] | None = Field(default=None, min_length=1, description="One is true.")
    all: list["Condition"] | None = Field(default=None, min_length=1, description="Each is true.")

    def parts(self, location: Location = ()) -> Iterator[tuple[Location, "Condition"]]:
        """The conditions within it, and then itself."""
        for index, part in enumerate(self.any or self.all or ()):
            yield from part.parts((*location, self.key, index))
        yield location, self


class Toward(Section):
    toward: Point


class March(Section):
    to: MapPoint
    bearing: Bearing | None = Field(default=None, description="Taken up on the way.")
    shape: Shape | None = Field(default=None, description="Taken up on the way.")
    speed: Speed | None = Field(default=None, description="In place of march_speed.")
    halt_within: Annotated[NonNegative, LENGTH] | None = Field(
        default=None, description="It halts to fire while a steady enemy ahead is so near."
    )


def as_facing(value: Any, info: ValidationInfo) -> Any:
    """Choose the form here, since a union would report one mistake three times."""
    if isinstance(value, dict):
        return Toward.model_validate(value, context=info.context)
    if isinstance(value, str) and value.lower() == "enemy":
        return "enemy"
    number = BEARING.convert(value)
    number = parse_number(number) if isinstance(number, str) else number
    if isinstance(number, int | float) and not isinstance(number, bool) and abs(number) < 1e308:
        return float(number)
    if value is None or isinstance(value, Toward):
        return value
    raise ValueError(f'must be a bearing, "enemy" or {{toward: [x, y]}}, not {shown(value)}.')


class Order(OneOf):
    """Exactly one of wait, face, march and attack."""

    wait: Condition | None = Field(default=None, description="Stand until it is true.")
    face: Annotated[
        Annotated[float, BEARING] | Literal["enemy"] | Toward | None, BeforeValidator(as_facing)
    ] = Field(default=None, description="Turn to a bearing, to a point, or for ever to the enemy.")
    march: March | None = None
    attack: Named | None = Field(
        default=None, description='Close on the nearest steady one of them, or of the "enemy".'
    )


Orders = Annotated[list[Order], or_empty(list)]


class Reaction(Section):
    """The first time that `when` is true, its orders replace those that are left."""

    when: Condition
    orders: Orders
