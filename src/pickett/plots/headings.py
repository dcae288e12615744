"""The line over a study's plot, which says whose battles it shows."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from pickett.plots.palette import TEXT_COLOURS
from pickett.plots.style import INK, wrapped
from pickett.results.reader import StudyResults
from pickett.results.samples import answering

LETTERS_AN_INCH = 13
LINE_HEIGHT = 0.17  # inches


def sample_heading(results: StudyResults) -> str:
    of = answering(results).of
    return results.title + (f": solves of {of}" if of else "")


def add_heading(figure: Figure, heading: str, summaries: Sequence[dict[str, Any]] = ()) -> Figure:
    """It warns of any cases of the `summaries` that failed."""
    finished, planned = (sum(each[key] for each in summaries) for key in ("finished", "planned"))
    lines = wrapped(heading, int(LETTERS_AN_INCH * figure.get_figwidth())).splitlines()
    look: dict[str, Any] = {"color": INK}
    if finished < planned:
        lines.append(f"Partial: {finished:,} of {planned:,} cases finished")
        look = {"weight": "bold", "color": TEXT_COLOURS["attacker"]}
    if lines:
        figure.suptitle("\n".join(lines), **look)
        figure.set_figheight(figure.get_figheight() + LINE_HEIGHT * len(lines))
    return figure
