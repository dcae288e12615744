"""The files that a fit or a search adds to its study's results."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from pickett.results.tables import read_json, read_table

if TYPE_CHECKING:
    import pandas as pd

POSTERIOR = "posterior.parquet"
FIT = "fit.json"
FITTED = "fitted.yaml"
SEARCH = "search.json"
BEST = "best.yaml"


def read_fit(folder: Path) -> dict[str, Any]:
    return read_json(folder / FIT)


def read_posterior(folder: Path) -> "pd.DataFrame":
    return read_table(folder / POSTERIOR).to_pandas()


def read_search(folder: Path) -> dict[str, Any]:
    return read_json(folder / SEARCH)
