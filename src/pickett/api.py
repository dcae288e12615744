"""The commands `run`, `cases` and `check` as functions. `pickett` itself exports them."""

from pathlib import Path

from pickett.battle.result import Result
from pickett.battle.running import run_battle
from pickett.checking import check
from pickett.parallel.world import join_world
from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Scenario

__all__ = ["Result", "Scenario", "check", "load_scenario", "run", "write_cases"]


def run(
    scenario: Scenario | str | Path,
    out: str | Path | None = None,
    *,
    threads: int = 1,
    fields_every: float | None = None,
) -> Result:
    """Solve a scenario, or the one in a file, and save the results if `out` names a folder.

    Under an MPI launcher the ranks share the battle, and each gets the whole result.
    """
    world = join_world()
    with world.guard():
        source = None if isinstance(scenario, Scenario) else Path(scenario)
        loaded = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
        folder = None if out is None else Path(out)
        return run_battle(loaded, folder, threads, fields_every, world, source=source)


def write_cases(study: str | Path, out: str | Path, *, cases: int | None = None) -> list[Path]:
    """Write a study's cases as scenario files, and give their paths: the base's, then variants'."""
    from pickett.study.export import export_cases

    return export_cases(Path(study), Path(out), cases)
