"""The ground under a battle: shaded relief, the going, and the features by kind."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import MaxNLocator

from pickett.plots.looks import Look, looks_of
from pickett.results.measures import Resolved
from pickett.scenario.schema import Grid, Scenario
from pickett.terrain.features import Feature, read_features
from pickett.terrain.ground import build_ground

HEIGHT_TINTS = LinearSegmentedColormap.from_list("height", ["#fbfcf7", "#f0ead2", "#d6bf9a"])
GOING_TINTS = LinearSegmentedColormap.from_list(
    "going", ["#5d6699", "#8d9fbd", "#c2d3d4", "#ffffff"]
)
FLAT_TINT = "#f7f5ec"
CONTOUR_COLOUR = "#8c5a2b"


@dataclass(frozen=True)
class Backdrop:
    grid: Grid
    elevation: np.ndarray
    going: np.ndarray
    features: Sequence[Feature]
    areas: Mapping[str, shapely.Geometry] = field(default_factory=dict)  # by their measures' names

    @classmethod
    def of(cls, scenario: Scenario) -> "Backdrop":
        ground = build_ground(scenario, [])
        return cls(scenario.grid, ground.elevation, ground.going, read_features(scenario))

    def with_areas(self, measures: Resolved) -> "Backdrop":
        names = defaultdict(list)
        for name, each in measures.items():
            if each.area:
                names[each.area].append(name)
        return replace(self, areas={", ".join(names[it]): shapely.from_wkt(it) for it in names})

    @property
    def heights(self) -> ScalarMappable | None:
        """The tint of each height, or None on flat ground."""
        low, high = self.elevation.min(), self.elevation.max()
        return ScalarMappable(Normalize(low, high), HEIGHT_TINTS) if high - low > 1e-6 else None

    @property
    def image_extent(self) -> tuple[float, float, float, float]:
        """Each grid point is the middle of its pixel."""
        half, (east, north) = self.grid.spacing / 2, self.grid.extent
        return -half, east + half, -half, north + half


def draw_ground(axes: Axes, backdrop: Backdrop) -> list[Artist]:
    """Draw relief and features, and return the legend's entries."""
    axes.imshow(
        shaded_relief(backdrop),
        origin="lower",
        extent=backdrop.image_extent,
        interpolation="none",  # a PDF then holds the grid's own pixels, and stays small
    )
    return draw_features(axes, backdrop)


def draw_features(axes: Axes, backdrop: Backdrop) -> list[Artist]:
    by_kind = defaultdict(list)
    for feature in backdrop.features:
        by_kind[feature.kind].append(feature.geometry)
    map_area = shapely.box(0, 0, *backdrop.grid.extent)
    entries = []
    for kind, look in looks_of(by_kind).items():
        on_map = shapely.intersection(shapely.make_valid(by_kind[kind]), map_area)
        parts = shapely.get_parts(shapely.get_parts(on_map))
        entries += draw_kind(axes, parts[~shapely.is_empty(parts)], look)[:1]
    return entries


def shaded_relief(backdrop: Backdrop) -> np.ndarray:
    """Height tints lit from the north-west, as RGBA rows from south to north."""
    if (heights := backdrop.heights) is None:
        return np.array([[to_rgba(FLAT_TINT)]])
    rise_north, rise_east = np.gradient(backdrop.elevation)
    shadow = rise_north - rise_east
    # Scaled to the map's own slopes, so that low ridges show and mountains do not blacken.
    shadow = np.tanh(shadow / (2 * np.hypot(rise_north, rise_east).mean()))
    image = heights.to_rgba(backdrop.elevation)
    image[..., :3] *= 0.95 - 0.09 * shadow[..., None]
    return image.clip(0, 1)


def draw_kind(axes: Axes, parts: np.ndarray, look: Look) -> list[Artist]:
    """Draw one kind's areas, lines and points, and return a legend entry for each sort."""
    points, lines, areas = (parts[shapely.get_dimensions(parts) == n] for n in range(3))
    entries: list[Artist] = []
    if len(areas):
        rings = shapely.get_rings(shapely.orient_polygons(areas))
        outlines = (Outline(shapely.get_coordinates(ring), closed=True) for ring in rings)
        patch = PathPatch(
            Outline.make_compound_path(*outlines),
            facecolor=(look.colour, 0.18 if look.hatch else 0.42),
            edgecolor=look.colour,
            hatch=look.hatch,
            linewidth=0.25,
            label=look.label,
        )
        entries.append(axes.add_patch(patch))
    if len(lines):
        pen = {"color": look.colour, "linewidth": look.width, "linestyle": look.dashes}
        axes.add_collection(LineCollection([shapely.get_coordinates(li) for li in lines], **pen))
        entries.append(Line2D([], [], label=look.label, **pen))
    if len(points):
        x, y = shapely.get_coordinates(points).T
        entries += axes.plot(x, y, "D", color=look.colour, ms=1.8, mew=0, label=look.label)
    return entries


def draw_going(axes: Axes, backdrop: Backdrop) -> ScalarMappable:
    """Draw the overlay T that the solver sees."""
    return axes.imshow(
        backdrop.going,
        origin="lower",
        extent=backdrop.image_extent,
        interpolation="none",
        cmap=GOING_TINTS,
        vmin=0,
        vmax=max(1, backdrop.going.max()),
    )


def draw_height_contours(axes: Axes, backdrop: Backdrop) -> list[Artist]:
    if (heights := backdrop.heights) is None:
        return []
    x, y = (np.arange(n) * backdrop.grid.spacing for n in (backdrop.grid.nx, backdrop.grid.ny))
    levels = np.array(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(*heights.get_clim()))
    pen: dict[str, Any] = {"colors": CONTOUR_COLOUR, "linewidths": 0.3, "linestyles": "solid"}
    axes.contour(x, y, backdrop.elevation, levels, **pen)
    step = levels[1] - levels[0]
    return [Line2D([], [], color=CONTOUR_COLOUR, lw=0.3, label=f"Height, every {step:g} m")]
