"""Writing the history, at a step's start or within a step."""

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.situation import FIRING, HALTED
from pickett.model.targets import is_firing
from pickett.solver.state import Battle

SAME_TIME = 1e-10


@routine
def write_row(battle: Battle, row: int) -> None:
    for number, entry in enumerate(battle.history[row]):
        unit = battle.situation.forces[number]
        entry.strength, entry.x, entry.y = unit.strength, unit.x, unit.y
        entry.bearing, entry.morale, entry.state = unit.bearing, unit.morale, unit.state
        entry.close_losses, entry.ranged_losses = unit.close_losses, unit.ranged_losses
        entry.front, entry.depth, entry.ammunition = unit.front, unit.depth, unit.ammunition
        is_shown_firing = unit.activity != HALTED and is_firing(battle.situation, unit)
        entry.captured, entry.activity = unit.captured, FIRING if is_shown_firing else unit.activity


@formula
def record_due(battle: Battle, time: float) -> None:
    clock = battle.clock[0]
    while battle.record_times[clock.recorded] <= time + SAME_TIME:
        write_row(battle, clock.recorded)
        clock.recorded += 1


@formula
def between(start: float, end: float, share: float) -> float:
    return start if start == end else start + share * (end - start)  # both may be infinite


@formula
def interpolate(entry: Record, start: Record, end: Record, share: float) -> None:
    """All that is known only at the ends of a step."""
    entry.strength = between(start.strength, end.strength, share)
    entry.close_losses = between(start.close_losses, end.close_losses, share)
    entry.ranged_losses = between(start.ranged_losses, end.ranged_losses, share)
    entry.captured = between(start.captured, end.captured, share)
    entry.ammunition = between(start.ammunition, end.ammunition, share)
    entry.x, entry.y = between(start.x, end.x, share), between(start.y, end.y, share)


@formula
def record_step(battle: Battle) -> None:
    """Record a step's start, and complete the rows that fell within the step before."""
    clock, history = battle.clock[0], battle.history
    record_due(battle, clock.time)
    if battle.constants.stops_to_record:
        return
    # Two spare rows take turns to hold the ends of the step.
    start, end = len(history) - 1 - clock.steps % 2, len(history) - 2 + clock.steps % 2
    write_row(battle, end)
    for row in range(clock.completed, clock.recorded):
        if battle.record_times[row] < clock.time - SAME_TIME:
            share = (battle.record_times[row] - clock.last_time) / (clock.time - clock.last_time)
            for number, entry in enumerate(history[row]):
                interpolate(entry, history[start, number], history[end, number], share)
    clock.completed, clock.last_time = clock.recorded, clock.time
