"""Names on a map, placed so that none covers another or a named point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from pickett.plots.style import INK

# Distances on the page, in points.
REACHES = np.array([5, 8, 12, 16, 22, 29, 37, 46, 56, 68, 82, 100, 125])
MARGIN = 1.0
POINT_RADIUS = 2.5
# What a fault costs, as points of leader line that we would draw to avoid it.
CROSSING_COST = 60
COVERING_COST = 25

ANGLES = np.radians(np.arange(0, 360, 15))
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


class Label(NamedTuple):
    text: str
    point: tuple[float, float]
    colour: str = INK
    bold: bool = False


class Places(NamedTuple):
    """Where one label could go: the text's box, its leader line, and the cost of going there."""

    boxes: np.ndarray
    leaders: np.ndarray
    costs: np.ndarray


def place_labels(
    axes: Axes, labels: Sequence[Label], avoid: Sequence[shapely.Geometry] = (), size: float = 6
) -> None:
    """Label the points in view, off the `avoid` shapes if possible. Freeze the layout first.

    Where there is no room, the last labels are left out and the map says how many.
    """
    scale = 72 / axes.figure.dpi
    frame = shapely.box(*axes.bbox.extents * scale)

    def on_page(points: np.ndarray | tuple[float, float]) -> np.ndarray:
        return axes.transData.transform(points) * scale

    def on_map(points: np.ndarray) -> np.ndarray:
        return axes.transData.inverted().transform(points / scale)

    labels = [label for label in labels if frame.intersects(shapely.Point(on_page(label.point)))]
    anchors = [on_page(label.point) for label in labels]
    reserved = [shapely.Point(anchor).buffer(POINT_RADIUS, 2) for anchor in anchors]
    reserved += [shapely.box(*each.get_window_extent().extents * scale) for each in axes.artists]
    forbidden = shapely.STRtree(reserved)
    unwanted = shapely.STRtree([shapely.transform(shape, on_page) for shape in avoid])
    neighbours = shapely.STRtree([shapely.Point(anchor).buffer(5.5, 2) for anchor in anchors])

    texts, choices = [], []
    for label, anchor in zip(labels, anchors, strict=True):
        text = axes.text(
            *label.point,
            label.text,
            size=size,
            color=label.colour,
            weight="bold" if label.bold else "normal",
            ha="center",
            va="center",
            zorder=9,
            bbox={"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.75},
        )
        boxes, leaders, costs = places_around(anchor, text.get_window_extent().size * scale)
        costs += COVERING_COST * np.minimum(count_hits(boxes, unwanted), 2)
        # Beside another's point, a name reads as that one's.
        beside = count_hits(boxes, neighbours) - shapely.intersects(
            boxes, neighbours.geometries[len(texts)]
        )
        costs += COVERING_COST / 2 * beside
        legal = shapely.contains(frame, boxes) & (count_hits(boxes, forbidden) == 0)
        texts.append(text)
        choices.append(Places(boxes[legal], leaders[legal], costs[legal]))

    chosen = choose_places(choices)
    lines = []
    for number, text in enumerate(texts):
        if number not in chosen:
            text.remove()
            continue
        box, leader = chosen[number]
        text.set_position(tuple(on_map(shapely.get_coordinates(box.centroid)[0])))
        lines.append(on_map(shapely.get_coordinates(leader)))
    axes.add_collection(LineCollection(lines, colors=INK, linewidths=0.3, zorder=5), autolim=False)
    if left_out := len(texts) - len(chosen):
        axes.set_title(f"no room for {left_out} names", loc="right", size=size)


def places_around(anchor: np.ndarray, text_size: np.ndarray) -> Places:
    half = text_size / 2 + MARGIN
    directions = np.tile(DIRECTIONS, (len(REACHES), 1))
    reaches = np.repeat(REACHES, len(DIRECTIONS)).astype(float)
    ends = anchor + reaches[:, None] * directions
    # The leader meets the side of the box that faces the anchor.
    centres = ends + half * np.clip(directions * (4, 1), -1, 1)
    boxes = shapely.box(*(centres - half).T, *(centres + half).T)
    leaders = shapely.linestrings(np.stack([np.broadcast_to(anchor, ends.shape), ends], axis=1))
    return Places(boxes, leaders, reaches + 3 * np.abs(directions[:, 1]))


def count_hits(shapes: np.ndarray, others: shapely.STRtree) -> np.ndarray:
    return np.bincount(others.query(shapes, "intersects")[0], minlength=len(shapes))


def choose_places(choices: Sequence[Places]) -> dict[int, tuple[shapely.Polygon, shapely.Geometry]]:
    """Give each label in turn its cheapest free place, then let each think again."""
    chosen: dict[int, tuple[shapely.Polygon, shapely.Geometry]] = {}
    for _ in range(3):
        for number, places in enumerate(choices):
            chosen.pop(number, None)
            boxes = shapely.STRtree([box for box, _ in chosen.values()])
            leaders = shapely.STRtree([leader for _, leader in chosen.values()])
            crossings = (
                count_hits(places.leaders, boxes)
                + count_hits(places.boxes, leaders)
                + count_hits(places.leaders, leaders) / 3
            )
            free = np.flatnonzero(count_hits(places.boxes, boxes) == 0)
            if len(free):
                best = free[np.argmin((places.costs + CROSSING_COST * crossings)[free])]
                chosen[number] = places.boxes[best], places.leaders[best]
    return chosen
