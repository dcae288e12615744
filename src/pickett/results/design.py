"""A study's design, stored with its results so that analysis needs no study file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from pydantic import Field, ValidationError

from pickett.files.validate import Section
from pickett.results.measures import ResolvedMeasure
from pickett.results.tables import damaged, read_json, write_json
from pickett.results.victory import OUTCOMES
from pickett.scenario.victory import Victory

DESIGN = "design.json"


class Input(Section):
    """A column of `inputs.parquet`."""

    name: str
    group: str
    operation: str  # set, scale or add
    unit: str | None = None  # of what it changes. "°" with set is a bearing.

    @property
    def is_bearing(self) -> bool:
        return self.unit == "°" and self.operation == "set"


class Design(Section):
    design: str
    seed: int
    cases: int  # besides case 0
    inputs: list[Input]
    independent: list[int] | None = None  # the cases that are independent draws, if not all are
    variants: list[str] = Field(default=[])
    victory: Victory
    measures: dict[str, ResolvedMeasure] = Field(default={})
    steering: dict[str, Any] = Field(default={})  # what a fit or a search was asked

    @property
    def numbers(self) -> range:
        return range(self.cases + 1)

    @property
    def independent_numbers(self) -> Sequence[int]:
        return self.numbers[1:] if self.independent is None else self.independent

    def asks_the_same_as(self, later: "Design") -> bool:
        """Whether a fit or a search is steered alike. The later one may have further waves."""
        waves = self.steering.get("waves", [])
        asked = self.steering.get("fit", {}).get("observed") or [
            self.steering.get("search", {}).get(aim) for aim in ("maximise", "minimise")
        ]
        columns = [name.rpartition("/")[2] for name in asked if name]
        return (
            self.steering == later.steering | {"waves": later.steering["waves"][: len(waves)]}
            and self.seed == later.seed
            and all(self.measures.get(name) == later.measures.get(name) for name in columns)
            and (self.victory == later.victory or not set(columns) & set(OUTCOMES))
        )

    def write(self, folder: Path) -> None:
        data = self.model_dump(mode="json", exclude_none=True)
        write_json(folder / DESIGN, data | {"victory": self.victory.stated()})

    @classmethod
    def read(cls, folder: Path) -> Self | None:
        """None for results that were stored without their design."""
        if not (folder / DESIGN).exists():
            return None
        data = read_json(folder / DESIGN)
        del data["format_version"]
        try:
            return cls.model_validate(data)
        except ValidationError:
            raise damaged(folder / DESIGN) from None
