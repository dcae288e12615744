"""A study's cases as files, and its draws as a table."""

from collections.abc import Iterable
from pathlib import Path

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


def inputs_table(study: Study) -> pa.Table:
    """A row for each case that can be made so far, and a column for each input."""
    numbers, inputs = study.known_numbers, study.inputs
    has_text = any(each.value_type is str for each in inputs)
    drawn = np.empty((len(inputs), len(numbers)), object if has_text else float)
    for number in numbers:
        drawn[:, number] = study.drawn(number)
    columns = {"case": pa.array(numbers, pa.int64())}
    for each, values in zip(inputs, drawn, strict=True):
        if each.value_type is str:
            columns[each.name] = pa.array(values, pa.string())
        else:
            values = values.astype(float)
            if each.operation == "set" and each.unit == "°":
                values = wrapped(values)
            column = pa.array(values, mask=np.isnan(values))
            columns[each.name] = column.cast(pa.bool_()) if each.value_type is bool else column
    return pa.table(columns)
