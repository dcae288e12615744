"""The forces on a map: density contours, retreats and ordered routes."""

from collections.abc import Collection
from typing import Any

import contourpy
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from pickett.plots.batteries import battery_look
from pickett.plots.labels import Label
from pickett.plots.palette import ROLES, SIDE_COLOURS, SIDE_DASHES, TEXT_COLOURS, role_of
from pickett.plots.saved import SavedBattle
from pickett.results.fields import Window
from pickett.scenario.schema import Battery, Point, Scenario, Unit

LEVEL_LADDER = np.outer(10.0 ** np.arange(-12, 3), (1, 3)).ravel()
FILL = {"attacker": 0.17, "defender": 0.14}
ABSENT_PEN: dict[str, Any] = {"facecolor": "none", "linewidth": 0.6, "linestyle": (0, (1, 1.5))}
NO_MASK: Any = None
TRACING: dict[str, Any] = {
    "corner_mask": False,
    "line_type": contourpy.LineType.ChunkCombinedCode,
    "fill_type": contourpy.FillType.OuterOffset,
    "quad_as_tri": False,
    "z_interp": contourpy.ZInterp.Linear,
}

# For each unit's name, its closed contours at each level that it reaches, the lowest first.
Contours = dict[str, list[Outline]]


def all_forces(scenario: Scenario) -> list[Unit | Battery]:
    return [*scenario.units, *scenario.batteries]


def peak_density(strength: float, front: float, depth: float) -> float:
    return strength / (2 * np.pi * front * depth)


def contour_levels(scenario: Scenario) -> np.ndarray:
    """Four round densities, the lowest of which outlines even the thinnest unit."""
    peaks = [peak_density(u.strength, u.shape.front, u.shape.depth) for u in scenario.units]
    lowest = min(min(peaks) / 3, np.median(peaks) / 6)
    first = max(int(np.searchsorted(LEVEL_LADDER, lowest)) - 1, 0)
    return LEVEL_LADDER[first : first + 4]


def gaussian_contours(
    levels: np.ndarray,
    strength: float,
    x: float,
    y: float,
    bearing: float,
    front: float,
    depth: float,
) -> list[Outline]:
    peak = peak_density(strength, front, depth)
    radii = np.sqrt(2 * np.log(peak / levels[levels < peak]))
    return [
        Outline.unit_circle().transformed(
            Affine2D().scale(radius * front, radius * depth).rotate_deg(-bearing).translate(x, y)
        )
        for radius in radii
    ]


def field_contours(levels: np.ndarray, field: Window, spacing: float) -> list[Outline]:
    density = field.density
    inside = density > levels[0]
    rows, columns = np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0))
    if not len(rows):
        return []
    south, west = max(rows[0] - 1, 0), max(columns[0] - 1, 0)
    # A rim of zeros closes the contours of a unit at the map's edge.
    held = density[south : rows[-1] + 2, west : columns[-1] + 2]
    window = np.zeros(np.add(held.shape, 2))
    window[1:-1, 1:-1] = held
    corner = np.array([field.west + west, field.south + south]) - 1
    # Not by `contour_generator`, whose search for masked values takes longer than the tracing.
    y, x = np.indices(window.shape, float)
    tracer = contourpy.SerialContourGenerator(x, y, window, NO_MASK, **TRACING)
    traced: Any = tracer.multi_lines(levels[levels < window.max()])
    return [Outline((points + corner) * spacing, codes) for (points,), (codes,) in traced]


def first_contours(scenario: Scenario) -> Contours:
    levels = contour_levels(scenario)
    return {
        u.name: gaussian_contours(
            levels, u.strength, *u.position, u.bearing, u.shape.front, u.shape.depth
        )
        for u in scenario.units
    }


def contours_at(battle: SavedBattle, time: float) -> Contours:
    """A unit that is yet to arrive is sketched where it will."""
    levels, rows = contour_levels(battle.scenario), battle.rows_at(time)
    contours: Contours = {}
    if battle.fields:
        fields, spacing = battle.fields.at(time), battle.scenario.grid.spacing
        contours = {name: field_contours(levels, field, spacing) for name, field in fields.items()}
        rows = rows[rows["conduct"] == "absent"]
    columns = ["unit", "strength", "x_m", "y_m", "bearing_deg", "front_m", "depth_m"]
    return contours | {
        name: gaussian_contours(levels, *row) for name, *row in rows[columns].tolist()
    }


def draw_contours(
    axes: Axes, scenario: Scenario, contours: Contours, absent: Collection[str] = ()
) -> list[Artist]:
    drawn: list[Artist] = []
    for role in reversed(ROLES):
        names = [unit.name for unit in scenario.units if role_of(scenario, unit.side) == role]
        if awaited := [
            outline for name in names if name in absent for outline in contours[name][:1]
        ]:
            pen = ABSENT_PEN | {"edgecolor": SIDE_COLOURS[role], "gid": f"{role} absent"}
            drawn.append(axes.add_collection(PathCollection(awaited, zorder=4, **pen), False))
        units = [contours[name] for name in names if name not in absent]
        outer = [outline for unit in units for outline in unit[:1]]
        inner = [outline for unit in units for outline in unit[1:]]
        for outlines, width, dashes in (outer, 0.7, SIDE_DASHES[role]), (inner, 0.25, "solid"):
            collection = PathCollection(
                outlines,
                facecolors=[(SIDE_COLOURS[role], FILL[role])],
                edgecolors=SIDE_COLOURS[role],
                linewidths=width,
                linestyles=[dashes],
                zorder=4,
                gid=f"{role} infantry",
            )
            drawn.append(axes.add_collection(collection, autolim=False))
    return drawn


def force_entries(scenario: Scenario) -> list[Artist]:
    """The legend's entries for the infantry and batteries that the scenario has."""
    entries: list[Artist] = []
    for role, side in scenario.sides.model_dump().items():
        if any(unit.side == side for unit in scenario.units):
            colour = SIDE_COLOURS[role]
            entries.append(
                Patch(
                    fc=(colour, FILL[role]),
                    ec=colour,
                    ls=SIDE_DASHES[role],
                    lw=0.8,
                    label=f"{side} infantry",
                )
            )
        if any(battery.side == side for battery in scenario.batteries):
            entries.append(Line2D([], [], label=f"{side} battery", **battery_look(role)))
    return entries


def force_label(
    scenario: Scenario, force: Unit | Battery, text: str, place: Point | None = None
) -> Label:
    colour = TEXT_COLOURS[role_of(scenario, force.side)]
    return Label(text, place or force.position, colour, bold=isinstance(force, Unit))
