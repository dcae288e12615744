"""One battle, from its scenario to its result."""

import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from pickett.battle.fields import field_recorder, field_steps
from pickett.battle.provenance import provenance
from pickett.battle.result import Result, history_table, summarise
from pickett.battle.story import story
from pickett.compiled.kernels import compiling_alone, is_compiled
from pickett.compiled.lanes import WIDTH
from pickett.parallel.team import form_team
from pickett.parallel.world import World
from pickett.results.history import BATTERY_SCHEMA, HISTORY_SCHEMA
from pickett.scenario.load import scenario_from_data
from pickett.scenario.schema import Scenario
from pickett.solver.deploy import deploy
from pickett.solver.driver import run_until
from pickett.terrain.ground import build_ground

REPORTS = 100
KEPT_BYTES = 32 * 2**20


def variant_name(threads: int, ranks: int, precision: str) -> str:
    return (
        f"{precision}-{'threads' if threads > 1 else 'thread'}-{'ranks' if ranks > 1 else 'rank'}"
    )


def needs_compiling(threads: int, ranks: int, precision: str) -> bool:
    return not is_compiled(variant_name(threads, ranks, precision))


@cache
def compile_solver(threads: int = 1, ranks: int = 1, precision: str = "single") -> None:
    """Compile the kernels that such a run needs, or load them, by solving a tiny battle."""
    unit = {"name": "A", "side": "A", "strength": 1, "morale": 1, "bearing": 0}
    data = {
        "name": "warm-up",
        "grid": {"nx": 12, "ny": 12, "spacing": 8},
        "time": {"step": 1, "duration": 2},
        "sides": {"attacker": "A", "defender": "B"},
        "solver": {"precision": precision},
        "units": [{**unit, "position": [40, 40], "shape": {"front": 10, "depth": 10}}],
    }
    scenario = scenario_from_data(data, Path("warm-up"))
    ground = build_ground(scenario)
    with compiling_alone(variant_name(threads, ranks, precision)):
        muster, battle = deploy(scenario, ground, threads)
        with form_team(battle, World(), forced=ranks > 1) as team:
            run_until(team, battle, len(battle.times), muster.members)


@cache
def keep_freed_memory() -> None:
    """Else each case of a study has all its pages mapped afresh, which takes a twentieth of it.

    The GNU allocator keeps twice the largest block that it has freed. This one is never touched.
    """
    np.empty(KEPT_BYTES // 2, np.uint8)


def solve(
    scenario: Scenario,
    *,
    threads: int = 1,
    world: World | None = None,
    fields: tuple[Path, float] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Solve a battle. Every rank of `world` must call this, and each gets the whole result.

    `fields` is a NetCDF file and the seconds between its densities. `progress` is told the share
    that is done.
    """
    world = world or World()
    ground = build_ground(scenario)
    compile_solver(threads, world.size, scenario.solver.precision)
    keep_freed_memory()
    started = time.perf_counter()
    muster, battle = deploy(scenario, ground, threads)
    numbers = {id(force): number for number, force in enumerate(muster.members)}
    order = [numbers[id(unit)] for unit in scenario.units]
    end = len(battle.times)
    snapshots = field_steps(battle.times, fields[1]) if fields else []
    reports = range(0, end, -(-end // REPORTS)) if progress else []
    path = fields[0] if fields and world.rank == 0 else None

    with (
        form_team(battle, world) as team,
        field_recorder(path, scenario, ground, battle.times[snapshots], order) as record,
    ):
        stepping_started = time.perf_counter()
        for stop in sorted({*snapshots, *reports, end}):
            battle = run_until(team, battle, stop, muster.members)
            if stop in snapshots:
                if team:
                    team.gather(battle)
                record(battle)
            if progress:
                progress(stop / end)

    ended = time.perf_counter()
    run = provenance(scenario, world.size, threads) | {
        "solver_seconds": ended - started,
        "stepping_seconds": ended - stepping_started,
        "steps": int(battle.clock[0]["steps"]),
        "cell_stages": int(battle.clock[0]["block_stages"]) * WIDTH,
        "men_put_back": float(np.abs(battle.budgets["put_back"]).sum()),
    }
    times, entries = battle.record_times[:-1], battle.history[:-2, order]
    batteries = None
    if battle.constants.guns_change:
        guns = [numbers[id(battery)] for battery in scenario.batteries]
        batteries = history_table(
            BATTERY_SCHEMA, scenario.batteries, times, battle.history[:-2, guns]
        )
    history = history_table(HISTORY_SCHEMA, scenario.units, times, entries)
    summary = summarise(scenario, entries, run) | {"story": story(muster)}
    return Result(scenario, history, summary, batteries)
