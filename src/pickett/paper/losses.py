"""Brigades' predicted shares lost, beside the recorded ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from pickett.plots.style import INK, PAGE_WIDTH, add_legend, house_style, new_figure

ENDS = {"low": 0.025, "median": 0.5, "high": 0.975}
INTERVAL = "{median:.0%} ({low:.0%} to {high:.0%})"
LOOKS = [("#12357f", "o"), ("#e08214", "s")]

Ranges = Mapping[str, pd.DataFrame]  # for each model, each brigade's `ENDS`


def ranges_of(lost: pd.DataFrame) -> pd.DataFrame:
    """From a row for each case and a column for each brigade."""
    return pd.DataFrame({name: lost.quantile(end) for name, end in ENDS.items()})


def errors_of(recorded: pd.DataFrame, ranges: Ranges) -> pd.DataFrame:
    """In points, for each brigade and model. The record's columns that say "null" are models."""
    medians = {name: each["median"][recorded.index] for name, each in ranges.items()}
    shares = recorded.filter(like="null").assign(**medians)
    return 100 * shares.sub(recorded["recorded"], axis="index").abs()


def count_inside(recorded: pd.DataFrame, ends: pd.DataFrame) -> str:
    ends = ends.loc[recorded.index]
    return f"{recorded['recorded'].between(ends['low'], ends['high']).sum()} of {len(recorded)}"


@house_style()
def losses_figure(recorded: pd.DataFrame, ranges: Ranges, title: str) -> Figure:
    """The first null model is drawn as a tick."""
    recorded, null = recorded.sort_values("recorded"), recorded.filter(like="null").columns[0]
    errors, rows = errors_of(recorded, ranges).mean(), np.arange(len(recorded))
    figure = new_figure(0.8 * PAGE_WIDTH, 2.0 + 0.2 * len(rows))
    axes = figure.add_subplot(xlim=(0, 100), xlabel="Men lost (%)", axisbelow=True)
    bars = axes.barh(rows, 100 * recorded["recorded"], 0.72, color="#d9d9d9")
    bars[0].set_label("Recorded")
    tick: dict[str, Any] = {"ls": "", "marker": "|", "ms": 13, "mew": 1.4, "color": INK}
    entries: list[Artist] = [bars[0], *axes.plot(100 * recorded[null], rows, **tick)]
    for each, (colour, marker), shift in zip(ranges.values(), LOOKS, (0.16, -0.16), strict=True):
        found = 100 * each.loc[recorded.index]
        axes.hlines(rows + shift, found["low"], found["high"], colour, lw=1.1)
        entries += axes.plot(found["median"], rows + shift, marker, color=colour, ms=4)
    for entry, name in zip(entries[1:], [null, *ranges], strict=True):
        entry.set_label(f"{name[0].upper()}{name[1:]}: errs by {errors[name]:.1f} points")
    basis = recorded["basis"].items()
    axes.set_yticks(rows, [f"{unit}" + f" ({how})" * (how != "firm") for unit, how in basis])
    axes.set_ylim(-0.7, len(rows) - 0.3)
    axes.tick_params("y", length=0)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="x", color="#e6e6e6", linewidth=0.4)
    axes.set_title(title)
    legend = add_legend(figure, entries, "Medians and 95% intervals, with mean errors", 2)
    legend.get_lines()[0].set_markersize(7)  # the null's tick is as tall as a bar
    return figure
