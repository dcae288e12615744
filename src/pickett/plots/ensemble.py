"""A study's statistical plots."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import withStroke

from pickett.files.wording import CASES, Form, counted
from pickett.plots import palette
from pickett.plots.ensemble_data import Ensemble, read_ensemble
from pickett.plots.headings import add_heading, sample_heading
from pickett.plots.style import (
    INK,
    PAGE_WIDTH,
    add_legend,
    count_men_on,
    house_style,
    new_figure,
    wrapped,
)
from pickett.results.derived import STUDY_FIGURES
from pickett.results.reader import StudyResults
from pickett.results.shares import wilson_interval
from pickett.results.victory import NEVER_CLOSED, outcome_labels

MOST_VECTOR_DOTS = 2000  # beyond this a PDF is smaller with the dots as an image
CENTRAL: dict[str, Any] = {
    "marker": "o",
    "ms": 9,
    "mfc": "none",
    "mec": "black",
    "mew": 1.1,
    "path_effects": [withStroke(linewidth=2.6, foreground="white")],
    "ls": "",
}

# A panel draws on its axes and returns the legend's entries.
Panel = Callable[[Axes, Ensemble], list[Artist]]


def histories_panel(axes: Axes, ensemble: Ensemble) -> list[Artist]:
    cases = ensemble.totals.values()
    # One collection, as an image: a line object for each case would take minutes and megabytes.
    threads = LineCollection(
        [rows[:, [0, column]] for rows in cases for column in (1, 2)],
        colors=list(palette.SIDE_COLOURS.values()),
        linewidths=min(0.35, 12 / np.sqrt(len(cases) + 1)),
        alpha=float(np.clip(3 / np.sqrt(len(cases) + 1), 0.02, 0.7)),
        rasterized=True,
    )
    axes.add_collection(threads)
    entries: list[Artist] = []
    for column, (role, side) in enumerate(ensemble.sides.items(), start=1):
        pen = {"color": palette.SIDE_COLOURS[role], "linestyle": palette.SIDE_DASHES[role]}
        if central := ensemble.central:
            line = central.totals[:, [0, column]].T
            axes.plot(*line, color="white", linewidth=2.6)
            axes.plot(*line, linewidth=1.3, gid=f"{role} central", **pen)
            side += f" (bold: {central.name.lower()})"
        entries.append(Line2D([], [], label=side, **pen))
    if len(cases) < len(ensemble.finished):
        note = f"The first {len(cases):,} cases"
        axes.text(0.02, 0.02, note, size=7, color=INK, transform=axes.transAxes)
    axes.set(xlabel="Time (min)", ylabel="Infantry (men)", xmargin=0)
    axes.autoscale()
    axes.set(xlim=(0, None), ylim=(0, None))
    count_men_on(axes.yaxis)
    return entries


def initial_panel(axes: Axes, ensemble: Ensemble) -> list[Artist]:
    return scatter_forces(axes, ensemble, "initial", "at the start")


def final_panel(axes: Axes, ensemble: Ensemble) -> list[Artist]:
    central = scatter_forces(axes, ensemble, "survivors", "at the end")
    for marks in axes.collections:  # one collection, so that no outcome hides another
        outcomes = ensemble.finished["outcome"]
        markers = {key: MarkerStyle(it) for key, it in palette.OUTCOME_MARKERS.items()}
        shapes = {key: it.get_path().transformed(it.get_transform()) for key, it in markers.items()}
        marks.set(
            facecolor=[palette.OUTCOME_COLOURS[outcome] for outcome in outcomes],
            paths=[shapes[outcome] for outcome in outcomes],
        )
    dots = [
        Line2D(
            [],
            [],
            ls="",
            marker=palette.OUTCOME_MARKERS[outcome],
            ms=4.5,
            mew=0,
            color=palette.OUTCOME_COLOURS[outcome],
            label=label,
        )
        for outcome, label in share_labels(ensemble).items()
    ]
    return [*dots, *central]


def scatter_forces(axes: Axes, ensemble: Ensemble, column: str, when: str) -> list[Artist]:
    cases, x, y = ensemble.finished, f"attacker_{column}", f"defender_{column}"
    central = ensemble.central
    if len(cases):
        size = np.clip(axes.bbox.width / np.sqrt(len(cases)) * 0.7, 2, 22)
        look: dict[str, Any] = {"color": "#5f6b76", "edgecolor": "white", "linewidth": 0.15}
        axes.scatter(cases[x], cases[y], size, rasterized=len(cases) > MOST_VECTOR_DOTS, **look)
        xs, ys = (np.append(cases[it], central.outcome[it] if central else []) for it in (x, y))
        axes.set(xlim=range_of(xs), ylim=range_of(ys))
    count_men_on(axes.xaxis, axes.yaxis)
    attacker, defender = ensemble.sides.values()
    axes.set_xlabel(wrapped(f"{attacker} infantry {when}", 36))
    axes.set_ylabel(wrapped(f"{defender} infantry {when}", 36))
    if not central:
        return []
    return list(axes.plot(central.outcome[x], central.outcome[y], label=central.name, **CENTRAL))


def range_of(men: np.ndarray) -> tuple[float, float]:
    """Wide enough that forces which do not vary show as one value, not as their round-off."""
    margin = max(0.06 * (men.max() - men.min()), 0.01 * men.max(), 3)
    return men.min() - margin, men.max() + margin


def shares_panel(axes: Axes, ensemble: Ensemble) -> list[Artist]:
    cases, entries = ensemble.finished["outcome"], list[Artist]()
    totals = (
        np.unique(np.geomspace(1, len(cases), 300).round().astype(int))
        if len(cases)
        else np.arange(0)
    )
    for outcome, label in share_labels(ensemble).items():
        counts = np.cumsum((cases == outcome).to_numpy())[totals - 1]
        intervals = [
            wilson_interval(int(count), int(total))
            for count, total in zip(counts, totals, strict=True)
        ]
        colour = palette.OUTCOME_COLOURS[outcome]
        axes.fill_between(
            totals, *100 * np.reshape(intervals, (-1, 2)).T, color=colour, alpha=0.2, lw=0
        )
        entries += axes.plot(
            totals,
            100 * counts / totals,
            color=colour,
            lw=1.1,
            label=label,
            marker=palette.OUTCOME_MARKERS[outcome],
            ms=4,
            markevery=0.1,
        )
    axes.set(
        xlabel="Finished cases, in order",
        ylabel="Share of finished cases (%), with 95% interval",
        ylim=(0, 100),
    )
    if len(cases) >= 100:
        axes.set(xscale="log", xlim=(10, len(cases)))
        axes.xaxis.set_major_formatter("{x:,.0f}")
    else:
        axes.set_xlim(1, max(len(cases), 2))
        axes.locator_params("x", integer=True)
    return entries


def share_labels(ensemble: Ensemble) -> dict[str, str]:
    """Each outcome's share and interval or, if cases failed and could have gone any way, bounds."""
    labels = {}
    for outcome, name in outcome_labels(**ensemble.sides).items():
        found = ensemble.summary["outcomes"][outcome]
        low, high = found["bounds" if ensemble.missing else "interval"]
        form = Form(CASES)
        share = (
            form.span(low, high) if ensemble.missing else form.estimate(found["share"], low, high)
        )
        labels[outcome] = f"{name}: {share}"
    return labels


PANELS: dict[str, list[tuple[str, Panel]]] = {
    "histories": [("Time histories", histories_panel)],
    "initial-forces": [("Initial forces", initial_panel)],
    "final-forces": [("Final forces", final_panel)],
    "shares": [("Shares as cases are added", shares_panel)],
}
PANELS["ensemble"] = PANELS["histories"] + PANELS["initial-forces"] + PANELS["final-forces"]


@house_style()
def study_figure(ensemble: Ensemble, name: str, note: str = "", heading: str = "") -> Figure:
    panels = PANELS[name]
    alone = len(panels) == 1
    figure = new_figure(5, 3.9) if alone else new_figure(PAGE_WIDTH, 2.75)
    figure.set_layout_engine("constrained")
    entries: dict[str, Artist] = {}
    grid = figure.subplots(1, len(panels), squeeze=False)[0]
    for letter, axes, (title, draw) in zip("abc", grid, panels, strict=False):
        entries |= {str(entry.get_label()): entry for entry in draw(axes, ensemble)}
        axes.set_title(title if alone else f"({letter}) {title}")
        axes.grid(color="#e6e6e6", linewidth=0.4)
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)

    add_heading(figure, heading, [ensemble.summary])
    if not ensemble.missing:
        count = counted(ensemble.summary["finished"], "case")
        grid[-1].set_title(count, loc="right", size=7, color=INK)
    note = f"{shares_note(ensemble, entries)}\n{note}".strip()
    add_legend(figure, list(entries.values()), note, most_columns=2)
    return figure


def shares_note(ensemble: Ensemble, legend: Collection[str]) -> str:
    """What the legend's figures mean. A partial study's bounds go here if they are not there."""
    unlisted = [label for label in share_labels(ensemble).values() if label not in legend]
    if not ensemble.missing:
        note = "Shares of the cases, with 95% intervals"
        if count := ensemble.summary["never_closed"]:
            note += f"\nIn {count:,} of them {NEVER_CLOSED}"
        return "" if unlisted else note
    heading = "Bounds on the shares, whichever way the failed cases would have gone"
    return "\n".join([heading, *(wrapped(label, 70) for label in unlisted)])


def ensemble_figures(results: StudyResults) -> Iterator[tuple[str, Figure]]:
    ensemble, heading = read_ensemble(results), sample_heading(results)
    return ((name, study_figure(ensemble, name, heading=heading)) for name in STUDY_FIGURES)
