"""The page around a map: which part of the ground is in view, panels, axes and the scale."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from pickett.plots.ground import Backdrop
from pickett.plots.style import INK, PAGE_WIDTH, new_figure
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


def map_panels(
    view: View, count: int, columns: int, tallest: float = 5.2
) -> tuple[Figure, list[Axes]]:
    rows = -(-count // columns)
    height = min(view.aspect * (PAGE_WIDTH - 1.1) / columns, tallest)
    figure = new_figure(PAGE_WIDTH, rows * (height + 0.3) + 0.4)
    panels = [figure.add_subplot(rows, columns, number + 1) for number in range(count)]
    for number, axes in enumerate(panels):
        frame_map(axes, view)
        if number % columns:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
        if number + columns < count:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
    return figure, panels


def frame_map(axes: Axes, view: View) -> None:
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
        "lower right",
        size_vertical=quarter / 90,
        color=INK,
        pad=0.3,
        borderpad=0.4,
        fontproperties={"size": 6.5},
        zorder=10,
    )
    bar.patch.set(edgecolor="none", alpha=0.8)
    axes.add_artist(bar)


def add_height_bar(figure: Figure, panels: list[Axes], backdrop: Backdrop) -> None:
    if heights := backdrop.heights:
        add_colour_bar(figure, panels, heights, "Elevation (m)")


def add_colour_bar(figure: Figure, panels: list[Axes], colours: ScalarMappable, label: str) -> None:
    figure.colorbar(colours, ax=panels, label=label, shrink=0.5, aspect=25, pad=0.02)
