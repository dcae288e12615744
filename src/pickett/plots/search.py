"""A search's plots: the best plan beside the old one, the progress, and what each choice did."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pickett.files.wording import Form
from pickett.plots.fit import ALARM, DARK, PALE
from pickett.plots.headings import add_heading
from pickett.plots.plans import plan_figure
from pickett.plots.scales import write_in
from pickett.plots.style import INK, add_legend, new_figure, wrapped
from pickett.results.reader import StudyResults

Row = dict[str, Any]

MOST_BARS = 30


def search_figures(results: StudyResults) -> Iterator[tuple[str, Figure]]:
    if search := results.search:
        form = results.forms.result(search["objective"])
        yield "search-plan", plan_figure(results)
        yield "search-progress", add_heading(progress_figure(search, form), results.title)
        if all(choice["effect"] is not None for choice in search["choices"].values()):
            yield "search-choices", add_heading(choices_figure(search, form), results.title)


def progress_figure(search: Row, form: Form) -> Figure:
    generations = pd.DataFrame(search["rounds"]).astype(float)
    figure = new_figure(5, 2.8)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlabel="Cases solved", ylabel=wrapped(search["objective"], 40))
    write_in(axes.yaxis, form, 7)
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


def choices_figure(search: Row, form: Form) -> Figure:
    ranked = sorted(search["choices"].items(), key=lambda item: -item[1]["effect"])
    shown = ranked[:MOST_BARS][::-1]
    figure = new_figure(5, 0.8 + 0.24 * len(shown))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    colours = [DARK if row["matters"] else PALE for _, row in shown]
    axes.barh(range(len(shown)), [row["effect"] for _, row in shown], 0.7, color=colours)
    axes.set_yticks(range(len(shown)), [wrapped(name, 44) for name, _ in shown])
    write_in(axes.xaxis, form.change, 4)
    axes.set_xlabel(wrapped(f"Change in {search['objective']}, from worst value to best", 50))
    axes.spines[["top", "right"]].set_visible(False)
    entries = [Patch(color=DARK, label="Beyond chance"), Patch(color=PALE, label="May be chance")]
    left_out = len(ranked) - len(shown)
    add_legend(figure, entries, f"{left_out} lesser choices are not drawn" if left_out else "")
    return figure
