"""The public functions. `pickett` itself exports them."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pickett.battle.result import Result
from pickett.battle.running import run_battle
from pickett.checking import check
from pickett.errors import InputError
from pickett.parallel.world import join_world
from pickett.results.reader import StudyResults, open_results
from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Result", "Scenario", "StudyResults", "check", "load_scenario", "open_results"]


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


def evaluate(
    scenario: Scenario | str | Path,
    table: "DataFrame",
    *,
    measures: Mapping[str, Any] | None = None,
    results: str | Path | None = None,
    cores: int | None = None,
) -> "DataFrame":
    """Solve a battle for each row of `table`, whose columns are paths into the scenario.

    Gives the columns of `outcomes.parquet` under the table's index. What is solved is kept in the
    folder `results`, if one is given, and is never solved again.
    """
    from pickett.ensemble.evaluate import evaluated
    from pickett.results.measures import own_measures, parse_measures, resolve_measures
    from pickett.study.table import table_scenarios

    if cores is not None and (not isinstance(cores, int) or cores < 1):
        raise InputError(f"cores is {cores!r}. Give a whole number from 1, or None for all.")
    if results is not None and Path(results).is_file():
        raise InputError(f"{results}: results names a file. Give a folder.")
    base = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
    resolved = own_measures(base)
    resolved |= resolve_measures(parse_measures(measures or {}, "evaluate"), [base], Path())
    with tempfile.TemporaryDirectory(prefix="pickett-") as scratch:
        outcomes = evaluated(
            table_scenarios(base, table), resolved, base.victory, Path(results or scratch), cores
        )
    return outcomes.to_pandas().set_axis(table.index)
