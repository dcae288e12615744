"""Ways to solve a battle and read what came of it."""

from dataclasses import dataclass

import numpy as np

from pickett.battle.solve import compile_solver, solve
from pickett.solver.deploy import deploy
from pickett.solver.driver import run_until
from pickett.solver.lattice import axes_of, unit_densities
from pickett.terrain.ground import build_ground


def courses(scenario):
    """Each unit's history, indexed by time, in the scenario's order."""
    history = solve(scenario).history.to_pandas()
    return {name: rows.set_index("time_s") for name, rows in history.groupby("unit", sort=False)}


def endings(scenario):
    """The history's last rows, indexed by unit."""
    return solve(scenario).history.to_pandas().groupby("unit", sort=False).last()


def turn(start, end):
    return (np.subtract(end, start) + 180) % 360 - 180


@dataclass
class Fields:
    """The solver's own state at the end, with an entry for each unit in the scenario's order."""

    density: np.ndarray  # [unit, y, x], before it is scaled to the unit's strength
    strength: np.ndarray
    put_back: np.ndarray  # men that the scaling has had to supply so far


def final_fields(scenario):
    compile_solver(precision=scenario.solver.precision)
    ground = build_ground(scenario)
    muster, battle = deploy(scenario, ground, threads=1)
    units = muster.members
    battle = run_until(None, battle, len(battle.times), units)
    density = np.zeros((len(units), *ground.going.shape))
    for number, rows, columns, field in unit_densities(battle, *axes_of(scenario)):
        density[number, rows, columns] = field / battle.budgets["scale"][number]
    order = [units.index(unit) for unit in scenario.units]
    return Fields(
        density[order],
        battle.situation.forces["strength"][order],
        battle.budgets["put_back"][order],
    )


def spread(density, spacing=8):
    """The standard deviations along x and y, and their correlation."""
    j, i = np.indices(density.shape)
    covariance = np.cov(i.ravel(), j.ravel(), aweights=density.ravel(), bias=True) * spacing**2
    x, y = np.sqrt(np.diag(covariance))
    return x, y, covariance[0, 1] / (x * y)
