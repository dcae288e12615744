"""The look that all pictures share, and how they are saved."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from pickett.files.atomic import atomic_path
from pickett.plots.names import FORMATS

PAGE_WIDTH = 7.2  # inches: two columns of a journal
INK = "#222222"

STYLE: dict[str, Any] = {
    "text.parse_math": False,  # a unit named $x_1$ is no formula
    "font.size": 7.5,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.titlepad": 4,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "figure.titlesize": 9,
    "figure.dpi": 150,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "hatch.linewidth": 0.3,
    "savefig.dpi": 300,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    **{f"{axis}tick.labelsize": 6.5 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
}


def house_style() -> AbstractContextManager[None]:
    """Our settings in place of the user's own matplotlibrc. Also a decorator."""
    return matplotlib.style.context(STYLE, after_reset=True)


def new_figure(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), layout="compressed")
    FigureCanvasAgg(figure)
    return figure


def add_legend(figure: Figure, handles: Sequence[Artist], title: str = "") -> Legend:
    """Add a legend at the foot, in as many columns as fit, and lengthen the figure to hold it."""
    labels = [str(handle.get_label()) for handle in handles]
    for columns in range(min(len(handles), 5), 0, -1):
        legend = figure.legend(
            handles, labels, loc="outside lower center", ncols=columns, title=title or None
        )
        legend.get_title().set_fontsize(STYLE["legend.fontsize"])
        box = legend.get_window_extent()
        if columns == 1 or box.width < 0.98 * figure.bbox.width:
            break
        legend.remove()
    figure.set_figheight(figure.get_figheight() + box.height / figure.dpi)
    return legend


def freeze_layout(figure: Figure) -> None:
    """Settle where the panels lie, so that what is placed by page distance stays put."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")
    for axes in figure.axes:
        axes.apply_aspect()


def save_figure(figure: Figure, path: Path) -> None:
    with house_style(), atomic_path(path) as draft:
        figure.savefig(draft, bbox_inches="tight", pad_inches=0.05)


def save_in_all_formats(figure: Figure, folder: Path, name: str) -> None:
    for suffix in FORMATS:
        save_figure(figure, folder / f"{name}.{suffix}")
