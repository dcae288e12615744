"""Running the time loop from Python, and dealing with the trouble that it reports."""

from typing import Any

from pickett.errors import SolverError
from pickett.scenario.schema import Unit
from pickett.solver.deploy import with_more_room
from pickett.solver.state import FINE, NEEDS_ROOM, NOT_A_NUMBER, Battle
from pickett.solver.stepping import Team, advance
from pickett.solver.strides import MOST_STRIDES


def run_until(team: Team | None, battle: Battle, step: int, units: list[Unit]) -> Battle:
    """Step on until `step` begins. The battle comes back with more room if its windows grew."""
    compiled: Any = advance
    while True:
        (compiled.py_func if team else compiled)(team, battle, step)
        clock = battle.clock[0]
        if clock["trouble"] == FINE:
            return battle
        if clock["trouble"] == NEEDS_ROOM:
            battle = with_more_room(battle)
            continue
        place = f"At {battle.times[clock['step']]:g} s, {units[clock['troubled_unit']].name}"
        if clock["trouble"] == NOT_A_NUMBER:
            raise SolverError(
                f"{place} has a density that is not a number. "
                "Check its strength and shape, and the rates under model."
            )
        raise SolverError(
            f"{place} loses men so fast that one step needs over {MOST_STRIDES:,} parts. "
            "Lower model.close_combat or the rates of fire, or raise model.fire_area."
        )
