"""The formula of each kind of measure.

A kind's keys `units`, `share_of`, `to_units`, `inside`, `to` and `at` are resolved for it, into the
`Subject` that its formula is given.
"""

from dataclasses import dataclass
from functools import lru_cache, singledispatch
from typing import Any

import numpy as np

from pickett.results.timelines import Timelines
from pickett.results.victory import least_gap
from pickett.scenario.measures import (
    MAX_MEASURES,
    Approach,
    ArrivalTime,
    BreakTime,
    Cause,
    Kind,
    Losses,
    LossTime,
    Men,
    MoveTime,
    Retreating,
)

CAUSES = {"close": "close_losses", "ranged": "ranged_losses", "captured": "captured"}


@lru_cache(MAX_MEASURES)
def _polygons(area: str) -> Any:
    import shapely

    shape = shapely.from_wkt(area)
    shapely.prepare(shape)
    return shape


@dataclass(frozen=True)
class Subject:
    """What a measure looks at. The timelines end at its `at`."""

    units: Timelines
    share_of: Timelines | None
    to_units: Timelines | None
    area: str | None
    to: tuple[float, float] | None

    def inside(self, record: int | slice = slice(None)) -> np.ndarray:
        import shapely

        x, y = (values[record] for values in self.units.places)
        return shapely.intersects_xy(_polygons(self.area), x, y)


def losses(timelines: Timelines, cause: Cause | None) -> np.ndarray:
    """The men lost by each recorded time."""
    lost = timelines[CAUSES[cause]] if cause else timelines["strength"][0] - timelines["strength"]
    return lost.sum(axis=1)


@singledispatch
def value_of(kind: Kind, subject: Subject) -> float | None:
    """Infinite for a time that never comes, and None for what has no meaning."""
    raise NotImplementedError(f"{type(kind).__name__} has no formula.")


@value_of.register
def _men(kind: Men, subject: Subject) -> float:
    men = subject.units["strength"][-1]
    if kind.steady:
        men = men * ~(subject.units.retreating | subject.units.in_state("absent"))[-1]
    return (men * subject.inside(-1) if kind.inside else men).sum()


@value_of.register
def _losses(kind: Losses, subject: Subject) -> float | None:
    whole = subject.units["strength"][0].sum() if kind.share else 1.0
    if subject.share_of:
        whole = losses(subject.share_of, kind.cause)[-1]
    return losses(subject.units, kind.cause)[-1] / whole if whole > 0 else None


@value_of.register
def _retreating(kind: Retreating, subject: Subject) -> float:
    if kind.count == "units":
        return subject.units.retreating[-1].mean()
    men = subject.units["strength"][-1]
    # As for victory, units with nobody left do not count as standing.
    return (men * subject.units.retreating[-1]).sum() / men.sum() if men.sum() >= 1 else 1.0


@value_of.register
def _approach(kind: Approach, subject: Subject) -> float | None:
    if subject.to_units:
        return least_gap(subject.units.places, subject.to_units.places)
    assert subject.to
    (x, y), (to_x, to_y) = subject.units.places, subject.to
    return np.fmin.reduce(np.hypot(x - to_x, y - to_y), axis=None, initial=np.inf)


@value_of.register
def _break_time(kind: BreakTime, subject: Subject) -> float:
    return subject.units.first_time(subject.units.retreating.mean(axis=1) > kind.share)


@value_of.register
def _loss_time(kind: LossTime, subject: Subject) -> float:
    return subject.units.first_time(losses(subject.units, kind.cause) >= kind.men)


@value_of.register
def _arrival_time(kind: ArrivalTime, subject: Subject) -> float:
    return subject.units.first_time(subject.inside().any(axis=1))


@value_of.register
def _move_time(kind: MoveTime, subject: Subject) -> float:
    x, y = subject.units["x_m"], subject.units["y_m"]
    return subject.units.first_time((np.hypot(x - x[0], y - y[0]) >= kind.distance).any(axis=1))
