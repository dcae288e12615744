"""The user's own names on a map: those of features, and of the areas that measures look at."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from pickett.plots.ground import Backdrop
from pickett.plots.labels import Label
from pickett.terrain.features import Feature

MOST_PLACES = 14  # more would crowd out the units
SAME_PLACE = 150  # metres
PLACE_COLOUR, AREA_COLOUR = "#4a4238", "#8a1f8f"
AREA_PEN: dict[str, Any] = {"color": AREA_COLOUR, "linewidth": 0.8, "linestyle": (0, (4, 1.5))}


def middle(shape: shapely.Geometry) -> tuple[float, float]:
    is_line = shapely.get_dimensions(shape) == 1
    point = shape.interpolate(0.5, normalized=True) if is_line else shape.point_on_surface()
    return point.x, point.y


def features_within(backdrop: Backdrop, view: Sequence[float]) -> list[Feature]:
    """What is seen of each, those with the shortest names first."""
    frame = shapely.box(*view)
    shown = (
        replace(f, name=f.name or "", geometry=shapely.make_valid(f.geometry) & frame)
        for f in backdrop.features
    )
    return sorted(
        (f for f in shown if not f.geometry.is_empty),
        key=lambda f: (len(f.name), -f.geometry.length),
    )


def distinct_places(features: Sequence[Feature]) -> list[Feature]:
    chosen: list[Feature] = []
    for feature in features:
        if feature.name.strip() and not any(same_place(feature, other) for other in chosen):
            chosen.append(feature)
    return chosen


def same_place(one: Feature, other: Feature) -> bool:
    """A farm's house and barn, or a road and its fences, need only one name between them."""
    return (
        one.name.split()[0] == other.name.split()[0]
        and (one.kind == other.kind or one.name.startswith(other.name))
        and one.geometry.distance(other.geometry) < SAME_PLACE
    )


def place_names(backdrop: Backdrop, view: Sequence[float]) -> list[Label]:
    """Of the measures' areas, and of the largest named features in view."""
    labels = []
    for name, area in backdrop.areas.items():
        if not (seen := area.boundary & shapely.box(*view)).is_empty:
            x, y = min(shapely.get_coordinates(seen).tolist(), key=sum)  # men stand in its middle
            labels.append(Label(name, (x, y), AREA_COLOUR, italic=True))
    named = replace(backdrop, features=[f for f in backdrop.features if f.name])
    largest = sorted(features_within(named, view), key=lambda f: -f.geometry.length)
    kept = sorted(largest[: 10 * MOST_PLACES], key=lambda f: len(f.name))
    places = sorted(distinct_places(kept), key=lambda f: -f.geometry.length)[:MOST_PLACES]
    return labels + [Label(f.name, middle(f.geometry), PLACE_COLOUR, italic=True) for f in places]


def draw_areas(axes: Axes, backdrop: Backdrop) -> list[Artist]:
    """Outline what the measures look at, and return the legend's entries."""
    if not backdrop.areas:
        return []
    rings = shapely.get_parts(shapely.boundary(shapely.get_parts(list(backdrop.areas.values()))))
    outlines = [shapely.get_coordinates(ring) for ring in rings]
    axes.add_collection(LineCollection(outlines, zorder=3, gid="areas", **AREA_PEN), autolim=False)
    return [Line2D([], [], label="A measure’s area", **AREA_PEN)]
