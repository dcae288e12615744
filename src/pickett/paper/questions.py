"""Asking new measures of a study that is already solved."""

from pathlib import Path
from typing import Any

import pandas as pd

from pickett.errors import PickettError
from pickett.results.measures import measure_values, parse_measures, resolve_measures
from pickett.results.reader import StudyResults


def answers(study: StudyResults, asked: dict[str, Any], source: str) -> pd.DataFrame:
    """A row for each finished case. A time that never comes is NaN. `source` begins any message."""
    measures = resolve_measures(parse_measures(asked, source), [study.scenario(0)], Path())
    rows = {
        case: measure_values(measures, history, study.sides)
        for case, history in study.store.histories()
    }
    return pd.DataFrame.from_dict(rows, "index", float, list(asked))


def drawn_cases(study: StudyResults, asked: dict[str, Any], source: str) -> pd.DataFrame:
    """The outcomes and the answers, but for case 0, which is no draw."""
    cases = study.finished.drop(0, errors="ignore").drop(columns=list(asked), errors="ignore")
    if cases.empty:
        raise PickettError(f"{study.folder}: no case finished. summary.json gives the reasons.")
    return cases.join(answers(study, asked, source))
