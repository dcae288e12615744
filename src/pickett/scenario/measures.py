"""The keys of each kind of measure.

A new kind is a subclass of `Kind`, a key of `Measure`, and a formula in `results/measure_kinds.py`.
"""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    TypeAdapter,
    ValidationInfo,
    field_validator,
    model_validator,
)

from pickett.files.problems import shown
from pickett.files.quantities import LENGTH, MEN, SHARE, TIME
from pickett.files.scalars import Name, Number, Switch
from pickett.files.validate import Section, or_empty
from pickett.scenario.groups import Units
from pickett.scenario.setting import Amount, Length, Origin, Point, Positive, Seconds

MAX_MEASURES = 200
MAX_CORNERS = 10_000
DIMENSIONS = {"men": MEN, "m": LENGTH, "s": TIME, "share": SHARE}


def as_place(value: Any) -> Any:
    """The form is chosen here, since a union would report one mistake twice."""
    if isinstance(value, dict | Origin):
        return Origin.model_validate(value)
    return TypeAdapter(Point).validate_python(value)


def as_area(value: Any) -> Any:
    if isinstance(value, str) and value.strip():
        return value
    if not isinstance(value, list | tuple) or not 3 <= len(value) <= MAX_CORNERS:
        raise ValueError(
            f"must be a file's name or from 3 to {MAX_CORNERS:,} corners, as in "
            f"[[0, 0], [100, 0], [0, 100]], not {shown(value)}."
        )
    return TypeAdapter(list[Place]).validate_python(value)


Place = Annotated[tuple[float, float] | Origin, BeforeValidator(as_place)]
Area = Annotated[
    str | list[tuple[float, float] | Origin],
    BeforeValidator(as_area),
]
Share = Annotated[Number, Field(ge=0, lt=1), SHARE]
Cause = Literal["close", "ranged", "captured"]


class Kind(Section):
    units: Units = Field(
        description="It is about these units: a name, a pattern, a side, a role or a list of them."
    )

    unit: ClassVar[str]  # of its value: men, m, s or share

    @property
    def measured_in(self) -> str:
        return self.unit


class Men(Kind):
    """The men left."""

    unit = "men"
    steady: Switch = Field(
        default=False, description="If this is true, units that are retreating are left out."
    )
    inside: Area | None = Field(
        default=None,
        description="Only units in this area count. It is a polygon's corners, or a file of "
        "polygons.",
    )
    at: Seconds | None = Field(
        default=None, description="They are counted at this time. By default it is the end."
    )


class Losses(Kind):
    """The men lost."""

    unit = "men"
    at: Seconds | None = Field(
        default=None, description="The losses are those up to this time. By default it is the end."
    )
    cause: Cause | None = Field(default=None, description="Only losses of this cause count.")
    share: Switch = Field(
        default=False,
        description="If this is true, the losses are a share of their strength at the start.",
    )
    share_of: Units | None = Field(
        default=None, description="The losses are a share of those of these units."
    )

    @model_validator(mode="after")
    def one_share(self) -> Self:
        if self.share and self.share_of:
            raise ValueError("has both share and share_of. Keep one.")
        return self

    @property
    def measured_in(self) -> str:
        return "share" if self.share or self.share_of else self.unit


class Retreating(Kind):
    """The share of their survivors that is in retreat."""

    unit = "share"
    at: Seconds | None = Field(
        default=None, description="They are counted at this time. By default it is the end."
    )
    count: Literal["men", "units"] = Field(
        default="men", description="This says whether it is a share of the men or of the units."
    )


class Approach(Kind):
    """The least distance of any of their centroids from a place, or from other units'."""

    unit = "m"
    to: Place | None = Field(default=None, description="The distance is to this place.")
    to_units: Units | None = Field(
        default=None, description="The distance is to the nearest of these units."
    )
    at: Seconds | None = Field(
        default=None,
        description="The distance is the least up to this time. By default it is the end.",
    )

    @model_validator(mode="after")
    def one_aim(self) -> Self:
        if (self.to is None) == (self.to_units is None):
            raise ValueError("needs either to, with a place, or to_units.")
        return self


class BreakTime(Kind):
    """When the first of them retreats."""

    unit = "s"
    share: Share = Field(
        default=0.0, description="More than this share of the units must be in retreat."
    )


class LossTime(Kind):
    """When their losses first reach so many men."""

    unit = "s"
    men: Annotated[Positive, MEN] = Field(description="They must have lost this many men.")
    cause: Cause | None = Field(default=None, description="Only losses of this cause count.")


class ArrivalTime(Kind):
    """When the first of their centroids is inside an area."""

    unit = "s"
    inside: Area = Field(
        description="They must reach this area. It is a polygon's corners, or a file of polygons."
    )


class MoveTime(Kind):
    """When the first of their centroids is so far from where it began."""

    unit = "s"
    distance: Length = Field(description="One of them must be this far from where it began.")


class Measure(Section):
    """Exactly one kind. With at_least or at_most it is true or false."""

    men: Men | None = Field(default=None, description="It counts the men that are left.")
    losses: Losses | None = Field(default=None, description="It counts the men that are lost.")
    retreating: Retreating | None = Field(
        default=None, description="It gives the share of the survivors that is in retreat."
    )
    approach: Approach | None = Field(
        default=None, description="It gives the least distance from a place, or from other units."
    )
    break_time: BreakTime | None = Field(
        default=None, description="It gives the time at which the first of the units retreats."
    )
    loss_time: LossTime | None = Field(
        default=None, description="It gives the time at which their losses reach a number."
    )
    arrival_time: ArrivalTime | None = Field(
        default=None,
        description="It gives the time at which the first of the units is inside an area.",
    )
    move_time: MoveTime | None = Field(
        default=None,
        description="It gives the time at which the first of the units has moved a distance.",
    )

    at_least: Amount | None = Field(
        default=None,
        description="The measure is true if its value is at least this, and otherwise false.",
    )
    at_most: Amount | None = Field(
        default=None,
        description="The measure is true if its value is at most this, and otherwise false.",
    )

    @field_validator("at_least", "at_most", mode="before")
    @classmethod
    def in_its_unit(cls, limit: Any, info: ValidationInfo) -> Any:
        kind = next((kind for kind in info.data.values() if isinstance(kind, Kind)), None)
        return DIMENSIONS[kind.measured_in].convert(limit) if kind else limit

    @model_validator(mode="after")
    def one_kind(self) -> Self:
        given = [key for key, value in self if isinstance(value, Kind)]
        if len(given) != 1:
            kinds = ", ".join(key for key in type(self).model_fields if not key.startswith("at_"))
            has = " and ".join(given) or "none"
            raise ValueError(f"needs exactly one of {kinds}, and has {has}.")
        if self.at_least is not None and self.at_most is not None and self.at_least > self.at_most:
            raise ValueError("can never be true, since at_least is more than at_most.")
        return self

    @property
    def key(self) -> str:
        return next(key for key, value in self if isinstance(value, Kind))

    @property
    def kind(self) -> Kind:
        return getattr(self, self.key)

    @property
    def is_switch(self) -> bool:
        """Whether it is true or false."""
        return self.at_least is not None or self.at_most is not None


def as_column(name: str) -> str:
    if "/" in name:
        raise ValueError('has a "/", which parts a variant from a measure. Choose another name.')
    return name


Measures = Annotated[
    dict[Annotated[Name, AfterValidator(as_column)], Measure],
    Field(max_length=MAX_MEASURES),
    or_empty(dict),
]
