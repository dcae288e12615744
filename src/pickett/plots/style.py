"""The look that all pictures share, and how they are saved."""

import io
import logging
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axis import Axis, XAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.ticker import MaxNLocator

from pickett.files.atomic import atomic_path
from pickett.plots.fonts import families

PAGE_WIDTH = 7.2  # inches: two columns of a journal
NO_BREAK = "\u00a0"  # keeps a number and its unit on one line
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


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings in place of the user's own matplotlibrc. Also a decorator."""
    style = STYLE | {"font.family": families()}
    with matplotlib.style.context(style, after_reset=True), warnings.catch_warnings():
        show = warnings.showwarning
        warnings.showwarning = lambda message, *rest: (
            advise_on_fonts() if "missing from font" in str(message) else show(message, *rest)
        )
        yield


@cache
def advise_on_fonts() -> None:
    """Said once, in place of matplotlib's warning for every letter."""
    logging.getLogger("pickett").warning(
        "warning: some letters of a name are drawn as boxes. Install the Noto Sans font for their "
        "script, then delete %s.",
        matplotlib.get_cachedir(),
    )


def wrapped(text: str, width: int) -> str:
    """A user's name for something, in at most three lines, so that it leaves room for the rest."""
    text = re.sub(r"(?<=\d) (?=(m|s|min|places)\b)", NO_BREAK, text)
    return textwrap.fill(text, width, max_lines=3, placeholder=" …").replace(NO_BREAK, " ")


class Picture(Figure):
    """A notebook shows a plain Figure only once pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        with house_style():
            self.savefig(image := io.BytesIO(), format="png", dpi=self.dpi, bbox_inches="tight")
        return image.getvalue()


def new_figure(width: float, height: float) -> Figure:
    figure = Picture(figsize=(width, height), layout="compressed")
    FigureCanvasAgg(figure)
    return figure


def add_legend(
    figure: Figure, handles: Sequence[Artist], title: str = "", most_columns: int = 5
) -> Legend:
    """Add a legend at the foot, in as many columns as fit, and lengthen the figure to hold it."""
    labels = [wrapped(str(handle.get_label()), 70) for handle in handles]
    for columns in range(min(len(handles), most_columns) or 1, 0, -1):
        legend = figure.legend(
            handles, labels, loc="outside lower center", ncols=columns, title=title or None
        )
        legend.get_title().set(size=STYLE["legend.fontsize"], multialignment="center")
        box = legend.get_window_extent()
        if columns == 1 or box.width < 0.98 * figure.bbox.width:
            break
        legend.remove()
    figure.set_figheight(figure.get_figheight() + box.height / figure.dpi)
    return legend


def count_men_on(*scales: Axis) -> None:
    for axis in scales:
        most = 4 if isinstance(axis, XAxis) else 8  # long numbers need room side by side
        axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10], integer=True))
        axis.set_major_formatter("{x:,.0f}")


def freeze_layout(figure: Figure) -> None:
    """Settle where the panels lie, so that what is placed by page distance stays put."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    for axes in figure.axes:
        axes.apply_aspect()


@house_style()
def save_figure(figure: Figure, *paths: Path) -> None:
    """Save in each path's format, trimmed to what is drawn."""
    freeze_layout(figure)
    trimmed = figure.get_tightbbox().padded(0.05)  # "tight" would draw each file twice
    for path in paths:
        with atomic_path(path) as draft:
            figure.savefig(draft, bbox_inches=trimmed)
