"""Names on a map, placed so that none covers another or a named point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.text import Text

from pickett.plots.placement import Places, choose_places
from pickett.plots.style import INK, wrapped

MOST_LABELS = 150  # more would hide the map

# Distances on the page, in points.
REACHES = np.array([5, 8, 12, 16, 22, 29, 37, 46, 56, 68, 82, 100])
MARGIN = 0.9
POINT_RADIUS = 2.5
COVERING_COST = 25  # as points of leader line

ANGLES = np.radians(np.arange(0, 360, 15))
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


class Label(NamedTuple):
    text: str
    point: tuple[float, float]
    colour: str = INK
    bold: bool = False
    italic: bool = False  # for a place, whose name may be left out without a word
    fill: str = "white"
    notes: Sequence[str] = ()  # further lines


def place_labels(
    axes: Axes,
    labels: Sequence[Label],
    avoid: Sequence[shapely.Geometry] = (),
    marks: Sequence[tuple[float, float]] = (),
    size: float = 6,
) -> None:
    """Label the points in view, never over the `marks`, and off the `avoid` shapes if possible.

    Freeze the layout first. Labels that find no room are left out, and the map says how many.
    """
    scale = 72 / axes.figure.dpi
    frame = shapely.box(*np.multiply(axes.bbox.extents, scale))

    def on_page(points: np.ndarray | tuple[float, float]) -> np.ndarray:
        return axes.transData.transform(points) * scale

    def on_map(shape: shapely.Geometry) -> np.ndarray:
        return axes.transData.inverted().transform(shapely.get_coordinates(shape) / scale)

    labels = [label for label in labels if frame.intersects(shapely.Point(on_page(label.point)))]
    if not labels:
        return
    anchors = np.array([on_page(label.point) for label in labels[:MOST_LABELS]])
    points = shapely.points([*anchors, *map(on_page, marks)])
    dots = shapely.STRtree(shapely.buffer(points, POINT_RADIUS, quad_segs=2))
    halos = shapely.STRtree(shapely.buffer(points, 2.2 * POINT_RADIUS, quad_segs=2))
    insets = shapely.STRtree(
        [
            shapely.box(*np.multiply(each.get_window_extent().extents, scale))
            for each in axes.artists
        ]
    )
    unwanted = shapely.STRtree([shapely.transform(shape, on_page) for shape in avoid])

    texts, choices = [add_text(axes, label, size) for label in labels[:MOST_LABELS]], []
    for own, (text, anchor) in enumerate(zip(texts, anchors, strict=True)):
        text_size = np.multiply(text.get_window_extent().size, scale)
        boxes, leaders, costs = places_around(anchor, text_size)
        costs += COVERING_COST * np.minimum(count_hits(boxes, unwanted), 2)
        # Beside another's point, or with its leader through one, a name reads as that one's.
        costs += COVERING_COST / 2 * count_hits(boxes, halos, but=own)
        costs += COVERING_COST * count_hits(leaders, dots, but=own)
        hidden = count_hits(boxes, dots) + count_hits(boxes, insets)
        legal = shapely.contains(frame, boxes) & (hidden == 0)
        choices.append(Places(boxes[legal], leaders[legal], costs[legal]))

    chosen = choose_places(anchors, choices)
    for number, text in enumerate(texts):
        if number in chosen:
            text.set_position(tuple(on_map(chosen[number][0].centroid)[0]))
        else:
            text.remove()
    lines = [on_map(leader) for _, leader in chosen.values()]
    axes.add_collection(
        LineCollection(lines, colors=INK, linewidths=0.3, zorder=5, gid="leaders"), autolim=False
    )
    dotted = [it.point for n, it in enumerate(labels) if n in chosen or not it.italic]
    axes.plot(*np.reshape(dotted, (-1, 2)).T, ".", ms=2.6, mew=0, c=INK, zorder=5)
    if left_out := sum(n not in chosen and not it.italic for n, it in enumerate(labels)):
        note = f"No room for {left_out:,} of the names"
        axes.text(1.01, 0, note, size=size, rotation=90, va="bottom", transform=axes.transAxes)


def add_text(axes: Axes, label: Label, size: float) -> Text:
    return axes.text(
        *label.point,
        "\n".join(wrapped(line, 36) for line in (label.text, *label.notes)),
        size=size,
        color=label.colour,
        weight="bold" if label.bold else "normal",
        style="italic" if label.italic else "normal",
        ha="center",
        va="center",
        zorder=9,
        gid="label",
        bbox={"boxstyle": "round,pad=0.1", "fc": label.fill, "ec": "none", "alpha": 0.75},
    )


def places_around(anchor: np.ndarray, text_size: np.ndarray) -> Places:
    half = text_size / 2 + MARGIN
    directions = np.tile(DIRECTIONS, (len(REACHES), 1))
    reaches = np.repeat(REACHES, len(DIRECTIONS)).astype(float)
    ends = anchor + reaches[:, None] * directions
    # The leader meets the side of the box that faces the anchor.
    centres = ends + half * np.clip(directions * (4, 1), -1, 1)
    boxes = shapely.box(*(centres - half).T, *(centres + half).T)
    leaders = shapely.linestrings(np.stack([np.broadcast_to(anchor, ends.shape), ends], axis=1))
    # Two short leaders are easier to follow than one long one.
    return Places(boxes, leaders, reaches + reaches**2 / 60 + 3 * np.abs(directions[:, 1]))


def count_hits(shapes: np.ndarray, others: shapely.STRtree, but: int = -1) -> np.ndarray:
    hitting, hit = others.query(shapes, "intersects")
    return np.bincount(hitting[hit != but], minlength=len(shapes))
