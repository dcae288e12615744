"""The design by which stored results are analysed."""

import logging
from pathlib import Path

import numpy as np

from pickett.errors import InputError
from pickett.results.design import Design
from pickett.results.reader import StudyResults

log = logging.getLogger("pickett")


def design_of(results: StudyResults, file: Path | None = None, cases: int | None = None) -> Design:
    """The stored design, cut to `cases`. Results that lack one need their study's file."""
    folder, design = results.folder, results.design
    if results.name is not None:
        raise InputError(f"{folder} holds a variant. Give the study's folder, two levels up.")
    if design is None:
        design = _design_in(file, results) if file else None
        if design is None:
            fault = f"{file} does not give their draws" if file else "no study file was given"
            raise InputError(
                f"{folder}: these results were stored without their design, and {fault}. Run "
                f"`pickett analyse STUDY {folder}` with the file as it was, or run the study "
                "again. The stored tables are kept."
            )
        # Any measures were added to the file since, and have no values.
        design = design.model_copy(update={"measures": {}})
    elif file and not design.steering and not _describes(file, results):
        log.warning(
            "warning: %s is no longer the study that gave %s. The analysis follows the design "
            "that is stored there. To apply the file's changes, run the study again.",
            *(file, folder),
        )
    if cases is None:
        return design
    if not 0 <= cases <= design.cases:
        raise InputError(f"--cases is {cases}, and {folder} has from 0 to {design.cases}.")
    independent = [number for number in design.independent_numbers if number <= cases]
    return design.model_copy(update={"cases": cases, "independent": independent})


def _describes(file: Path, results: StudyResults) -> bool:
    try:
        designs = _design_in(file, results), results.design
        # An earlier release stored no units.
        old, new = (
            it and it.model_dump(exclude={"inputs": {"__all__": {"unit"}}}) for it in designs
        )
        return old == new
    except InputError:
        return False


def _design_in(file: Path, results: StudyResults) -> Design | None:
    """The file's design, if the file draws the stored inputs."""
    from pickett.study.cases import inputs_table
    from pickett.study.load import load_study

    study = load_study(file, results.summary["planned"] - 1)
    drawn, stored = inputs_table(study).to_pandas(), results.inputs
    if drawn.shape != stored.shape or set(drawn) != set(stored):
        return None
    words = list(stored.select_dtypes(exclude=["number", "bool"]))
    new, old = (table[stored.columns.difference(words)].astype(float) for table in (drawn, stored))
    for name in (
        it.name for it in study.stored_design().inputs if it.is_bearing and it.name in old
    ):
        old[name] %= 360  # an earlier release stored them as they were drawn
    # Another release of SciPy may round a quantile the other way.
    same = np.allclose(new, old, 1e-9, 1e-12, equal_nan=True) and drawn[words].equals(stored[words])
    return study.stored_design() if same else None
