"""The kinds of measure: the keys of each, and its formula.

A new kind is a subclass of `Kind` and a key of `Measure`. Its keys `units`, `share_of`, `to_units`,
`inside`, `to` and `at` are resolved for it, into the `Subject` that its formula is given.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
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
from pickett.results.course import Course
from pickett.results.outcomes import OUTCOMES_SCHEMA
from pickett.results.victory import OUTCOMES
from pickett.scenario.setting import Amount, Length, Origin, Point, Positive, Seconds

MAX_MEASURES = 200
MAX_CORNERS = 10_000
DIMENSIONS = {"men": MEN, "m": LENGTH, "s": TIME, "share": SHARE}


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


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


Units = Annotated[
    list[Name],
    Field(min_length=1, description="A name, a pattern, a side, a role or a list of them."),
    BeforeValidator(as_list, json_schema_input_type=list[str] | str),
]
Place = Annotated[tuple[float, float] | Origin, BeforeValidator(as_place)]
Area = Annotated[
    str | list[tuple[float, float] | Origin],
    Field(description="A polygon's corners, or a file of polygons."),
    BeforeValidator(as_area),
]
Moment = Annotated[Seconds, Field(description="Seconds from the start. By default the end.")]
Share = Annotated[Number, Field(ge=0, lt=1), SHARE]
Cause = Literal["close", "ranged"]


@lru_cache(MAX_MEASURES)
def _polygons(area: str) -> Any:
    import shapely

    shape = shapely.from_wkt(area)
    shapely.prepare(shape)
    return shape


@dataclass(frozen=True)
class Subject:
    """What a measure looks at. The courses end at its `at`."""

    units: Course
    share_of: Course | None
    to_units: Course | None
    area: str | None
    to: tuple[float, float] | None

    def inside(self, record: int | slice = slice(None)) -> np.ndarray:
        import shapely

        x, y = self.units["x_m"][record], self.units["y_m"][record]
        return shapely.intersects_xy(_polygons(self.area), x, y)


def losses(course: Course, cause: Cause | None) -> np.ndarray:
    """The men lost by each recorded time."""
    lost = course[f"{cause}_losses"] if cause else course["strength"][0] - course["strength"]
    return lost.sum(axis=1)


class Kind(Section):
    units: Units

    unit: ClassVar[str]  # of its value: men, m, s or share

    @property
    def measured_in(self) -> str:
        return self.unit

    def value(self, subject: Subject) -> float | None:
        """Infinite for a time that never comes, and None for what has no meaning."""
        raise NotImplementedError


class Men(Kind):
    """The men left."""

    unit = "men"
    steady: Switch = Field(default=False, description="Leave out units that are retreating.")
    inside: Area | None = None
    at: Moment | None = None

    def value(self, subject: Subject) -> float:
        men = subject.units["strength"][-1]
        if self.steady:
            men = men * ~subject.units.retreating[-1]
        return (men * subject.inside(-1) if self.inside else men).sum()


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

    def value(self, subject: Subject) -> float | None:
        whole = subject.units["strength"][0].sum() if self.share else 1.0
        if subject.share_of:
            whole = losses(subject.share_of, self.cause)[-1]
        return losses(subject.units, self.cause)[-1] / whole if whole > 0 else None


class Retreating(Kind):
    """The share of their survivors that is in retreat."""

    unit = "share"
    at: Moment | None = None
    count: Literal["men", "units"] = Field(default="men", description="What it is a share of.")

    def value(self, subject: Subject) -> float:
        if self.count == "units":
            return subject.units.retreating[-1].mean()
        men = subject.units["strength"][-1]
        # As for victory, units with nobody left do not count as standing.
        return (men * subject.units.retreating[-1]).sum() / men.sum() if men.sum() >= 1 else 1.0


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

    def value(self, subject: Subject) -> float | None:
        ours = subject.units["x_m"] + 1j * subject.units["y_m"]
        if subject.to:
            return np.hypot(ours.real - subject.to[0], ours.imag - subject.to[1]).min()
        assert subject.to_units
        theirs = subject.to_units["x_m"] + 1j * subject.to_units["y_m"]
        return min((abs(ours - other[:, None]).min() for other in theirs.T), default=None)


class BreakTime(Kind):
    """When the first of them retreats."""

    unit = "s"
    share: Share = Field(default=0.0, description="Wait until over this share of the units do.")

    def value(self, subject: Subject) -> float:
        return subject.units.first_time(subject.units.retreating.mean(axis=1) > self.share)


class LossTime(Kind):
    """When their losses first reach so many men."""

    unit = "s"
    men: Annotated[Positive, MEN]
    cause: Cause | None = None

    def value(self, subject: Subject) -> float:
        return subject.units.first_time(losses(subject.units, self.cause) >= self.men)


class ArrivalTime(Kind):
    """When the first of their centroids is inside an area."""

    unit = "s"
    inside: Area

    def value(self, subject: Subject) -> float:
        return subject.units.first_time(subject.inside().any(axis=1))


class MoveTime(Kind):
    """When the first of their centroids is so far from where it began."""

    unit = "s"
    distance: Length

    def value(self, subject: Subject) -> float:
        x, y = subject.units["x_m"], subject.units["y_m"]
        return subject.units.first_time((np.hypot(x - x[0], y - y[0]) >= self.distance).any(axis=1))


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
    if name in (*OUTCOMES_SCHEMA.names, *OUTCOMES):
        raise ValueError("is the name of a result that every study has. Choose another.")
    if "/" in name:
        raise ValueError('has a "/", which parts a variant from a measure. Choose another name.')
    return name


Measures = Annotated[
    dict[Annotated[Name, AfterValidator(as_column)], Measure],
    Field(max_length=MAX_MEASURES),
    or_empty(dict),
]
