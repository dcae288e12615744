"""A battle as `pickett run` left it in a folder."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from pickett.errors import InputError
from pickett.plots.ground import Backdrop
from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Scenario


@dataclass(frozen=True)
class SavedBattle:
    folder: Path
    scenario: Scenario
    backdrop: Backdrop
    history: pd.DataFrame
    density: xr.DataArray | None  # read from disk a time at a time

    @property
    def times(self) -> np.ndarray:
        """The seconds at which the battle can be drawn."""
        saved = self.history["time_s"] if self.density is None else self.density["time"]
        return np.unique(saved.to_numpy())

    def time_near(self, minutes: float) -> float:
        times = self.times
        if not 0 <= 60 * minutes <= times[-1] + 0.5:
            raise InputError(
                f"{self.folder}: cannot draw minute {minutes:g}. "
                f"The battle runs from 0 to {times[-1] / 60:.4g} min."
            )
        return nearest(times, 60 * minutes)

    def units_at(self, time: float) -> pd.DataFrame:
        recorded = self.history["time_s"].to_numpy()
        return self.history[recorded == nearest(recorded, time)].set_index("unit")

    def side_strengths(self) -> pd.DataFrame:
        """A row for each recorded time, and a column for each role."""
        totals = self.history.pivot_table("strength", "time_s", "side", aggfunc="sum")
        sides = self.scenario.sides.model_dump()
        return totals.reindex(columns=list(sides.values()), fill_value=0).set_axis(
            list(sides), axis=1
        )


def nearest(values: np.ndarray, wanted: float) -> float:
    return float(values[np.abs(values - wanted).argmin()])


@contextmanager
def open_battle(folder: Path, tell: Callable[[str], None] = print) -> Iterator[SavedBattle]:
    for name in ("history.parquet", "scenario.yaml"):
        if not (folder / name).is_file():
            raise InputError(f"{folder} has no {name}. Give a folder that `pickett run` wrote.")
    with ExitStack() as stack:
        file, fields = folder / "history.parquet", None
        try:
            history = pd.read_parquet(file)
            if (file := folder / "fields.nc").exists():
                fields = stack.enter_context(
                    xr.open_dataset(file, engine="h5netcdf", cache=False, decode_timedelta=False)
                )
        except (OSError, ValueError) as error:
            raise InputError(f"{file} is damaged. Run the battle again. ({error})") from error
        scenario, backdrop = read_setting(folder / "scenario.yaml", fields, tell)
        if fields is None:
            tell(
                f"{folder} has no fields.nc, so units are sketched from the history. For their true shapes, run the battle with --fields-every 20."
            )
        density = None if fields is None else fields["density"]
        yield SavedBattle(folder, scenario, backdrop, history, density)


def read_setting(
    path: Path, fields: xr.Dataset | None, tell: Callable[[str], None]
) -> tuple[Scenario, Backdrop]:
    """The scenario and its ground. A folder copied off a cluster may have lost the ground's files."""
    try:
        scenario = load_scenario(path)
        backdrop = Backdrop.of(scenario)
    except InputError as error:
        scenario = load_scenario(path, {"terrain": None})
        backdrop = Backdrop.of(scenario)
        lost = "the ground" if fields is None else "the ground's features"
        tell(f"Drawing without {lost}, because of this:\n{error}")
    if fields is not None:
        backdrop = replace(backdrop, elevation=fields["elevation"].to_numpy())
    return scenario, backdrop
