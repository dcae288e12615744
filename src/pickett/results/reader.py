"""A study's folder of results, of any released format."""

import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from pickett.errors import InputError
from pickett.files.problems import Document, brief, suggest
from pickett.files.wording import percent
from pickett.files.yaml_reader import read_yaml
from pickett.results import layout, steered
from pickett.results.added_columns import ADDED
from pickett.results.derived import ANALYSES, analysis_file, noted
from pickett.results.design import Design
from pickett.results.forms import Forms
from pickett.results.ground import StoredGround, read_ground
from pickett.results.history import HISTORY_SCHEMA
from pickett.results.measures import ResolvedMeasure
from pickett.results.outcomes import OUTCOMES_SCHEMA
from pickett.results.run import stored_scenario
from pickett.results.store import Store
from pickett.results.tables import CURE, damaged, read_json, read_table, reading
from pickett.results.victory import outcome_labels
from pickett.scenario.schema import Scenario

if TYPE_CHECKING:
    import pandas as pd

SUMMARY_KEYS = {
    *("study", "variant", "variants", "paper", "sides", "victory", "provenance"),
    *("planned", "finished", "failed", "partial", "outcomes", "failures"),
}
RESULT_COLUMNS = [
    "outcome",
    *(field.name for field in OUTCOMES_SCHEMA if field.type == "double"),
]


class StudyResults:
    """The results of a study's base, or of one variant. Tables are read when first asked for."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summary: dict[str, Any] = read_json(folder / layout.SUMMARY)
        if not self.summary.keys() >= SUMMARY_KEYS:
            raise damaged(folder / layout.SUMMARY)
        self.name: str | None = self.summary["variant"]
        self.sides = {role: self.summary["sides"][role] for role in ("attacker", "defender")}
        # The design and the draws are the whole study's.
        self._root = folder if self.name is None else folder.resolve().parent.parent

    def __repr__(self) -> str:
        counts = f"{self.summary['finished']:,} of {self.summary['planned']:,} cases finished"
        lines = [f"{self.title}: {counts}, in {self.folder}"]
        if self.fit:
            lines.append(f"A fit of {brief(', '.join(self.fit['inputs']), 200)}")
        elif self.search:
            lines.append(f"A search on {self.search['objective']}")
        elif self.summary["finished"] and not (self.design and self.design.steering):
            shares = self.summary["outcomes"]
            labels = outcome_labels(**self.sides).items()
            lines.append(", ".join(f"{it} {percent(shares[key]['share'])}" for key, it in labels))
        for heading, names in (("Measures", self.measures), ("Variants", self.summary["variants"])):
            lines += [f"{heading}: {brief(', '.join(names), 200)}"] * bool(names)
        return "\n  ".join(lines)

    @cached_property
    def title(self) -> str:
        """The battle's name, the study's and any variant's."""
        title = self.summary["study"]
        with suppress(InputError):  # the tables can be read without the cases' files
            if (battle := self.scenario_data(0, ["name", "grid"]).get("name", title)) != title:
                title = f"{battle}, {title}"
        return title + (f", variant {self.name}" if self.name else "")

    @cached_property
    def base(self) -> "StudyResults":
        return self if self.name is None else StudyResults(self._root)

    @cached_property
    def variants(self) -> dict[str, "StudyResults"]:
        names = self.summary["variants"]
        return {name: StudyResults(layout.variant_folder(self.folder, name)) for name in names}

    @cached_property
    def design(self) -> Design | None:
        """None for a study that was stored without it."""
        return Design.read(self._root)

    @cached_property
    def measures(self) -> dict[str, ResolvedMeasure]:
        return self.design.measures if self.design else {}

    @cached_property
    def forms(self) -> Forms:
        return Forms(self.design)

    @cached_property
    def fit(self) -> dict[str, Any] | None:
        """The content of `fit.json`. Like the next four, None for a variant or another study."""
        return steered.read_fit(self.folder) if self._was_asked("fit") else None

    @cached_property
    def posterior(self) -> "pd.DataFrame | None":
        """A row for each draw, and a column for each fitted input."""
        return steered.read_posterior(self.folder) if self.fit else None

    @cached_property
    def fitted(self) -> Scenario | None:
        return stored_scenario(read_yaml(self.folder / steered.FITTED)) if self.fit else None

    @cached_property
    def search(self) -> dict[str, Any] | None:
        """The content of `search.json`."""
        return steered.read_search(self.folder) if self._was_asked("search") else None

    @cached_property
    def best(self) -> Scenario | None:
        """The scenario with a search's best plan."""
        return stored_scenario(read_yaml(self.folder / steered.BEST)) if self.search else None

    @cached_property
    def never_closed(self) -> set[int]:
        """The cases that the paper's criterion judged though the attacker never closed."""
        if not self.summary.get("never_closed"):
            return set()
        rows = read_table(self.folder / layout.OUTCOMES, ["case", "closed"]).to_pylist()
        return {row["case"] for row in rows if row["closed"] is False}

    @cached_property
    def outcomes(self) -> "pd.DataFrame":
        """A row for each case, failed ones too."""
        with reading(path := self.folder / layout.OUTCOMES):
            names = pq.read_schema(path).names
        added = [name for name in OUTCOMES_SCHEMA.names if name in ADDED and name not in names]
        return _by_case(path, [*names, *added])

    @cached_property
    def inputs(self) -> "pd.DataFrame":
        """A row for each case, and a column for each of the base's draws."""
        return _by_case(self._root / layout.INPUTS)

    @cached_property
    def finished(self) -> "pd.DataFrame":
        """The finished cases' results, by case. Measures are numbers: true is 1, and null NaN."""
        columns = ["case", "status", *RESULT_COLUMNS, *self.measures]
        cases = _by_case(self.folder / layout.OUTCOMES, columns).set_index("case")
        cases = cases[cases.pop("status") == "ok"]
        return cases.astype(dict.fromkeys(self.measures, float))

    @cached_property
    def store(self) -> Store:
        return Store(self.folder)

    @cached_property
    def ground(self) -> StoredGround:
        """That of case 0."""
        return read_ground(self.folder)

    def history(self, case: int) -> "pd.DataFrame":
        """A case's history, as a single run's: time by time."""
        return self.history_rows(case, HISTORY_SCHEMA.names).sort_by("time_s").to_pandas()

    def batteries(self, case: int) -> "pd.DataFrame | None":
        """The history of a case's batteries, or None if none was stored."""
        rows = self.store.batteries(self._checked(case))
        return None if rows is None or not len(rows) else rows.to_pandas()

    def history_rows(self, case: int, columns: list[str]) -> pa.Table:
        """The same as it is stored: unit by unit."""
        if not len(rows := self.store.history(self._checked(case), columns)):
            raise InputError(f"{self.folder}: case {case} failed. summary.json gives the reason.")
        return rows

    def history_tables(self, columns: list[str]) -> Iterator[pa.Table]:
        """The quick way through all histories: whole cases at a time, with the column `case`."""
        missing = set(self.finished.index)
        for rows in self.store.tables(columns):
            missing.difference_update(rows["case"].unique().to_pylist())
            yield rows
        if missing:
            raise InputError(f"{self.store.in_use}: case {min(missing)} is missing. {CURE}")

    def scenario_data(self, case: int, keys: Sequence[str] = ()) -> dict[str, Any]:
        with reading(layout.case_file(self.folder, self._checked(case))):
            data = self.store.scenario_data(int(case), keys)
            if "grid" not in data:
                raise KeyError(case)
        return data

    def scenario(self, case: int) -> Scenario:
        """A case as it was solved, whether or not its ground's files still exist."""
        source = layout.case_file(self.folder, case)
        return stored_scenario(Document(self.scenario_data(case), source))

    def table(self, name: str) -> "pd.DataFrame":
        """An analysis table, such as "sensitivity". `attrs["note"]` says what it rests on."""
        path = analysis_file(self._root, name)
        if name not in ANALYSES and not path.is_file():
            raise InputError(f'{self.folder} has no "{brief(name)}". {suggest(name, ANALYSES)}')
        table = read_table(path)
        frame = table.to_pandas()
        frame.attrs["note"] = noted(table, "note")
        return frame

    def _was_asked(self, key: str) -> bool:
        return self.name is None and self.design is not None and key in self.design.steering

    def _checked(self, case: int) -> int:
        if not 0 <= operator.index(case) <= (last := self.summary["planned"] - 1):
            raise InputError(f"{self.folder} has no case {case}. Its cases run from 0 to {last}.")
        return int(case)


def _by_case(path: Path, columns: list[str] | None = None) -> "pd.DataFrame":
    with reading(path):
        rows = read_table(path, columns).to_pandas(self_destruct=True)
        return rows.sort_values("case", ignore_index=True)


def open_results(folder: str | Path) -> StudyResults:
    """Read a stored study, or one variant of it. Nothing is solved, and nothing is written."""
    folder = Path(folder)
    for name in (layout.SUMMARY, layout.OUTCOMES):
        if not (folder / name).is_file():
            raise InputError(
                f"{folder} has no {name}. Give the folder of a study that has run to its end, "
                "such as results/paper."
            )
    return StudyResults(folder)
