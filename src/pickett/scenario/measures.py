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
    Field(description="A polygon's corners, or a file of polygons."),
    BeforeValidator(as_area),
]
Moment = Annotated[Seconds, Field(description="Seconds from the start. By default the end.")]
Share = Annotated[Number, Field(ge=0, lt=1), SHARE]
Cause = Literal["close", "ranged", "captured"]


class Kind(Section):
    units: Units

    unit: ClassVar[str]  # of its value: men, m, s or share

    @property
    def measured_in(self) -> str:
        return self.unit


class Men(Kind):
    """The men left."""

    unit = "men"
    steady: Switch = Field(default=False, description="Leave out units that are retreating.")
    inside: Area | None = None
    at: Moment | None = None


class Losses(Kind):
    """The men lost."""

    unit = "men"
    at: Moment | None = None
    cause: Cause | None = None
    share: Switch = Field(default=False, description="As a share of their strength at the start.")
    share_of: Units | None = Field(default=None, description="As a share of these units' losses.")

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
    at: Moment | None = None
    count: Literal["men", "units"] = Field(default="men", description="What it is a share of.")


class Approach(Kind):
    """The least distance of any of their centroids from a place, or from other units'."""

    unit = "m"
    to: Place | None = None
    to_units: Units | None = None
    at: Moment | None = None

    @model_validator(mode="after")
    def one_aim(self) -> Self:
        if (self.to is None) == (self.to_units is None):
            raise ValueError("needs either to, with a place, or to_units.")
        return self


class BreakTime(Kind):
    """When the first of them retreats."""

    unit = "s"
    share: Share = Field(default=0.0, description="Wait until over this share of the units do.")


class LossTime(Kind):
    """When their losses first reach so many men."""

    unit = "s"
    men: Annotated[Positive, MEN]
    cause: Cause | None = None


class ArrivalTime(Kind):
    """When the first of their centroids is inside an area."""

    unit = "s"
    inside: Area


class MoveTime(Kind):
    """When the first of their centroids is so far from where it began."""

    unit = "s"
    distance: Length


class Measure(Section):
    """Exactly one kind. With at_least or at_most it is true or false."""

    men: Men | None = None
    losses: Losses | None = None
    retreating: Retreating | None = None
    approach: Approach | None = None
    break_time: BreakTime | None = None
    loss_time: LossTime | None = None
    arrival_time: ArrivalTime | None = None
    move_time: MoveTime | None = None

    at_least: Amount | None = None
    at_most: Amount | None = None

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
