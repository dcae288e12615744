"""The limits that make each `solver.stepping`. docs/model.md gives their reasons."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Stepping:
    longest_step: float  # seconds; 0 for steps of `time.step` alone
    stop_every: float  # steps meet at these multiples
    stops_to_record: bool  # otherwise the history is interpolated within a step
    most_halting: float  # the share of a man's gap to his place that a step may close
    centroid_travel: float  # the cells that a step may carry a unit's centroid,
    fastest_travel: float  # and its fastest men, though the sweep holds them to one
    occupied_share: float  # a cell with less of its window's mean density holds no men
    refit_travel: float  # windows are fitted again when anyone can have walked so many cells
    settled: float  # a unit rests if no man is so many goal scales from his place,
    still: float  # and its speed is under this share of Vm


ADAPTIVE = Stepping(
    longest_step=5.0,
    stop_every=10.0,
    stops_to_record=True,
    most_halting=0.7,
    centroid_travel=0.8,
    fastest_travel=1.25,
    occupied_share=3e-3,
    refit_travel=1.0,
    settled=0.05,
    still=1e-4,
)
LEAN = Stepping(
    longest_step=7.0,
    stop_every=20.0,
    stops_to_record=False,
    most_halting=0.98,
    centroid_travel=1.0,
    fastest_travel=2.0,
    occupied_share=1e-2,
    refit_travel=3.0,
    settled=0.1,
    still=1e-2,
)
FIXED = replace(ADAPTIVE, longest_step=0.0, stop_every=0.0, still=0.0)
STEPPINGS = {"fixed": FIXED, "adaptive": ADAPTIVE, "lean": LEAN}
