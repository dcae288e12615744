"""Batteries on a map: where each stands, where it came from, and whether it can still fire."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from pickett.plots.palette import ROLES, SIDE_COLOURS, SIDE_MARKERS, role_of
from pickett.plots.style import INK
from pickett.results.batteries import BATTERY_STATES
from pickett.scenario.schema import Scenario

LABELS = {
    "silent": "Battery out of ammunition",
    "lost": "Battery lost",
    "absent": "Battery yet to arrive",
}


class Emplacement(NamedTuple):
    """A battery at one time."""

    side: str
    path: np.ndarray  # its places so far, as [time, 2]
    bearing: float
    state: str = "ready"

    @property
    def place(self) -> tuple[float, float]:
        return self.path[-1, 0], self.path[-1, 1]


def first_emplacements(scenario: Scenario, time: float = 0.0) -> dict[str, Emplacement]:
    """Of batteries that have done nothing by then but arrive."""
    return {
        it.name: Emplacement(
            it.side, np.array([it.position]), it.bearing, "absent" if time < it.arrives else "ready"
        )
        for it in scenario.batteries
    }


def battery_look(role: str, state: str = "ready", colour: str | None = None) -> dict[str, Any]:
    colour = colour or SIDE_COLOURS[role]
    size = 4.2 if role == "attacker" else 3.8  # a square looks larger than a circle
    look = {"ls": "", "marker": SIDE_MARKERS[role], "color": colour, "ms": size}
    by_state: dict[str, dict[str, Any]] = {
        "ready": {"mec": "white", "mew": 0.5},
        "silent": {"mfc": "white", "mew": 0.8, "ms": size - 0.8},
        "absent": {"mfc": "none", "mew": 0.6, "alpha": 0.4},
        "lost": {"marker": "X", "ms": 5.5, "mec": "white", "mew": 0.5},
    }
    return look | by_state[state]


def draw_batteries(
    axes: Axes, scenario: Scenario, batteries: Sequence[Emplacement]
) -> list[Artist]:
    drawn: list[Artist] = []
    for role in ROLES:
        own = [battery for battery in batteries if role_of(scenario, battery.side) == role]
        if paths := [battery.path for battery in own if (battery.path != battery.path[0]).any()]:
            pen: dict[str, Any] = {"colors": SIDE_COLOURS[role], "lw": 0.6, "ls": (0, (1, 1.2))}
            trails = LineCollection(paths, zorder=5, gid=f"{role} battery paths", **pen)
            drawn.append(axes.add_collection(trails, autolim=False))
        for state in BATTERY_STATES:
            if places := [battery.place for battery in own if battery.state == state]:
                gid = f"{role} batteries" + f" {state}" * (state in LABELS)
                marks = Line2D(
                    *np.transpose(places), zorder=6, gid=gid, **battery_look(role, state)
                )
                drawn.append(axes.add_line(marks))
    return drawn


def state_entries(states: set[str]) -> list[Artist]:
    """The legend's entries for those of the states that need one."""
    return [
        Line2D([], [], label=label, **battery_look("defender", state, INK))
        for state, label in LABELS.items()
        if state in states
    ]
