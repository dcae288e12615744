"""A plot for each of a study's measures: the base beside its variants."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pickett.plots.ensemble import CENTRAL
from pickett.plots.headings import add_heading, sample_heading
from pickett.plots.scales import write_in
from pickett.plots.style import INK, add_legend, new_figure, wrapped
from pickett.results.derived import measure_figure
from pickett.results.forms import how_often
from pickett.results.reader import StudyResults
from pickett.results.samples import answering, compared

MOST_ROWS = 12
BINS = 40
BARS = "#8fa3b5"


def measure_figures(results: StudyResults) -> Iterator[tuple[str, Figure]]:
    for name in results.measures:
        yield measure_figure(name), draw_measure(results, name)


def draw_measure(results: StudyResults, name: str) -> Figure:
    measure, form = results.measures[name].measure, results.forms.result(name)
    every = compared(results)
    samples = dict(list(every.items())[:MOST_ROWS])
    row_height = 0.4 if measure.is_switch else 1.6 / np.sqrt(len(samples))
    figure = new_figure(5, 0.9 + row_height * len(samples))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(ylim=(-0.6, len(samples) - 0.4))

    known = np.concatenate([sample.finished[name].dropna() for sample in samples.values()])
    # Values that differ only by round-off would give bins of no width.
    margin = 0.5 / form.factor(known.tolist())
    low, high = (known.min() - margin, known.max() + margin) if len(known) else (0, 1)
    edges, names = np.linspace(low, high, BINS + 1), []
    for row, (title, sample) in zip(range(len(samples))[::-1], samples.items(), strict=True):
        values, found = sample.finished[name].dropna().to_numpy(), sample.measured[name]
        names.append(f"{wrapped(title, 24)}\n" * (len(every) > 1) + how_often(found, form))
        if len(values) and measure.is_switch:
            mark_mean(axes, row, found["share"], found["interval"])
        elif len(values):
            counts, foot = np.histogram(values, edges)[0], row - 0.3
            heights = foot + 0.75 * counts / counts.max()
            axes.stairs(heights, edges, baseline=foot, fill=True, color=BARS)
            mark_mean(axes, foot - 0.1, found["mean"], found["interval"] or [found["mean"]] * 2)
            axes.plot(sample.results.finished[name].get(sample.central, np.nan), foot, **CENTRAL)

    axes.set_yticks(range(len(samples))[::-1], names)
    axes.tick_params("y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.grid(axis="x", color="#e6e6e6", linewidth=0.4)
    axes.set(title=wrapped(name, 60), axisbelow=True)
    write_in(axes.xaxis, form)
    average = "Share" if measure.is_switch else "Mean"
    entries = [Line2D([], [], color=INK, marker="o", ms=3, label=f"{average}, with 95% interval")]
    if measure.is_switch:
        axes.set(xlabel="Cases in which it is true", xlim=(0, 1))
    else:
        central = "Unperturbed" if results.search else answering(results).central_name
        entries.append(Line2D([], [], label=central, **CENTRAL))
    heading = results.title if results.search else sample_heading(results)
    add_heading(figure, heading, [sample.summary for sample in samples.values()])
    left_out = len(every) - len(samples)
    add_legend(figure, entries, f"{left_out} more variants are not drawn" if left_out else "")
    return figure


def mark_mean(axes: Axes, height: float, mean: float, interval: list[float]) -> None:
    axes.plot(interval, [height] * 2, color=INK, lw=1.2, gid="interval", clip_on=False)
    axes.plot(mean, height, "o", color=INK, ms=3, gid="mean", clip_on=False)
