"""The grid and its frame: metres east and north of its origin, on a transverse Mercator."""

import math
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from pickett.files.quantities import LATITUDE, LENGTH, LONGITUDE
from pickett.files.scalars import Number, Whole
from pickett.files.validate import Section

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

WGS84 = "EPSG:4326"
MAX_GRID_POINTS = 25_000_000


class Origin(Section):
    """A place in WGS84 degrees."""

    lat: Annotated[Number, Field(ge=-90, le=90), LATITUDE] = Field(
        description="This is the latitude, in degrees north."
    )
    lon: Annotated[Number, Field(ge=-180, le=180), LONGITUDE] = Field(
        description="This is the longitude, in degrees east."
    )


class Grid(Section):
    nx: Annotated[Whole, Field(ge=8, le=100_000)] = Field(
        description="The grid has this many points from west to east."
    )
    ny: Annotated[Whole, Field(ge=8, le=100_000)] = Field(
        description="The grid has this many points from south to north."
    )
    spacing: Annotated[Number, Field(ge=0.01, le=10_000), LENGTH] = Field(
        description="The points are this far apart."
    )
    origin: Origin | None = Field(
        default=None,
        description="The south-west corner is here, so that places can be given in degrees.",
    )

    @property
    def extent(self) -> tuple[float, float]:
        """The coordinates of the last grid point."""
        return (self.nx - 1) * self.spacing, (self.ny - 1) * self.spacing

    def holds(self, point: tuple[float, float]) -> bool:
        return all(0 <= value <= end for value, end in zip(point, self.extent, strict=True))

    def looks_like_degrees(self, point: tuple[float, float]) -> bool:
        """Whether a point in metres is, either way round, within a degree of the origin."""
        if self.origin is None or self.origin.lat == self.origin.lon == 0:
            return False
        origin = self.origin.lat, self.origin.lon
        return min(math.dist(point, origin), math.dist(point[::-1], origin)) < 1

    @model_validator(mode="after")
    def within_limit(self) -> Self:
        if self.nx * self.ny > MAX_GRID_POINTS:
            raise ValueError(
                f"has {self.nx * self.ny:,} points (nx × ny), and the limit is "
                f"{MAX_GRID_POINTS:,}. Use a wider spacing or a smaller map."
            )
        return self


def frame_crs(origin: Origin) -> "CRS":
    from pyproj import CRS

    return CRS(f"+proj=tmerc +lat_0={origin.lat!r} +lon_0={origin.lon!r} +datum=WGS84 +units=m")


@cache
def frame_transformer(origin: Origin, crs: str = WGS84) -> "Transformer":
    """From `crs`, east or longitude first, to the frame."""
    from pyproj import Transformer

    return Transformer.from_crs(crs, frame_crs(origin), always_xy=True)


def to_frame(origin: Origin, lon: Any, lat: Any) -> tuple[Any, Any]:
    """Frame metres of WGS84 degrees, given as numbers or arrays."""
    return frame_transformer(origin).transform(lon, lat)


def grid_axes(grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    return np.arange(grid.nx) * grid.spacing, np.arange(grid.ny) * grid.spacing


def describe_span(x: np.ndarray, y: np.ndarray) -> str:
    return f"x = {x.min():.7g} to {x.max():.7g}, y = {y.min():.7g} to {y.max():.7g}"


def looks_like_degrees(x: np.ndarray, y: np.ndarray) -> bool:
    """Places that differ, but by less than 1: as metres they would make no map."""
    return bool(0 < max(np.ptp(x), np.ptp(y)) < 1 and max(abs(x).max(), abs(y).max()) <= 180)
