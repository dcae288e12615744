"""The page around a map: which part of the ground is in view, panels, axes and the scale."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from pickett.plots.ground import Backdrop
from pickett.plots.style import INK, PAGE_WIDTH, freeze_layout, new_figure, wrapped
from pickett.scenario.schema import Grid

THINNEST_VIEW = 0.4  # the short side over the long one; less leaves no room for names


class View(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def aspect(self) -> float:
        return (self.north - self.south) / (self.east - self.west)


def view_around(points: np.ndarray, grid: Grid, aspects: tuple[float, float]) -> View:
    """A view of the points, widened to a height over width in `aspects` as far as the map goes."""
    low, high = points.min(axis=0), points.max(axis=0)
    size = 1.06 * (high - low) + 4 * grid.spacing
    size = np.maximum(size, size[::-1] * (1 / aspects[1], aspects[0]))
    size = np.minimum(size, grid.extent)
    centre = np.clip((low + high) / 2, size / 2, grid.extent - size / 2)
    size = np.maximum(size, THINNEST_VIEW * size.max())
    return View(*(centre - size / 2), *(centre + size / 2))


def whole_map(grid: Grid) -> View:
    return view_around(np.array([(0, 0), grid.extent]), grid, (1, 1))


def columns_for(view: View, count: int) -> int:
    if view.aspect < 0.5:
        return 1
    return min(count, 4 if view.aspect > 1.8 else 2 if count <= 4 else 3)


def map_panels(
    view: View, forces: np.ndarray, count: int, columns: int, tallest: float = 5.2
) -> tuple[Figure, list[Axes]]:
    rows = -(-count // columns)
    height = min(view.aspect * (PAGE_WIDTH - 0.6) / columns, tallest)
    figure = new_figure(PAGE_WIDTH, rows * (height + 0.8) + 0.4)  # what is spare is trimmed
    panels = [figure.add_subplot(rows, columns, number + 1) for number in range(count)]
    for number, axes in enumerate(panels):
        frame_map(axes, view, forces)
        if number % columns:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
        if number + columns < count:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
    return figure, panels


def finish_sheet(figure: Figure, titles: Sequence[str], heading: str = "") -> None:
    """Title the panels, freeze the layout, and bring the heading and legend up to the maps."""
    freeze_layout(figure)
    for axes, title in zip(figure.axes, titles, strict=False):
        fit_title(axes, title)
    figure.set_layout_engine("compressed")
    freeze_layout(figure)
    drawn = Bbox.union([axes.get_tightbbox() or axes.bbox for axes in figure.axes]).padded(4)
    west, south, east, north = drawn.transformed(figure.transFigure.inverted()).extents
    figure.legends[0].set_loc("upper center")
    figure.legends[0].set_bbox_to_anchor(((west + east) / 2, south), figure.transFigure)
    if heading:
        figure.text(
            (west + east) / 2, north, wrapped(heading, 80), size=9, ha="center", va="bottom"
        )


def fit_title(axes: Axes, title: str) -> None:
    """Break the title's lines until it is no wider than its panel."""
    for letters in range(max(len(title), 12), 11, -1):
        lines = (textwrap.fill(line, letters) for line in title.splitlines())
        if axes.set_title("\n".join(lines)).get_window_extent().width <= axes.bbox.width:
            break


def emptiest_corner(view: View, forces: np.ndarray) -> str:
    x, y = ((forces - (view.west, view.south)) / (view.east - view.west, view.north - view.south)).T
    crowds = {
        f"{end} {side}": np.sum(along & across)
        for end, along in (("lower", y < 0.12), ("upper", y > 0.88))
        for side, across in (("right", x > 0.7), ("left", x < 0.3))
    }
    return min(crowds, key=crowds.__getitem__)


def frame_map(axes: Axes, view: View, forces: np.ndarray) -> None:
    """Set the view, with a scale that keeps clear of the points in `forces`."""
    axes.set(xlim=(view.west, view.east), ylim=(view.south, view.north), aspect="equal")
    axes.set(xlabel="East (m)", ylabel="North (m)")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    quarter = (view.east - view.west) / 4
    decade = 10 ** np.floor(np.log10(quarter))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= quarter)
    bar = AnchoredSizeBar(
        axes.transData,
        length,
        f"{length:g} m" if length < 1000 else f"{length / 1000:g} km",
        emptiest_corner(view, forces),
        size_vertical=quarter / 90,
        color=INK,
        pad=0.3,
        borderpad=0.4,
        fontproperties={"size": 6.5},
        zorder=3,  # over the ground, under the forces
    )
    bar.patch.set(edgecolor="none", alpha=0.8)
    axes.add_artist(bar)


def add_height_bar(figure: Figure, panels: list[Axes], backdrop: Backdrop) -> None:
    if heights := backdrop.heights:
        add_colour_bar(figure, panels, heights, "Elevation (m)")


def add_colour_bar(figure: Figure, panels: list[Axes], colours: ScalarMappable, label: str) -> None:
    figure.colorbar(colours, ax=panels, label=label, shrink=0.5, aspect=25, pad=0.02)
