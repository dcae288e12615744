"""The mass budget around the two stages of a substep: a step, or a part of one that is too long.

Fire and capture thin a whole unit alike, so are a factor E on the density, outside the sweep.
With F for transport and close combat, Heun's method becomes

    ρ* = E (ρ + Δt F(ρ))        ρ′ = ½ E ρ + ½ (ρ* + Δt F(ρ*))

E is first predicted from the fire at the substep's start, then corrected to the mean of that and
the fire at its end. Strength is kept in float64 from the losses. The density is scaled to match
it, which also puts back the men that round-off or a window's edge has mislaid.
"""

import math

from pickett.compiled.kernels import Record, formula, kernel
from pickett.solver.command import pose_formations
from pickett.solver.fire import find_exposures
from pickett.solver.guns import book_batteries, find_threats
from pickett.solver.state import (
    CLOSE,
    LAG,
    LOSS_RATE,
    MEN,
    MOMENT_X,
    MOMENT_Y,
    NOT_A_NUMBER,
    SPEED,
    TOO_STIFF,
    Battle,
    are_guns_exposed,
)
from pickett.solver.windows import share_of_mean_density

MOST_LOST = 0.1  # the share of a cell or a unit that one substep may kill
MOST_SUBSTEPS = 100_000  # in one step
ADAPTIVE_LOST = 0.2  # an adaptive substep may kill more


@formula
def emptying_rate(speed: float, diffusion: float, spacing: float) -> float:
    """The most of a cell that can flow out in a second. The limiter can double a face's density."""
    return 2.0 * math.sqrt(2.0) * speed / spacing + 4.0 * diffusion / spacing**2


@kernel()
def collect_tallies(battle: Battle) -> None:
    """Add up the threads' and lanes' tallies, and clear them for the next sweep."""
    for unit in range(battle.situation.units):
        for kind in range(battle.sums.shape[1]):
            total = 0.0
            for thread in range(len(battle.tallies)):
                lanes = battle.tallies[thread, unit].sums[kind]
                for lane in range(8):
                    total, lanes[lane] = total + lanes[lane], 0.0
            battle.sums[unit, kind] = total
        for kind in range(battle.peaks.shape[1]):
            peak = 0.0
            for thread in range(len(battle.tallies)):
                peaks = battle.tallies[thread, unit].peaks[kind]
                for lane in range(16):
                    peak, peaks[lane] = max(peak, peaks[lane]), 0.0
            battle.peaks[unit, kind] = peak
    if are_guns_exposed(battle):
        find_threats(battle)


@kernel()
def begin_substep(battle: Battle) -> None:
    clock = battle.clock[0]
    clock.substep = clock.time_left / max(math.ceil(clock.time_left / clock.longest_substep), 1)
    clock.substeps += 1
    for number, formation in enumerate(battle.formations):
        formation.scale = battle.budgets[number].scale
        if battle.constants.adaptive:  # a few stragglers must not set the step for all
            formation.dense = share_of_mean_density(battle, number, 1.0)
    pose_formations(battle, clock.time_left)


@formula
def fastest_rate(battle: Battle) -> float:
    """One over the longest substep that keeps densities positive and losses accurate."""
    constants, fastest = battle.constants, 0.0
    for unit, peaks in enumerate(battle.peaks):
        fire = battle.fires[unit]
        emptying = emptying_rate(peaks[SPEED], constants.diffusion, constants.spacing)
        losing = max(peaks[LOSS_RATE], fire.incoming + fire.taking) / MOST_LOST
        if constants.adaptive:
            centroid = (abs(fire.velocity_x) + abs(fire.velocity_y)) / constants.centroid_travel
            emptying = max(centroid, peaks[SPEED] / constants.fastest_travel) / constants.spacing
            emptying += emptying_rate(0.0, 2.0 * constants.diffusion, constants.spacing)
            losing *= MOST_LOST / ADAPTIVE_LOST
        rate = max(emptying + peaks[LOSS_RATE], losing)
        if rate > fastest:
            fastest, battle.clock[0].limiting_unit = rate, unit
    return fastest


@kernel()
def accept_first_stage(battle: Battle) -> bool:
    """Prepare the second stage, or give False if the substep was too long for what it met."""
    clock, substep = battle.clock[0], battle.clock[0].substep
    clock.block_stages += battle.row_starts[-1]
    find_exposures(battle, True)
    rate = fastest_rate(battle)
    clock.longest_substep = 0.99 / rate
    if clock.substeps > MOST_SUBSTEPS or not rate * clock.time_left < 1e15:
        clock.status = TOO_STIFF
        return False
    if rate * substep > 1.0:
        return False

    fastest = 0.0
    for number, budget in enumerate(battle.budgets):
        fire = battle.fires[number]
        budget.first_loss = substep * battle.sums[number, CLOSE] * budget.men_per_tally
        budget.first_strength = battle.situation.forces[number].strength
        battle.formations[number].incoming = fire.incoming
        battle.formations[number].cover = fire.cover
        survival = math.exp(-substep * (fire.exposure + fire.taking))
        battle.formations[number].scale = survival
        battle.formations[number].carry = survival * budget.scale
        fastest = max(fastest, battle.peaks[number, SPEED])
    for number in range(battle.situation.units, len(battle.sums)):
        battle.fires[number].first_threat = battle.sums[number, CLOSE]
    pose_formations(battle, clock.time_left - substep)
    spacing = battle.constants.spacing
    clock.travel += substep * (fastest + 2.0 * battle.constants.diffusion / spacing) / spacing
    return True


@formula
def close_loss(battle: Battle, number: int) -> float:
    budget = battle.budgets[number]
    second_loss = battle.clock[0].substep * battle.sums[number, CLOSE] * budget.men_per_tally
    return min(0.5 * (budget.first_loss + second_loss), budget.first_strength)


@formula
def ranged_loss(budget: Record, exposure: float, substep: float) -> float:
    return -math.expm1(-substep * exposure) * (budget.first_strength - 0.5 * budget.first_loss)


@kernel()
def finish_substep(battle: Battle) -> None:
    """Find the new centroids, and book the substep's losses."""
    clock, substep = battle.clock[0], battle.clock[0].substep
    for number, budget in enumerate(battle.budgets):
        unit, sums, close = (
            battle.situation.forces[number],
            battle.sums[number],
            close_loss(battle, number),
        )
        fire = battle.fires[number]
        unit.strength -= close + ranged_loss(budget, fire.first_exposure + fire.taking, substep)
        unit.close_losses += close
        budget.put_back += unit.strength - sums[MEN] * budget.men_per_tally
        if not battle.formations[number].resting:
            budget.lag = battle.peaks[number, LAG]
        # A resting unit's centroid moves only if close combat or cover has worn it unevenly.
        if sums[MEN] > 0.0 and (close + fire.cover > 0.0 or not battle.formations[number].resting):
            x, y = sums[MOMENT_X] / sums[MEN], sums[MOMENT_Y] / sums[MEN]
            unit.travelled += math.sqrt((x - unit.x) ** 2 + (y - unit.y) ** 2)
            unit.x, unit.y = x, y
    find_exposures(battle, False)
    for number, budget in enumerate(battle.budgets):
        unit, found = (
            battle.situation.forces[number],
            battle.sums[number, MEN] * budget.men_per_tally,
        )
        exposure, taking = battle.fires[number].exposure, battle.fires[number].taking
        ranged = ranged_loss(budget, exposure + taking, substep)
        taken = ranged * taking / (exposure + taking) if taking > 0.0 else 0.0
        unit.ranged_losses += ranged - taken
        unit.captured += taken
        unit.strength = max(budget.first_strength - close_loss(battle, number) - ranged, 0.0)
        budget.losing = (budget.first_strength - unit.strength) / substep
        if not math.isfinite(found + ranged + unit.close_losses):
            clock.status, clock.limiting_unit = NOT_A_NUMBER, number
        elif found > 0.0:
            budget.scale = unit.strength / found
    if are_guns_exposed(battle):
        book_batteries(battle)
    clock.block_stages += battle.row_starts[-1]
    clock.time_left -= substep
