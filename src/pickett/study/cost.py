"""Rough estimates of the time and memory that a case takes, with no margin for safety."""

import math
from statistics import fmean

from pickett.scenario.orders import Shape
from pickett.scenario.schema import Scenario, Unit
from pickett.study.study import Study

# As measured on the machine that `pace.py` compares with, once compiled.
CELL_STEP_SECONDS = 7.0e-9  # with fixed steps, as `cell_steps` counts them
CASE_SECONDS = 0.006  # to read, set up and store any case
FORCE_SECONDS = 0.001  # more, for each unit or battery
EXTENDED_COST = 1.4

# The longest step in seconds, and a step's cost in fixed steps. The solver's own limits are not
# imported, since that would load the compiler.
LONG_STEPS = {"adaptive": (5.0, 1.2), "lean": (7.0, 1.0)}

WINDOW_DEVIATIONS = 4.0  # how far a window reaches from its unit's centre
WINDOW_MARGIN_CELLS = 6
PROCESS_MEGABYTES = 350.0  # Python, its libraries and the compiled kernels
BYTES_A_MAP_CELL = 160  # most of it while the ground is painted
BYTES_A_WINDOW_CELL = 400
BYTES_A_HISTORY_ROW = 300


def window_cells(unit: Unit, scenario: Scenario) -> float:
    """The cells around a formation at its largest, averaged over the bearings that it may take."""
    variance = max(shape.front**2 + shape.depth**2 for shape in shapes_of(unit)) / 2
    return cells_around(variance, variance, scenario)


def swept_cells(unit: Unit, scenario: Scenario) -> float:
    """Those of its window that hold men: far fewer in a long line."""
    return max(cells_around(it.front**2, it.depth**2, scenario) for it in shapes_of(unit))


def shapes_of(unit: Unit) -> list[Shape]:
    marches = [order.march for order in unit.orders if order.march]
    return [unit.shape, *(march.shape for march in marches if march.shape)]


def cells_around(along: float, across: float, scenario: Scenario) -> float:
    """Given the variances of a formation."""
    grid, spreading = scenario.grid, 2 * scenario.model.diffusion * scenario.time.duration
    if not scenario.solver.windows:
        return grid.nx * grid.ny
    front, depth = (
        2 * WINDOW_DEVIATIONS * math.sqrt(variance + spreading) / grid.spacing + WINDOW_MARGIN_CELLS
        for variance in (along, across)
    )
    return min(front, max(grid.nx, grid.ny)) * min(depth, grid.nx, grid.ny)


def cell_steps(scenario: Scenario) -> float:
    """Swept cells times steps. A step too long for the grid counts as the several it becomes."""
    spacing, model = scenario.grid.spacing, scenario.model
    stable_step = 1 / (2 * model.max_speed / spacing + 4 * model.diffusion / spacing**2)
    step = min(scenario.time.step, stable_step)
    if scenario.solver.stepping in LONG_STEPS:
        longest, cost = LONG_STEPS[scenario.solver.stepping]
        longest = min(longest, 1 / (model.max_speed / spacing + 8 * model.diffusion / spacing**2))
        if scenario.solver.stepping == "adaptive":
            longest = min(longest, scenario.time.record_every)
        step = max(step, longest / cost)
    steps = scenario.time.duration / step
    return steps * sum(swept_cells(unit, scenario) for unit in scenario.units)


def forces_in(scenario: Scenario) -> int:
    return len(scenario.units) + len(scenario.batteries)


def case_seconds(scenario: Scenario) -> float:
    """About how long one core takes to solve the scenario and store its result."""
    rules = EXTENDED_COST if scenario.model.rules == "extended" else 1.0
    stepping = CELL_STEP_SECONDS * cell_steps(scenario) * rules
    return CASE_SECONDS + FORCE_SECONDS * forces_in(scenario) + stepping


def mean_case_seconds(study: Study) -> float:
    """From a few cases of the base and of each variant, since a draw may change the cost."""
    sample = study.known_numbers[:: len(study.known_numbers) // 8 + 1]
    return fmean(case_seconds(study.case(n, variant)) for variant in study.makers for n in sample)


def case_megabytes(scenario: Scenario) -> float:
    """About the peak memory of a process that solves the scenario."""
    rows = len(scenario.units) * scenario.time.duration / scenario.time.record_every
    data = (
        BYTES_A_MAP_CELL * scenario.grid.nx * scenario.grid.ny
        + BYTES_A_WINDOW_CELL * sum(window_cells(unit, scenario) for unit in scenario.units)
        + BYTES_A_HISTORY_ROW * rows
    )
    return PROCESS_MEGABYTES + data / 1e6
