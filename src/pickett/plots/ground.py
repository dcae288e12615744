"""The ground under a battle: shaded relief, the going, and the features by kind."""

import io
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import MaxNLocator

from pickett.plots.style import house_style
from pickett.scenario.schema import Grid, Scenario
from pickett.terrain.features import Feature, read_features
from pickett.terrain.ground import build_ground

HEIGHT_TINTS = LinearSegmentedColormap.from_list("height", ["#fbfcf7", "#f0ead2", "#d6bf9a"])
GOING_TINTS = LinearSegmentedColormap.from_list(
    "going", ["#5d6699", "#8d9fbd", "#c2d3d4", "#ffffff"]
)
FLAT_TINT = "#f7f5ec"
CONTOUR_COLOUR = "#8c5a2b"


class Look(NamedTuple):
    label: str
    colour: str
    width: float = 0.5
    dashes: Any = "solid"
    hatch: str | None = None


# In the order of drawing, and of the legend.
LOOKS = {
    "woods": Look("Woods", "#5f9160"),
    "orchard": Look("Orchard", "#8fb070", hatch="......"),
    "corn": Look("Corn", "#c2b23f", hatch="||||||"),
    "grain": Look("Grain", "#d9b65c", hatch="//////"),
    "road": Look("Road", "#c79a55", 1.8),
    "lane": Look("Lane", "#c79a55", 1.0),
    "fence_unknown": Look("Fence, type unknown", "#857c70", 0.45, (0, (1, 1.5))),
    "fence_worm": Look("Worm fence", "#857c70", 0.45, (0, (5, 1.5, 1, 1.5))),
    "fence_post_and_rail": Look("Post-and-rail fence", "#6b6257", 0.45),
    "stone_wall": Look("Stone wall", "#333333", 1.1),
    "building": Look("Building", "#333333"),
}
OTHER_LOOKS = [
    ("#3d9a9a", 1.0, "solid", "------"),
    ("#8d6ba8", 0.9, (0, (4, 1, 1, 1)), "xxxxx"),
    ("#7d7d35", 0.9, (0, (1, 1)), "\\\\\\\\\\"),
    ("#a8688a", 0.9, (0, (6, 2)), "+++++"),
]


@dataclass(frozen=True)
class Backdrop:
    grid: Grid
    elevation: np.ndarray
    going: np.ndarray
    features: Sequence[Feature]

    @classmethod
    def of(cls, scenario: Scenario) -> "Backdrop":
        ground = build_ground(scenario, [])
        return cls(scenario.grid, ground.elevation, ground.going, read_features(scenario))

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


def kind_name(kind: str) -> str:
    return LOOKS[kind].label if kind in LOOKS else kind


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
    others = zip(sorted(by_kind.keys() - LOOKS.keys()), cycle(OTHER_LOOKS))
    looks = {kind: Look(kind, *look) for kind, look in others} | LOOKS
    map_area = shapely.box(0, 0, *backdrop.grid.extent)
    entries = []
    for kind in (kind for kind in looks if kind in by_kind):
        on_map = shapely.intersection(shapely.make_valid(by_kind[kind]), map_area)
        parts = shapely.get_parts(shapely.get_parts(on_map))
        entries += draw_kind(axes, parts[~shapely.is_empty(parts)], looks[kind])[:1]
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


def ground_image(backdrop: Backdrop, width: int, format: str) -> tuple[bytes, list[Artist]]:
    """The ground alone, with `width` pixels on its longer side, and its legend's entries."""
    extent = np.array(backdrop.grid.extent)
    pixels = np.maximum(np.round(width * extent / extent.max()), 1)
    dpi = width / 8
    with house_style():
        figure = Figure(figsize=tuple((pixels + 0.01) / dpi))
        axes = figure.add_axes((0, 0, 1, 1))
        entries = draw_ground(axes, backdrop)
        axes.set(xlim=(0, extent[0]), ylim=(0, extent[1]), aspect="auto")
        axes.set_axis_off()
        figure.savefig(image := io.BytesIO(), format=format, dpi=dpi)
    return image.getvalue(), entries
