"""The test against history: what is recorded, and the ensembles that are to predict it."""

import os
from itertools import chain
from pathlib import Path
from typing import Any, Literal

import pyarrow as pa

from pickett.files.atomic import write_text
from pickett.files.problems import value_at
from pickett.files.scalars import Name
from pickett.files.validate import Section, validate
from pickett.files.yaml_reader import read_yaml
from pickett.files.yaml_writer import yaml_text
from pickett.results.steered import FITTED, POSTERIOR
from pickett.results.tables import read_table, write_table
from pickett.scenario.save import scenario_data
from pickett.scenario.setting import Point, Positive
from pickett.study.study import Study
from pickett.study.targets import aims, path_of


class Loss(Section):
    men: Positive
    basis: Literal["firm", "estimate", "upper bound"]


class Record(Section):
    losses: dict[Name, Loss]
    reached: dict[Name, Literal["yes", "part", "no"]]
    line: list[Point]
    broke: list[list[Name]]

    def measures(self) -> dict[str, Any]:
        """The same questions, as a study asks them of each battle."""
        line = [list(corner) for corner in self.line]
        asked: list[tuple[str, Any, str, dict[str, Any]]] = [
            ("lost", self.losses, "losses", {"share": True}),
            ("arrival", self.reached, "arrival_time", {"inside": line}),
            ("break", chain(*self.broke), "break_time", {}),
        ]
        return {
            column(question, unit): {kind: {"units": unit, **keys}}
            for question, units, kind, keys in asked
            for unit in units
        }


def column(question: str, unit: str) -> str:
    return f"{question}: {unit.replace('/', '+')}"  # a measure's name may hold no slash


def read_record(path: Path) -> Record:
    return validate(read_yaml(path), Record)


def write_ensemble(uncertainty: Study, fit: Path, record: Record, path: Path) -> None:
    """Write a study in which each case of `uncertainty` has its own draw of the fit's posterior.

    Two totals cannot fix four inputs, so no single fitted point would do.
    """
    cases = [scenario_data(uncertainty.case(number)) for number in uncertainty.numbers[1:]]
    drawn = dict.fromkeys(
        parameter.location for draw in uncertainty.draws for parameter in draw.parameters
    )
    moved = [*drawn, *(toward for toward, _ in aims(cases[0], set(drawn)))]
    columns = {
        path_of(cases[0], place): [value_at(case, place) for case in cases] for place in moved
    }
    posterior = read_table(fit / POSTERIOR).slice(0, len(cases)).to_pydict()  # in random order
    write_table(table := path.with_suffix(".parquet"), pa.table(posterior | columns))
    study = {
        "scenario": os.path.relpath(fit / FITTED, path.parent),
        "design": "table",
        "table": table.name,
        "measures": record.measures(),
    }
    write_text(path, yaml_text(study))
