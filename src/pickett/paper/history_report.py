"""The picture and the tables of the test against history."""

from pathlib import Path

from pickett.files.atomic import write_text
from pickett.paper import history_scores as scores
from pickett.paper.history import Record
from pickett.paper.losses import errors_of, losses_figure
from pickett.paper.questions import drawn_cases
from pickett.paper.studies import HISTORY_STUDIES
from pickett.paper.tables import markdown
from pickett.plots.style import save_figure
from pickett.results.derived import FORMATS
from pickett.results.reader import open_results
from pickett.results.steered import read_fit

TITLE = "Predicted against recorded losses. Only each side's total was fitted."


def write_report(results: Path, record: Record, out: Path) -> str:
    """Write `history.md` and the picture `losses`, and give the text."""
    predictions = {}
    for name, (fit, ensemble) in HISTORY_STUDIES.items():
        stored = open_results(results / ensemble)
        cases = drawn_cases(stored, record.measures(), "the record")
        predictions[name] = scores.Prediction(record, read_fit(results / fit), cases)
    recorded = scores.recorded_losses(record, stored.scenario(0), predictions[name].fit)
    tables = [
        scores.fitted_table(predictions),
        *scores.predicted_tables(recorded, predictions),
        scores.score_table(recorded, predictions),
    ]
    ranges = scores.ranges(predictions)
    verdicts = "\n".join(scores.verdicts(errors_of(recorded, ranges)))
    save_figure(
        losses_figure(recorded, ranges, TITLE), *(out / f"losses.{form}" for form in FORMATS)
    )
    write_text(out / "history.md", text := "\n".join([*map(markdown, tables), verdicts, ""]))
    return text
