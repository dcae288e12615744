"""Marks that show what each unit is doing."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from pickett.plots.forces import ABSENT_PEN
from pickett.plots.palette import FLASH, TEXT_COLOURS, role_of
from pickett.plots.saved import SavedBattle
from pickett.plots.style import INK

ARROWHEAD = Outline([(1, 0), (-0.8, 0.75), (-0.35, 0), (-0.8, -0.75), (1, 0)], closed=True)
BAR = Outline.unit_rectangle().transformed(Affine2D().scale(0.7, 2).translate(0.2, -1))
BARS = Outline.make_compound_path(BAR, BAR.transformed(Affine2D().translate(-1.1, 0)))
FLAG = Outline([(-0.5, -1), (-0.5, 1), (1, 1), (1, 0), (-0.5, 0), (-0.5, -1)], closed=True)

MARKS: dict[str, dict[str, Any]] = {
    "halted": {"label": "Halted to fire", "marker": BARS, "ms": 4.5, "mfc": FLASH, "mew": 0.5},
    "firing": {"label": "Firing", "marker": "*", "ms": 6.5, "mfc": FLASH, "mew": 0.4},
    "fleeing": {"label": "Fleeing (in retreat)", "marker": ARROWHEAD},
    "surrendering": {"label": "Being taken", "marker": FLAG, "ms": 7},
    "taken": {"label": "All taken", "marker": FLAG, "ms": 7, "mfc": INK},
}


def mark(conduct: str, x: list[float], y: list[float], colour: str, heading: float) -> Line2D:
    look: dict[str, Any] = {"ms": 6, "mfc": "white", "mec": colour, "mew": 0.7, "zorder": 7}
    look |= MARKS[conduct]
    if conduct == "fleeing":
        look["marker"] = ARROWHEAD.transformed(Affine2D().rotate(heading))
    return Line2D(x, y, ls="", gid=conduct, **look)


def draw_conduct(
    axes: Axes, battle: SavedBattle, time: float, only_retreats: bool = False
) -> list[Artist]:
    """A fleeing unit's arrowhead points to its refuge. All that share another mark are one line."""
    now, marks = {row["unit"]: row for row in battle.rows_at(time)}, list[Line2D]()
    alike: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for unit in battle.scenario.units:
        x, y, conduct = (now[unit.name][key] for key in ("x_m", "y_m", "conduct"))
        colour = TEXT_COLOURS[role_of(battle.scenario, unit.side)]
        if conduct == "fleeing" or (conduct == "surrendering" and only_retreats):
            east, north = unit.retreat_to or unit.position
            marks.append(mark("fleeing", [x], [y], colour, np.arctan2(north - y, east - x)))
        elif conduct in MARKS and not only_retreats:
            alike.setdefault((conduct, colour), []).append((x, y))
    for (conduct, colour), places in alike.items():
        xs, ys = np.transpose(places).tolist()
        marks.append(mark(conduct, xs, ys, colour, 0))
    return [axes.add_line(each) for each in marks]


def conduct_entries(seen: Collection[str]) -> list[Artist]:
    """The legend's entries for those of the conducts that have a mark."""
    entries: list[Artist] = [mark(each, [], [], INK, np.pi) for each in MARKS if each in seen]
    return entries + [Patch(ec=INK, label="Yet to arrive", **ABSENT_PEN)] * ("absent" in seen)
