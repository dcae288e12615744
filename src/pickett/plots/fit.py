"""A fit's plots: prior against posterior, pairs of inputs, and observed against predicted."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from pickett.files.wording import typeset
from pickett.plots.headings import add_heading
from pickett.plots.palette import SIDE_COLOURS
from pickett.plots.scales import Written, write_in
from pickett.plots.style import INK, PAGE_WIDTH, add_legend, house_style, new_figure, wrapped
from pickett.results.bearings import about, unwrapped
from pickett.results.forms import Forms
from pickett.results.reader import StudyResults
from pickett.results.shares import Z_95

Row = dict[str, Any]

PALE, DARK, ALARM = "#c9ced4", SIDE_COLOURS["defender"], SIDE_COLOURS["attacker"]
FITTED: Row = {"marker": "D", "ms": 3.5, "ls": "", "mfc": "#f2b134", "mec": INK, "mew": 0.5}
BINS = 30
MOST_PAIRED = 8
MOST_DOTS = 1500
WHOLE_CIRCLE = 358  # degrees: a prior's stored quantiles stop just short of its ends


def fit_figures(results: StudyResults) -> Iterator[tuple[str, Figure]]:
    if fit := results.fit:
        yield "fit-inputs", inputs_figure(results)
        if len(fit["inputs"]) > 1:
            yield "fit-pairs", add_heading(pairs_figure(*_on_lines(results)), results.title)
        yield (
            "fit-observed",
            add_heading(observed_figure(fit["observed"], results.forms), results.title),
        )


def _on_lines(results: StudyResults) -> tuple[dict[str, Row], pd.DataFrame]:
    """The inputs, each with its `form`, and the posterior. Bearings are laid out about theirs."""
    assert results.fit and results.posterior is not None
    inputs, posterior = {}, results.posterior.astype(float)
    for name, row in results.fit["inputs"].items():
        inputs[name] = row = row | {"form": results.forms.input(name)}
        if row["form"].is_bearing and "choices" not in row:
            edges = np.unwrap(row["prior"]["quantiles"], period=360)
            centre, steps = (edges[0] + edges[-1]) / 2, np.diff(edges)
            if steps.sum() > WHOLE_CIRCLE and np.allclose(steps, steps[0]):  # it has no ends
                centre = np.median(unwrapped(posterior[name].to_numpy()))
                edges = centre + np.linspace(-180, 180, len(edges))
            row["prior"] = row["prior"] | {"quantiles": edges}
            row["fitted"], posterior[name] = (
                about(it, centre) for it in (row["fitted"], posterior[name])
            )
    return inputs, posterior


def _panels(count: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    rows = -(-count // columns)
    figure = new_figure(PAGE_WIDTH, 0.2 + height * rows)
    figure.set_layout_engine("constrained")
    return figure, [figure.add_subplot(rows, min(count, columns), n + 1) for n in range(count)]


def _title(name: str, width: int) -> str:
    """A long path may break after any dot."""
    return wrapped(name.replace(".", ". "), width).replace(". ", ".")


def _scale(axes: Axes, which: str, row: Row, ends: tuple[float, float], ticks: int) -> None:
    axis = getattr(axes, f"{which}axis")
    write_in(axis, form := row["form"], ticks)
    if row.get("prior", {}).get("logarithmic") and ends[1] > 6 * ends[0]:
        axes.set(**{f"{which}scale": "log"})
        axis.set_major_locator(LogLocator(subs=(1, 3) if ends[1] < 100 * ends[0] else (1,)))
        axis.set(major_formatter=Written(form), minor_formatter=NullFormatter())
    if "choices" in row:
        values = [choice["value"] for choice in row["choices"]][:: 1 + len(row["choices"]) // 6]
        axis.set_ticks(list(map(float, values)), list(map(typeset, form.texts(values))))


@house_style()
def inputs_figure(results: StudyResults) -> Figure:
    inputs, posterior = _on_lines(results)
    figure, panels = _panels(len(inputs), 2 if len(inputs) == 4 else 3, 1.6)
    for axes, (name, row) in zip(panels, inputs.items(), strict=True):
        if "choices" in row:
            values, before, after = np.array([list(c.values()) for c in row["choices"]], float).T
            width = 0.8 * np.diff(values).min() if len(values) > 1 else 1
            axes.bar(values, before, width, color=PALE)
            axes.bar(values, after, width / 2, color=DARK)
            _scale(axes, "x", row, (values[0], values[-1]), 4)
        else:
            _densities(axes, row, posterior[name].to_numpy())
        axes.plot(float(row["fitted"]), 0, clip_on=False, zorder=5, **FITTED)
        axes.set(title=_title(name, 34), yticks=[])
        axes.spines[["top", "right", "left"]].set_visible(False)
    entries = [Patch(color=PALE, label="Prior"), Patch(color=DARK, label="Posterior")]
    add_legend(figure, [*entries, Line2D([], [], label="fitted.yaml", **FITTED)])
    return add_heading(figure, results.title)


def _densities(axes: Axes, row: Row, draws: np.ndarray) -> None:
    """Each to its own height, or a narrow posterior would flatten the prior."""
    edges = np.array(row["prior"]["quantiles"])
    _scale(axes, "x", row, (edges[0], edges[-1]), 4)
    along = axes.xaxis.get_transform()
    heights = 1 / np.maximum(np.diff(along.transform(edges)), 1e-300)
    axes.stairs(0.5 * heights / heights.max(), edges, fill=True, color=PALE)
    counts, bins = np.histogram(along.transform(draws), BINS)
    # Where the posterior is as wide as the prior, the two have the same area.
    area = 0.5 * (len(edges) - 1) / heights.max()
    density = counts * min(area / (counts @ np.diff(bins)), 1.2 / counts.max())
    bins = along.inverted().transform(bins)
    axes.stairs(density, bins, fill=True, color=DARK, alpha=0.6, lw=0.6, ec=DARK)


def pairs_figure(inputs: dict[str, Row], posterior: pd.DataFrame) -> Figure:
    """Of many inputs, those that are most tied to another."""
    ranks = posterior.rank().corr().abs().fillna(0)
    ties = (ranks - np.diag(np.diag(ranks))).max()
    names = [name for name in inputs if name in ties.nlargest(MOST_PAIRED).index]
    size, draws = len(names) - 1, posterior[names][:MOST_DOTS].copy()
    for name in names:
        if len(values := np.unique(draws[name])) > 1 and "choices" in inputs[name]:
            spread = np.random.default_rng(names.index(name)).uniform(-0.2, 0.2, len(draws))
            draws[name] += spread * np.diff(values).min()
    figure = new_figure(*[min(PAGE_WIDTH, 1.5 + 2 * size)] * 2)
    figure.set_layout_engine("constrained")
    for down, y in enumerate(names[1:]):
        for across, x in enumerate(names[: down + 1]):
            axes = figure.add_subplot(size, size, down * size + across + 1)
            axes.plot(draws[x], draws[y], ".", ms=1 + 2.5 / size, mew=0, alpha=0.4, color=DARK)
            axes.plot(float(inputs[x]["fitted"]), float(inputs[y]["fitted"]), **FITTED)
            for which, name, is_outer in (("x", x, down == size - 1), ("y", y, across == 0)):
                ends = draws[name].min(), draws[name].max()
                _scale(axes, which, inputs[name], ends, 2 if size > 3 else 4)
                axes.set(**{f"{which}label": _title(name, 16 if size > 3 else 30) * is_outer})
            axes.tick_params(labelbottom=down == size - 1, labelleft=across == 0)
            axes.tick_params("x", labelrotation=45 * (size > 3))
    dots = Line2D([], [], marker=".", ls="", color=DARK, label="Draws of the posterior")
    note = f"The {len(names)} inputs that are most tied together" * (len(names) < len(inputs))
    add_legend(figure, [dots, Line2D([], [], label="fitted.yaml", **FITTED)], note)
    return figure


def observed_figure(observed: dict[str, Row], forms: Forms) -> Figure:
    figure, panels = _panels(len(observed), 2, 0.85)
    for axes, (name, row) in zip(panels, observed.items(), strict=True):
        low, high = row["value"] - Z_95 * row["sd"], row["value"] + Z_95 * row["sd"]
        axes.axvspan(low, high, color=PALE, lw=0)
        axes.axvline(row["value"], color=INK, lw=0.6)
        colour = DARK if row["reached"] else ALARM
        if row["predicted"] is not None:
            axes.plot([row["low"], row["high"]], [0.2, 0.2], color=colour, lw=1.5)
            axes.plot(row["predicted"], 0.2, "o", ms=4, color=colour)
        if row["fitted"] is not None:
            axes.plot(row["fitted"], -0.4, **FITTED)
        axes.use_sticky_edges = False
        left, right = axes.set_xlim(axes.get_xlim())
        if row["bound"]:
            ends = (left, low) if row["bound"] == "at_most" else (high, right)
            axes.axvspan(*ends, color=PALE, lw=0)
        title = wrapped(name, 50) + ("" if row["reached"] else ": not reached")
        axes.set_title(title, color=INK if row["reached"] else ALARM)
        axes.set(ylim=(-1, 1), yticks=[])
        write_in(axes.xaxis, forms.result(name))
        axes.spines[["top", "right", "left"]].set_visible(False)
    real = Line2D([], [], color=DARK, marker="o", ms=4, label="Real solves of the posterior (95%)")
    fitted = Line2D([], [], label="fitted.yaml", **FITTED)
    add_legend(figure, [Patch(color=PALE, label="Observed (95%)"), real, fitted])
    return figure
