"""What the solver may leave undone, for each `solver.effort`."""

from typing import NamedTuple


class Neglect(NamedTuple):
    occupied_share: float  # a cell with less of its window's mean density holds no men
    refit_travel: float  # windows are fitted again when anyone can have walked so many cells
    settled: float  # with adaptive steps a unit rests if no man is so far out, in goal scales,
    still: float  # and its speed is under this share of Vm


NEGLECT = {
    "full": Neglect(occupied_share=3e-3, refit_travel=1.0, settled=0.05, still=1e-4),
    "lean": Neglect(occupied_share=5e-2, refit_travel=1.0, settled=0.5, still=1e-3),
}
