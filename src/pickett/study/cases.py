"""A study's cases as files, and its draws as a table."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pickett.files.atomic import write_text
from pickett.results.layout import case_name
from pickett.scenario.save import scenario_text
from pickett.study.bearings import wrapped
from pickett.study.study import Study


def write_cases(
    study: Study, folder: Path, variant: str | None = None, numbers: Iterable[int] | None = None
) -> None:
    """Write `0000.yaml` and so on. A file that is already right is left alone."""
    for number in study.known_numbers if numbers is None else numbers:
        path = folder / case_name(number)
        text = scenario_text(study.case(number, variant), folder)
        if not (path.is_file() and path.read_bytes() == text.encode()):
            write_text(path, text)


class InputRows:
    """A row for each of these cases, and a column for each input."""

    def __init__(self, study: Study, numbers: range) -> None:
        self.numbers, self.inputs = numbers, study.inputs
        has_text = any(each.value_type is str for each in self.inputs)
        self.drawn = np.empty((len(self.inputs), len(numbers)), object if has_text else float)

    def put(self, number: int, values: list[Any]) -> None:
        self.drawn[:, number - self.numbers.start] = values

    def table(self) -> pa.Table:
        columns = {"case": pa.array(self.numbers, pa.int64())}
        for each, values in zip(self.inputs, self.drawn, strict=True):
            if each.value_type is str:
                columns[each.name] = pa.array(values, pa.string())
            else:
                values = values.astype(float)
                if each.operation == "set" and each.unit == "°":
                    values = wrapped(values)
                column = pa.array(values, mask=np.isnan(values))
                columns[each.name] = column.cast(pa.bool_()) if each.value_type is bool else column
        return pa.table(columns)


def inputs_table(study: Study) -> pa.Table:
    """Of each case that can be made so far."""
    rows = InputRows(study, study.known_numbers)
    for number in study.known_numbers:
        rows.put(number, study.drawn(number))
    return rows.table()
