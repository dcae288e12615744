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

Bearing = Annotated[Number, BEARING]


class Shape(Section):
    """Standard deviations of the formation, in metres."""

    front: Length = Field(
        description="This is the standard deviation along the line, which looks four times as long."
    )
    depth: Length = Field(description="This is the standard deviation across the line.")


class Nearing(Section):
    units: Named = Field(description="Any of these units may come near.")
    to: Point = Field(description="They must come near this place.")
    within: Length = Field(description="They must come within this distance of it.")


if TYPE_CHECKING:
    WithFor = OneOf
else:  # `for` is no name that a class can declare
    since = Field(default=None, description="This much time has passed since the order began.")
    WithFor = create_model("WithFor", __base__=OneOf, **{"for": (Seconds | None, since)})


class Condition(WithFor):
    """Exactly one thing that can come true."""

    enemy_within: Length | None = Field(
        default=None, description="An enemy's centroid is at least this near."
    )
    until: Seconds | None = Field(
        default=None, description="The clock has reached this time. It is the same as time."
    )
    time: Seconds | None = Field(default=None, description="The clock has reached this time.")
    losses: Share | None = Field(
        default=None, description="The unit has lost this share of its men."
    )
    ammunition: Seconds | None = Field(
        default=None, description="It has at most this many seconds of fire left."
    )
    moves: Named | None = Field(
        default=None, description="Any of these units has been 10 m from its first place."
    )
    breaks: Named | None = Field(
        default=None, description="Any of these units has been in retreat."
    )
    approach: Nearing | None = Field(
        default=None, description="A steady unit has come near a place."
    )
    any: list["Condition"] | None = Field(
        default=None, min_length=1, description="At least one of these conditions is true."
    )
    all: list["Condition"] | None = Field(
        default=None, min_length=1, description="Each of these conditions is true."
    )

    def parts(self, location: Location = ()) -> Iterator[tuple[Location, "Condition"]]:
        """The conditions within it, and then itself."""
        for index, part in enumerate(self.any or self.all or ()):
            yield from part.parts((*location, self.key, index))
        yield location, self


class Toward(Section):
    toward: Point = Field(description="It turns to face this place.")


class March(Section):
    to: MapPoint = Field(description="It marches straight to this place.")
    bearing: Bearing | None = Field(
        default=None,
        description="It turns to this bearing on the way. By default it does not turn.",
    )
    shape: Shape | None = Field(default=None, description="It takes this shape on the way.")
    speed: Speed | None = Field(
        default=None, description="It marches at this pace, in place of its march_speed."
    )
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

    wait: Condition | None = Field(
        default=None, description="It stands until this condition is true."
    )
    face: Annotated[
        Annotated[float, BEARING] | Literal["enemy"] | Toward | None, BeforeValidator(as_facing)
    ] = Field(
        default=None,
        description="It turns to a bearing, toward a place, or for ever to the nearest enemy.",
    )
    march: March | None = Field(default=None, description="It marches to a place.")
    attack: Named | None = Field(
        default=None,
        description='It closes on the nearest steady one of these units, or of the "enemy".',
    )


Orders = Annotated[list[Order], or_empty(list)]


class Reaction(Section):
    """The first time that `when` is true, its orders replace those that are left."""

    when: Condition = Field(
        description="The reaction acts the first time that this condition is true."
    )
    orders: Orders = Field(description="These orders replace those that are left.")
