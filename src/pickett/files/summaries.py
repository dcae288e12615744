"""Rows that sum up a table, told from entries that only have a label such as "max"."""

import math
import statistics
from collections.abc import Callable

from pickett.files.problems import shown
from pickett.files.tables import SUMMARY, Row, Table

# An entry may well have one of these labels. It would not be called a total or a count.
STATISTICS: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(("min", "minimum"), min),
    **dict.fromkeys(("max", "maximum"), max),
    **dict.fromkeys(("average", "avg", "mean", "mittelwert", "moyenne"), statistics.fmean),
    "promedio": statistics.fmean,
    "median": statistics.median,
}


def drop_summaries(table: Table) -> None:
    """Leave them out, with a warning. The cells must have been read."""
    if not (labelled := [row for row in table.rows if row.label]):
        return
    entries = Entries([row for row in table.rows if not row.label])
    if lines := {row.line: row.label for row in labelled if entries.are_summed_up_by(row)}:
        table.rows = [row for row in table.rows if row.line not in lines]
        labels = " and ".join(map(shown, list(dict.fromkeys(lines.values()))[:4]))
        table.warn(
            min(lines),
            f"rows labelled {labels} are left out, as summaries. To keep one, change its label.",
        )
    # Where entries have such labels, they do not all come last.
    kept = [row for row in labelled if row.line not in lines]
    if kept and kept[0].is_summary is None and kept[0].line > (entries.last_line or math.inf):
        table.warn(
            kept[0].line,
            f"the row labelled {shown(kept[0].label)} does not sum up those above it, so it is "
            "read as they are. If it is a summary, delete it. If not, change its label.",
        )


class Entries:
    """The rows that have no such label."""

    def __init__(self, rows: list[Row]) -> None:
        self.last_line = rows[-1].line if len(rows) > 1 else None
        filled = [key for key in rows[0].cells if all(key in r.cells for r in rows)] if rows else []
        self.columns = {key: [row.cells[key] for row in rows] for key in filled}
        self._statistics: dict[str, dict[str, float]] = {}

    def are_summed_up_by(self, row: Row) -> bool:
        word = found[1].lower() if (found := SUMMARY.fullmatch(row.label)) else ""
        if row.is_summary or word not in STATISTICS or self.columns.keys() - row.cells.keys():
            return True
        if self.last_line is None or row.line < self.last_line:
            return False
        exact = self.statistic(word)
        return bool(exact) and all(rounds_to(it, row.cells[key]) for key, it in exact.items())

    def statistic(self, word: str) -> dict[str, float]:
        if word not in self._statistics:
            self._statistics[word] = {
                key: STATISTICS[word](cells)
                for key, cells in self.columns.items()
                if all(isinstance(cell, float) and abs(cell) < 1e100 for cell in cells)
            }
        return self._statistics[word]


def rounds_to(exact: float, cell: object) -> bool:
    """To some decimals, or to three figures."""
    return isinstance(cell, float) and (
        abs(exact - cell) <= 0.005 * abs(exact)
        or any(round(exact, decimals) == cell for decimals in range(abs(exact) < 10, 4))
    )
