"""A search's plots: the best plan beside the old one, the progress, and what each choice did."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pickett.plots import forces
from pickett.plots.fit import ALARM, DARK, PALE
from pickett.plots.ground import Backdrop
from pickett.plots.maps import draw_deployment, label_deployment, order_marks
from pickett.plots.saved import traced_ground
from pickett.plots.sheet import add_height_bar, finish_sheet, map_panels, view_around
from pickett.plots.style import INK, add_legend, new_figure, wrapped
from pickett.results.reader import StudyResults
from pickett.results.steered import stored_search

Row = dict[str, Any]

MOST_BARS = 30


def search_figures(results: StudyResults) -> Iterator[tuple[str, Figure]]:
    if search := stored_search(results):
        yield "search-plan", plan_figure(results, search["best_case"])
        yield "search-progress", progress_figure(search)
        if all(choice["effect"] is not None for choice in search["choices"].values()):
            yield "search-choices", choices_figure(search)


def plan_figure(results: StudyResults, best: int) -> Figure:
    plans = [results.scenario(0), results.scenario(best)]
    backdrop = traced_ground(plans[0]) or Backdrop(*results.ground, features=[])
    places = np.vstack([forces.ordered_places(plan) for plan in plans])
    reach = 2.6 * max(max(u.shape.front, u.shape.depth) for plan in plans for u in plan.units)
    view = view_around(np.vstack([places - reach, places + reach]), plans[0].grid, (0.8, 1.4))
    figure, panels = map_panels(view, places, 2, 2)
    for axes, plan in zip(panels, plans, strict=True):
        entries = draw_deployment(axes, plan, backdrop) + forces.draw_orders(axes, plan)
    add_height_bar(figure, panels, backdrop)
    add_legend(figure, entries)
    finish_sheet(figure, ["(a) The unchanged scenario", "(b) The best plan"])
    for axes, plan in zip(panels, plans, strict=True):
        names = [unit.name for unit in plan.units] + [""] * len(plan.batteries)
        label_deployment(axes, plan, names, order_marks(plan, view))
    return figure


def progress_figure(search: Row) -> Figure:
    generations = pd.DataFrame(search["rounds"]).astype(float)
    figure = new_figure(5, 2.8)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlabel="Cases solved", ylabel=wrapped(search["objective"], 40))
    entries = [
        *axes.plot(
            generations["cases"],
            generations["mean"],
            ".-",
            color=DARK,
            lw=1,
            label="A generation's mean",
        ),
        axes.fill_between(
            *(generations[key] for key in ("cases", "low", "high")),
            color=PALE,
            lw=0,
            label="The middle 80% of its plans",
        ),
        axes.axhline(
            search["unchanged_mean"], color=INK, lw=0.8, ls="--", label="Unchanged, on fresh cases"
        ),
        *axes.plot(
            search["cases"], search["best_mean"], "*", color=ALARM, ms=8, label="Best, on the same"
        ),
    ]
    axes.set_xlim(left=0)
    axes.spines[["top", "right"]].set_visible(False)
    add_legend(figure, entries, most_columns=2)
    return figure


def choices_figure(search: Row) -> Figure:
    ranked = sorted(search["choices"].items(), key=lambda item: -item[1]["effect"])
    shown = ranked[:MOST_BARS][::-1]
    figure = new_figure(5, 0.8 + 0.24 * len(shown))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    colours = [DARK if row["matters"] else PALE for _, row in shown]
    axes.barh(range(len(shown)), [row["effect"] for _, row in shown], 0.7, color=colours)
    axes.set_yticks(range(len(shown)), [wrapped(name, 44) for name, _ in shown])
    axes.set_xlabel(wrapped(f"Change in {search['objective']}, from worst value to best", 50))
    axes.spines[["top", "right"]].set_visible(False)
    entries = [Patch(color=DARK, label="Beyond chance"), Patch(color=PALE, label="May be chance")]
    left_out = len(ranked) - len(shown)
    add_legend(figure, entries, f"{left_out} lesser choices are not drawn" if left_out else "")
    return figure
