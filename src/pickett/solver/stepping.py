"""The time loop, for one thread or for a team of threads and ranks."""

from typing import Protocol

from pickett.compiled.kernels import formula, kernel
from pickett.solver.command import begin_step
from pickett.solver.state import OK, Battle
from pickett.solver.substeps import (
    accept_first_stage,
    begin_substep,
    collect_tallies,
    finish_substep,
)
from pickett.solver.sweep import sweep
from pickett.solver.windows import find_men, fit_windows, move_in


class Team(Protocol):
    def stage(self, battle: Battle, first: bool) -> None: ...
    def refit(self, battle: Battle) -> None: ...


@formula
def stage(team: Team | None, battle: Battle, first: bool) -> None:
    if team is None:
        sweep(battle, 0, first)
        collect_tallies(battle)
    else:
        team.stage(battle, first)


@kernel(allocates=True)  # a formula keeps no reference counts, and would never free the charts
def refit_alone(battle: Battle) -> None:
    find_men(battle)
    old, new = fit_windows(battle)
    move_in(battle, 0, old, new)


@formula
def refit(team: Team | None, battle: Battle) -> None:
    if team is None:
        refit_alone(battle)
    else:
        team.refit(battle)


@kernel(allocates=True)
def advance(team: Team | None, battle: Battle, last_stop: int) -> None:
    """Step on until `last_stop` is reached, the battle is over or the status is not OK.

    Without a team this runs compiled. A team runs the same lines in Python, where MPI is.
    """
    clock = battle.clock[0]
    while clock["stop"] < last_stop:
        if clock["travel"] >= battle.constants.refit_travel:
            refit(team, battle)
        if clock["status"] != OK or not begin_step(battle):
            return
        while clock["time_left"] > 0.0:
            begin_substep(battle)
            stage(team, battle, True)
            if accept_first_stage(battle):
                stage(team, battle, False)
                finish_substep(battle)
            if clock["status"] != OK:
                return
        clock["time"] = clock["step_end"]
        clock["steps"] += 1
        if clock["time"] == battle.times[clock["stop"] + 1]:
            clock["stop"] += 1
