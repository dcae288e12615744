"""The folder of a single run."""

from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from pickett.errors import InputError
from pickett.files.problems import Document
from pickett.files.validate import validate
from pickett.files.yaml_reader import read_yaml
from pickett.results.fields import Fields, open_fields
from pickett.results.history import BATTERY_SCHEMA, HISTORY_SCHEMA
from pickett.results.layout import HISTORIES, SUMMARY
from pickett.results.tables import read_json, read_table, write_json, write_table
from pickett.scenario.load import as_scenario, if_valid
from pickett.scenario.save import save_scenario
from pickett.scenario.schema import Scenario
from pickett.scenario.setting import Grid, Setting, Sides

if TYPE_CHECKING:
    import pandas as pd

SCENARIO = "scenario.yaml"
HISTORY = "history.parquet"
FIELDS = "fields.nc"
BATTERIES = "batteries.parquet"
RUN_FILES = (FIELDS, HISTORY, BATTERIES, SUMMARY, SCENARIO)
PICTURE = "battle"


def save_run(
    folder: Path,
    scenario: Scenario,
    history: pa.Table,
    summary: dict[str, Any],
    batteries: pa.Table | None,
) -> None:
    """The summary comes last, and so marks a finished run."""
    (folder / SUMMARY).unlink(missing_ok=True)
    write_table(folder / HISTORY, history)
    if batteries is None:
        (folder / BATTERIES).unlink(missing_ok=True)  # it would show another battle
    else:
        write_table(folder / BATTERIES, batteries)
    save_scenario(scenario, folder / SCENARIO)
    write_json(folder / SUMMARY, summary)


def stored_scenario(document: Document) -> Scenario:
    """A scenario that was stored with its results. Its ground's files need not exist any more."""
    data = as_scenario(document).data
    setting = Setting(if_valid(Grid, data.get("grid")), if_valid(Sides, data.get("sides")))
    return validate(document, Scenario, setting)


class RunResults:
    """What `pickett run` left in a folder. Each file is read when it is first asked for."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def summary(self) -> dict[str, Any]:
        return read_json(self.folder / SUMMARY)

    @cached_property
    def history_table(self) -> pa.Table:
        return read_table(self.folder / HISTORY, HISTORY_SCHEMA.names)

    @cached_property
    def history(self) -> "pd.DataFrame":
        return self.history_table.to_pandas()

    @cached_property
    def battery_table(self) -> pa.Table | None:
        """None unless a battery can move, run out or be lost."""
        path = self.folder / BATTERIES
        return read_table(path, BATTERY_SCHEMA.names) if path.exists() else None

    @cached_property
    def batteries(self) -> "pd.DataFrame | None":
        return None if self.battery_table is None else self.battery_table.to_pandas()

    @cached_property
    def scenario(self) -> Scenario:
        return stored_scenario(read_yaml(self.folder / SCENARIO))

    def fields(self) -> AbstractContextManager[Fields | None]:
        """None if the run saved none."""
        path = self.folder / FIELDS
        return open_fields(path) if path.exists() else nullcontext()

    def check_same_battle(self, fields: Fields | None) -> None:
        """The scenario's file is easily edited after the run."""
        names, grid = {unit.name for unit in self.scenario.units}, self.scenario.grid
        guns = [battery.name for battery in self.scenario.batteries]
        other_guns = self.batteries is not None and guns != list(self.batteries["battery"].unique())
        if (
            other_guns
            or names != set(self.history["unit"].unique())
            or (
                fields
                and (names, (grid.ny, grid.nx)) != (set(fields.units), fields.elevation.shape)
            )
        ):
            raise InputError(
                f"{self.folder / SCENARIO} has other units or another grid than the saved "
                "results. Solve the battle again."
            )


def holds_study(folder: Path) -> bool:
    return (folder / HISTORIES).exists()


def open_run(folder: str | Path) -> RunResults:
    folder = Path(folder)
    for name in (SCENARIO, HISTORY):
        if not (folder / name).is_file():
            raise InputError(f"{folder} has no {name}. Give a folder that `pickett run` wrote.")
    return RunResults(folder)
