"""The public functions. `pickett` itself exports them."""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pickett.battle.result import Result
from pickett.battle.running import run_battle
from pickett.checking import check
from pickett.errors import InputError
from pickett.parallel.world import join_world
from pickett.results import run as stored
from pickett.results.reader import StudyResults, open_results
from pickett.scenario.load import Source, load_scenario
from pickett.scenario.schema import Scenario

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

__all__ = ["Result", "Scenario", "StudyResults", "check", "load_scenario", "open_results"]


def run(
    scenario: Source,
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
        source = Path(scenario) if isinstance(scenario, str | PathLike) else None
        loaded = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
        folder = None if out is None else Path(out)
        return run_battle(loaded, folder, threads, fields_every, world, source=source)


def open_run(folder: str | Path) -> Result:
    """Read a battle that `pickett run` or `Result.save` wrote."""
    if stored.holds_study(Path(folder)):
        raise InputError(f"{folder} holds a study, and no single run. Use open_results.")
    saved = stored.open_run(folder)
    saved.check_same_battle(None)
    return Result(saved.scenario, saved.history_table, saved.summary, saved.battery_table)


def plot(
    subject: Scenario | Result | StudyResults, *, at: float | Sequence[float] | None = None
) -> "Figure":
    """Draw a scenario's map, a battle at some minutes, or a study's answer. Nothing is written."""
    from pickett.plots.maps import MOST_PANELS, scenario_figure
    from pickett.plots.overview import result_figure, results_figure

    if isinstance(subject, Result):
        minutes = [] if at is None else list(at) if isinstance(at, Iterable) else [at]
        if len(minutes) > MOST_PANELS or not all(isinstance(each, Real) for each in minutes):
            raise InputError(f"at is {at!r}. Give up to {MOST_PANELS} minutes, such as [0, 25].")
        return result_figure(subject, minutes)
    if not isinstance(subject, Scenario | StudyResults):
        raise InputError(
            f"plot cannot draw a {type(subject).__name__}. Give what load_scenario, run, open_run "
            "or open_results returns."
        )
    if at is not None:
        raise InputError("at needs a solved battle. Give plot what run or open_run returns.")
    return scenario_figure(subject) if isinstance(subject, Scenario) else results_figure(subject)


def write_cases(study: str | Path, out: str | Path, *, cases: int | None = None) -> list[Path]:
    """Write a study's cases as scenario files, and give their paths: the base's, then variants'."""
    from pickett.study.export import export_cases

    return export_cases(Path(study), Path(out), cases)


def evaluate(
    scenario: Source,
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
