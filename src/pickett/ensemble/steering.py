"""What the runner hands a fit or a search, to get its next wave or its conclusions."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import numpy as np
import pyarrow as pa

from pickett.ensemble.proposals import Proposals, steering_key
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.updates import Update
from pickett.errors import PickettError
from pickett.results.judging import load_for_judging, outcome_row, outcomes_table
from pickett.results.layout import variant_folder
from pickett.results.outcomes import Row, repeat_command
from pickett.results.store import Store
from pickett.results.tables import read_table, write_table
from pickett.study.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame

Outcomes = dict[str | None, "DataFrame"]  # by variant, each indexed by case
# Gives what is stored under a name for these very inputs, and only otherwise has it made.
Keep = Callable[[str, Callable[[], np.ndarray]], np.ndarray]


def afresh(name: str, make: Callable[[], np.ndarray]) -> np.ndarray:
    return make()


class Steering(Protocol):
    def propose(self, study: Study, wave: int, outcomes: Outcomes, keep: Keep) -> np.ndarray: ...
    def conclude(
        self, study: Study, outcomes: Outcomes, keep: Keep, staged: Path, results: Path
    ) -> None: ...


def outcome_rows(study: Study, update: Update, variant: str | None, waves: range) -> list[Row]:
    store = Store(variant_folder(update.results, variant))
    tasks = list(update.tasks(variant, waves, scenarios=False))
    if missing := [task.number for task in tasks if not store.has(task.key)]:
        raise PickettError(
            f"{store.folder}: {len(missing)} cases have no sound result, the first being case"
            f" {missing[0]}. Run the same command again to solve them."
        )
    rows, sides = [], study.scenario.sides.model_dump()
    for task in tasks:
        solved = load_for_judging(store, task.key, study.measures)
        rows.append(row := outcome_row(task.number, solved, sides, study.victory, study.measures))
        if row["status"] == "failed":
            row["command"] = repeat_command(row, store.folder)
    return rows


def as_outcomes(tables: dict[str | None, pa.Table]) -> Outcomes:
    return {variant: table.to_pandas().set_index("case") for variant, table in tables.items()}


def keeper(study: Study, update: Update, outcomes: Outcomes, wave: int) -> Keep:
    """For what follows from the waves before `wave`."""
    statuses = {variant: table["status"].tolist() for variant, table in outcomes.items()}
    evidence = [
        (task.key, statuses[variant][task.number] == "ok")
        for earlier in range(wave)
        for variant in study.makers
        for task in update.tasks(variant, range(earlier, earlier + 1), scenarios=False)
    ]
    key = steering_key(study.with_proposals(study.proposals[: wave - 1]), evidence)
    return lambda name, make: Proposals(study, update.results).kept(key + name, make)


def outcomes_before(study: Study, update: Update, variant: str | None, wave: int) -> pa.Table:
    """Only the last wave is judged here. The step after each earlier one has left its table."""
    rows = outcome_rows(study, update, variant, range(wave - 1, wave))
    write_table(update.outcomes(wave - 1, variant), outcomes_table(rows, study.measures))
    return pa.concat_tables(read_table(update.outcomes(each, variant)) for each in range(wave))


def solved_before(snapshot: Snapshot, update: Update, wave: int) -> tuple[Study, Outcomes, Keep]:
    study = snapshot.study.with_proposals(update.proposals()[: wave - 1])
    outcomes = as_outcomes({it: outcomes_before(study, update, it, wave) for it in study.makers})
    return study, outcomes, keeper(study, update, outcomes, wave)
