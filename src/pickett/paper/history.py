"""The test against history: what is recorded of 3 July."""

from itertools import chain
from pathlib import Path
from typing import Any, Literal

from pickett.files.scalars import Name
from pickett.files.validate import Section, validate
from pickett.files.yaml_reader import read_yaml
from pickett.scenario.setting import Point, Positive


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
