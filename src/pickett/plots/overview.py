"""The one picture that best shows a scenario, a solved battle or a study."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from pickett.battle.result import Result
from pickett.plots.ensemble import study_figure
from pickett.plots.ensemble_data import read_ensemble
from pickett.plots.fit import inputs_figure
from pickett.plots.headings import sample_heading
from pickett.plots.maps import snapshots_figure, usual_minutes
from pickett.plots.plans import plan_figure
from pickett.plots.saved import SavedBattle, run_backdrop
from pickett.results.reader import StudyResults


def result_figure(result: Result, minutes: Sequence[float]) -> Figure:
    scenario, history = result.scenario, result.history.to_pandas()
    batteries = None if result.batteries is None else result.batteries.to_pandas()
    name, backdrop = scenario.name, run_backdrop(scenario)
    battle = SavedBattle(Path(name), name, scenario, backdrop, history, None, batteries)
    times = map(battle.time_near, minutes or usual_minutes(battle))
    return snapshots_figure(battle, list(dict.fromkeys(times)))


def results_figure(results: StudyResults) -> Figure:
    if results.fit:
        return inputs_figure(results)
    if results.search:
        return plan_figure(results)
    return study_figure(read_ensemble(results), "ensemble", heading=sample_heading(results))
