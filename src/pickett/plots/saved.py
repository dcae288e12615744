"""A battle as `pickett run` left it in a folder, or as a study stored it."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

from pickett.errors import InputError
from pickett.plots.batteries import Emplacement, first_emplacements
from pickett.plots.ground import Backdrop
from pickett.results import conduct
from pickett.results.batteries import BATTERY_STATES, battery_states
from pickett.results.fields import Fields
from pickett.results.history import HISTORY_SCHEMA
from pickett.results.measures import own_measures
from pickett.results.reader import StudyResults, open_results
from pickett.results.run import holds_study, open_run
from pickett.scenario.schema import Scenario
from pickett.terrain.features import read_features

T = TypeVar("T")

SKETCHED = (
    "No fields were saved, so units are sketched. For their true shapes, solve the battle with "
    "`pickett run --fields-every 20`."
)
HISTORY_PART = pa.schema(map(HISTORY_SCHEMA.field, conduct.COLUMNS))

log = logging.getLogger("pickett")


@dataclass(frozen=True)
class SavedBattle:
    source: Path
    title: str
    scenario: Scenario
    backdrop: Backdrop
    history: pd.DataFrame
    fields: Fields | None
    batteries: pd.DataFrame | None = None  # their history, if one was stored

    @property
    def times(self) -> np.ndarray:
        """The seconds at which the battle can be drawn."""
        return self.fields.times if self.fields else self.side_strengths.index.to_numpy()

    def time_near(self, minutes: float) -> float:
        times = self.times
        if not 0 <= 60 * minutes <= times[-1] + 0.5:
            raise InputError(
                f"{self.source}: cannot draw minute {minutes:g}. "
                f"The battle runs from 0 to {times[-1] / 60:.4g} min."
            )
        return nearest(times, 60 * minutes)

    def units_at(self, time: float) -> pd.DataFrame:
        return pd.DataFrame(self.rows_at(time)).set_index("unit")

    def rows_at(self, time: float) -> np.recarray:
        """The same as plain records, which are far quicker for a film's many frames."""
        return self._rows[self._rows.time_s == nearest(self._rows.time_s, time)]

    @cached_property
    def _rows(self) -> np.recarray:
        rows = pa.Table.from_pandas(self.history[conduct.COLUMNS], HISTORY_PART)
        places = conduct.conducts(rows, self.history["time_s"].unique()).ravel()
        return self.history.assign(conduct=np.take(conduct.CONDUCTS, places)).to_records(False)

    @property
    def conducts(self) -> set[str]:
        """All that any unit is ever seen to do."""
        return set(self._rows["conduct"])

    def absent_at(self, time: float) -> set[str]:
        rows = self.rows_at(time)
        return set(rows["unit"][rows["conduct"] == "absent"])

    def batteries_at(self, time: float) -> dict[str, Emplacement]:
        if self.batteries is None:
            return first_emplacements(self.scenario, time)
        times, places, bearings, states = self._battery_tracks
        now = int(np.abs(times - time).argmin())
        return {
            battery.name: Emplacement(
                battery.side, places[: now + 1, n], bearings[now, n], BATTERY_STATES[states[now, n]]
            )
            for n, battery in enumerate(self.scenario.batteries)
        }

    @cached_property
    def _battery_tracks(self) -> tuple[np.ndarray, ...]:
        """The times, and then the places, bearings and states, as [time, battery]."""
        assert self.batteries is not None
        columns = ["time_s", "x_m", "y_m", "bearing_deg", "guns", "ammunition_s"]
        rows = self.batteries[columns].to_numpy(float)
        rows = rows.reshape(-1, len(self.scenario.batteries), len(columns))
        is_absent = rows[..., 0] < [battery.arrives for battery in self.scenario.batteries]
        states = battery_states(rows[..., 4], rows[..., 5], is_absent)
        return rows[:, 0, 0], rows[..., 1:3], rows[..., 3], states

    @cached_property
    def side_strengths(self) -> pd.DataFrame:
        """A row for each recorded time, and a column for each role."""
        totals = self.history.pivot_table("strength", "time_s", "side", aggfunc="sum")
        sides = self.scenario.sides.model_dump()
        return totals.reindex(columns=list(sides.values()), fill_value=0).set_axis(
            list(sides), axis=1
        )

    def strengths_at(self, time: float) -> dict[str, float]:
        totals = self.side_strengths
        return {role: float(np.interp(time, totals.index, men)) for role, men in totals.items()}


def nearest(values: np.ndarray, wanted: float) -> float:
    return float(values[np.abs(values - wanted).argmin()])


@contextmanager
def open_battle(folder: Path, case: int | None = None) -> Iterator[SavedBattle]:
    """The run in `folder` or, given its number, a case of the study there."""
    if holds_study(folder) and case is None:
        raise InputError(
            f"{folder} holds a study. Choose a battle with --case NUMBER, "
            "or draw the statistics with `pickett plot-study`."
        )
    if case is not None:
        if not holds_study(folder):
            raise InputError(f"{folder}: --case needs a study's folder, such as results/paper.")
        results = open_results(folder)
        history, scenario = results.history(case), results.scenario(case)
        log.warning(SKETCHED)
        backdrop, title = study_backdrop(results, scenario), f"{results.title}: Case {case}"
        yield SavedBattle(folder, title, scenario, backdrop, history, None, results.batteries(case))
        return
    run = open_run(folder)
    with run.fields() as fields:
        run.check_same_battle(fields)
        scenario = run.scenario
        if not fields:
            log.warning(SKETCHED)
        backdrop = run_backdrop(scenario, fields)
        yield SavedBattle(
            folder, scenario.name, scenario, backdrop, run.history, fields, run.batteries
        )


def study_backdrop(results: StudyResults, scenario: Scenario) -> Backdrop:
    backdrop = from_files(Backdrop.of, scenario) or Backdrop(*results.ground, features=[])
    return backdrop.with_areas(results.measures)


def run_backdrop(scenario: Scenario, fields: Fields | None = None) -> Backdrop:
    if fields:  # they hold the ground as it was built
        features = from_files(read_features, scenario) or []
        backdrop = Backdrop(scenario.grid, fields.elevation, fields.going, features)
    else:
        flat = scenario.model_copy(update={"terrain": None})
        backdrop = from_files(Backdrop.of, scenario) or Backdrop.of(flat)
    with suppress(InputError):  # an area's file may be lost too
        backdrop = backdrop.with_areas(own_measures(scenario))
    return backdrop


def from_files(read: Callable[[Scenario], T], scenario: Scenario) -> T | None:
    """None without the terrain's files, which a folder copied off a cluster may have lost."""
    try:
        return read(scenario)
    except (InputError, OSError) as error:
        log.warning("Drawing without the terrain's files, because of this:\n%s", error)
        return None
