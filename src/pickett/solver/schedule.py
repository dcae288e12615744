"""When steps begin, and which of them are recorded."""

import math

import numpy as np

from pickett.errors import SolverError
from pickett.model.walking import DOUBLE_TIME
from pickett.scenario.schema import Scenario
from pickett.solver.steppings import STEPPINGS
from pickett.solver.substeps import emptying_rate

MOST_STEPS = 20_000_000


def multiples(interval: float, duration: float) -> np.ndarray:
    """0, one interval, two … and the duration, rounded so that equal times compare equal."""
    inner = np.arange(math.ceil(duration / interval - 1e-9)) * interval
    return np.append(inner.round(9), duration)


def halting_rate(scenario: Scenario, best_going: float) -> float:
    """The share of the gap to his place that a man near it closes in a second: h's slope at 0."""
    model = scenario.model
    return model.max_speed * best_going * 2.0 / math.sqrt(math.pi) / (1.5 * model.goal_scale)


def fixed_step(scenario: Scenario, best_going: float) -> float:
    """`time.step`, divided until it is stable however fast the men come to walk."""
    model, time = scenario.model, scenario.time
    top_speed = DOUBLE_TIME * model.max_speed * best_going
    # Diffusion moves ξ at up to 2 D / Δs along each axis.
    moving = emptying_rate(top_speed, 2.0 * model.diffusion, scenario.grid.spacing)
    step, rate = (
        min(time.step, time.duration),
        max(moving, 2.0 * halting_rate(scenario, best_going)),
    )
    step /= max(math.ceil(min(step * rate, 1e18) - 1e-9), 1)
    if time.duration / step > MOST_STEPS:
        raise SolverError(
            f"{scenario.name}: these speeds need steps of {step:.2g} s, over {MOST_STEPS:,} of "
            "them. Lower model.max_speed, model.diffusion or time.duration, or raise grid.spacing "
            "or model.goal_scale."
        )
    return step


def longest_step(scenario: Scenario, best_going: float) -> float:
    """The longest adaptive step, which must still follow men as they halt."""
    limits = STEPPINGS[scenario.solver.stepping]
    return min(
        limits.longest_step, limits.most_halting / max(halting_rate(scenario, best_going), 1e-9)
    )


def stops(scenario: Scenario, step: float) -> tuple[np.ndarray, np.ndarray]:
    """The times at which a step must begin or end, and the times to record."""
    time, limits = scenario.time, STEPPINGS[scenario.solver.stepping]
    recorded = multiples(time.record_every, time.duration)
    times = multiples(max(step, limits.stop_every), time.duration)
    if limits.longest_step:
        due = [each.until or each.time for unit in scenario.units for _, each in unit.conditions()]
        due += [member.arrives for member in scenario.units + scenario.batteries]
        times = np.union1d(times, [moment for moment in due if moment and moment < time.duration])
    return np.union1d(times, recorded) if limits.stops_to_record else times, recorded
