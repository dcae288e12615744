"""When steps begin, and which of them are recorded."""

import math

import numpy as np

from pickett.errors import SolverError
from pickett.model.walking import DOUBLE_TIME
from pickett.scenario.schema import Scenario
from pickett.solver.strides import emptying_rate

MOST_STEPS = 20_000_000


def multiples(interval: float, duration: float) -> np.ndarray:
    """0, one interval, two … and the duration, rounded so that equal times compare equal."""
    inner = np.arange(math.ceil(duration / interval - 1e-9)) * interval
    return np.append(inner.round(9), duration)


def parts_of_a_step(scenario: Scenario, best_going: float) -> int:
    """How many parts a step needs to be stable, however fast the men come to walk."""
    model, spacing = scenario.model, scenario.grid.spacing
    top_speed = DOUBLE_TIME * model.max_speed * best_going
    # Diffusion moves ξ at up to 2 D / Δs along each axis.
    moving = emptying_rate.py_func(top_speed, 2.0 * model.diffusion, spacing)  # type: ignore[attr-defined]
    # Near its goal a man closes this share of the gap a second: the slope of h at zero.
    halting = model.max_speed * best_going * 2.0 / math.sqrt(math.pi) / (1.5 * model.goal_scale)
    step = min(scenario.time.step, scenario.time.duration)
    return max(math.ceil(min(step * max(moving, 2.0 * halting), 1e18) - 1e-9), 1)


def schedule(scenario: Scenario, best_going: float) -> tuple[np.ndarray, np.ndarray]:
    """The times at which steps begin and end, and the numbers of those to record."""
    time = scenario.time
    step = min(time.step, time.duration) / parts_of_a_step(scenario, best_going)
    if time.duration / step > MOST_STEPS:
        raise SolverError(
            f"{scenario.name}: these speeds need steps of {step:.2g} s, over {MOST_STEPS:,} of "
            "them. Lower model.max_speed, model.diffusion or time.duration, or raise grid.spacing "
            "or model.goal_scale."
        )
    recorded = multiples(time.record_every, time.duration)
    times = np.union1d(multiples(step, time.duration), recorded)
    return times, np.searchsorted(times, recorded)
