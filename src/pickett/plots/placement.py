"""Choose a place on the page for each label, so that none overlap and few leader lines cross."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

# What a fault costs, as points of leader line that we would draw to avoid it.
CROSSING_COST = 60
OMISSION_COST = 1e4
OVERLAP_COST = 1e6

ROUNDS = 5
GROUP = 6  # labels that are lifted and laid again together


class Places(NamedTuple):
    """Where one label could go: the text's box, its leader line, and the cost of going there."""

    boxes: np.ndarray
    leaders: np.ndarray
    costs: np.ndarray


class Page:
    """All labels' places in one list, each with its cost given the places that are taken."""

    def __init__(self, choices: Sequence[Places]) -> None:
        self.places = Places(*map(np.concatenate, zip(*choices, strict=True)))
        self.starts = np.cumsum([0, *(len(places.costs) for places in choices)])
        self.boxes = shapely.STRtree(self.places.boxes)
        self.leaders = shapely.STRtree(self.places.leaders)
        self.costs = self.places.costs.copy()
        self.taken: dict[int, int] = {}
        self.clashes = cache(self.find_clashes)

    def find_clashes(self, place: int) -> list[tuple[np.ndarray, float]]:
        box, leader = self.places.boxes[place], self.places.leaders[place]
        return [
            (self.boxes.query(box), OVERLAP_COST),
            (self.boxes.query(leader, "intersects"), CROSSING_COST),
            (self.leaders.query(box, "intersects"), CROSSING_COST),
            (self.leaders.query(leader, "intersects"), CROSSING_COST / 3),
        ]

    def take(self, label: int, place: int) -> None:
        self.taken[label] = place
        for others, cost in self.clashes(place):
            self.costs[others] += cost

    def omission_cost(self, label: int) -> float:
        """Higher for the first labels, which matter most."""
        return OMISSION_COST * (2 - label / len(self.starts))

    def lay(self, labels: Iterable[int]) -> float:
        """Give each label in turn its cheapest free place, and return what they all cost."""
        total = 0.0
        for label in labels:
            costs = self.costs[self.starts[label] : self.starts[label + 1]]
            total += (cost := costs.min(initial=self.omission_cost(label)))
            if cost < self.omission_cost(label):
                self.take(label, int(self.starts[label] + costs.argmin()))
        return total

    def lift(self, labels: Iterable[int]) -> float:
        """Free the labels' places, and return what they all cost."""
        total = 0.0
        for label in labels:
            if (place := self.taken.pop(label, None)) is None:
                total += self.omission_cost(label)
                continue
            for others, cost in self.clashes(place):
                self.costs[others] -= cost
            total += self.costs[place]
        return total


def choose_places(
    anchors: np.ndarray, choices: Sequence[Places]
) -> dict[int, tuple[shapely.Polygon, shapely.LineString]]:
    """The box and leader of each label that has room.

    After a greedy start, neighbours are laid again in other orders, and each gain is kept.
    """
    page, random = Page(choices), np.random.default_rng(0)
    page.lay(range(len(choices)))
    for anchor in np.tile(anchors, (ROUNDS, 1)):
        group = np.argsort(np.hypot(*(anchors - anchor).T), kind="stable")[:GROUP]
        before = {label: page.taken[label] for label in group if label in page.taken}
        if page.lift(group) < page.lay(random.permutation(group)):
            page.lift(group)
            for label, place in before.items():
                page.take(label, place)
    boxes, leaders, _ = page.places
    return {label: (boxes[place], leaders[place]) for label, place in page.taken.items()}
