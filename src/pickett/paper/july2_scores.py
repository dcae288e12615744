"""Scoring the predictions of 2 July against its record."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from pickett.errors import InputError
from pickett.files.atomic import write_text
from pickett.files.scalars import Name, Switch
from pickett.files.validate import Section, validate
from pickett.files.yaml_reader import read_yaml
from pickett.paper.july2 import NEITHER, PLACES_HELD, PREDICTIONS
from pickett.paper.losses import INTERVAL, Ranges, count_inside, errors_of, losses_figure
from pickett.paper.tables import Row, Table, markdown
from pickett.plots.style import save_figure
from pickett.results.derived import FORMATS
from pickett.scenario.setting import NonNegative

# The middle of the historians' ranges, of the strengths in baseline/july3.yaml.
LOST_ON_3_JULY = {"Confederate": 6200 / 11879, "Union": 1800 / 7908}
GIVEN_AWAY = ["Cross", "Kelly", "Wilcox"]  # by the record of 3 July
COIN = 0.25  # its Brier score
RESAMPLES = 10_000
TITLE = "2 July: predicted against recorded losses. Nothing was fitted to this day."


class Record(Section):
    losses: dict[Name, NonNegative]  # the firm ones, in men
    gave_way: dict[Name, Switch]
    held: dict[Name, Name]  # for each place, a side or "neither"


def read_record(path: Path) -> Record:
    return validate(read_yaml(path), Record)


def recorded_losses(record: Record, brigades: pd.DataFrame) -> pd.DataFrame:
    """Each firm share lost, and the two null models' shares."""
    if unknown := sorted({*record.losses, *record.gave_way} - set(brigades.index)):
        raise InputError(f"The record names {unknown[0]}, which the battle lacks. Rename one.")
    firm = brigades.loc[list(record.losses)].assign(lost=pd.Series(record.losses))
    totals = firm.groupby("side")[["lost", "engaged"]].transform("sum")
    return pd.DataFrame(
        {
            "recorded": firm["lost"] / firm["engaged"],
            "null told the totals": totals["lost"] / totals["engaged"],
            "null of 3 July": firm["side"].map(LOST_ON_3_JULY),
            "basis": "firm",
        }
    )


def with_interval(values: pd.Series, form: str) -> str:
    """Their mean, with a 95% interval from resampling them."""
    means = np.random.default_rng(0).choice(values, (RESAMPLES, len(values))).mean(axis=1)
    mean, low, high = (f"{x:{form}}" for x in (values.mean(), *np.quantile(means, [0.025, 0.975])))
    return f"{mean} ({low} to {high})"


def gave_way_errors(record: Record, predicted: pd.DataFrame) -> pd.Series:
    return (predicted["breaks"][list(record.gave_way)] - pd.Series(record.gave_way)) ** 2


def held_errors(record: Record, places: pd.DataFrame) -> pd.Series:
    """For each place, the mean over the sides of the squared error of its chance to hold it."""
    chances = places.drop(columns=NEITHER).loc[list(record.held)]
    truth = chances.apply(lambda side: pd.Series(record.held) == side.name)
    return ((chances - truth) ** 2).mean(axis=1)


def score_rows(
    record: Record, recorded: pd.DataFrame, ranges: Ranges, places: Ranges
) -> Iterator[Row]:
    errors, firm = errors_of(recorded, ranges), [it.loc[recorded.index] for it in ranges.values()]
    unseen, nulls = errors.drop(GIVEN_AWAY, errors="ignore"), recorded.filter(like="null")
    blank = [""] * nulls.shape[1]
    yield ["mean error of the share lost, in points", *(f"{x:.1f}" for x in errors.mean())]
    yield [f"the same without {', '.join(GIVEN_AWAY)}", *(f"{x:.1f}" for x in unseen.mean())]
    guesses = [*(nulls[name] for name in nulls), *(each["median"] for each in firm)]
    ranks = (stats.spearmanr(each, recorded["recorded"]).statistic for each in guesses)
    yield ["rank correlation with the record", *(f"{x:.2f}" for x in ranks)]
    yield ["records inside the 95% interval", *blank, *(count_inside(recorded, it) for it in firm)]
    widths = (f"{100 * (each['high'] - each['low']).mean():.0f}" for each in firm)
    yield ["mean width of the intervals, in points", *blank, *widths]
    gave = (with_interval(gave_way_errors(record, each), ".2f") for each in ranges.values())
    yield [
        f"Brier score of who gave way, of {len(record.gave_way)}; a coin's is {COIN}",
        *blank,
        *gave,
    ]
    held = (with_interval(held_errors(record, each), ".2f") for each in places.values())
    yield [f"Brier score of who held the {len(record.held)} places", *blank, *held]


def gaps_table(errors: pd.DataFrame) -> Table:
    models, others = ["extended", "paper"], list(errors.columns)
    rows: list[Row] = [
        [f"{model} less {other}", with_interval(errors[model] - errors[other], "+.1f")]
        for model, other in product(models, others)
        if others.index(other) < others.index(model)
    ]
    return Table("Gaps in the mean error. Below 0 the first is better.", ["", "points (95%)"], rows)


def brigades_table(record: Record, recorded: pd.DataFrame, ranges: Ranges) -> Table:
    words = {True: "yes", False: "no", None: ""}
    rows: list[Row] = [
        [name, f"{recorded['recorded'][name]:.0%}" if name in record.losses else ""]
        + [INTERVAL.format_map(each.loc[name]) for each in ranges.values()]
        + [words[record.gave_way.get(name)]]
        + [f"{each['breaks'][name]:.0%}" for each in ranges.values()]
        for name in next(iter(ranges.values())).index
    ]
    return Table("Brigade by brigade", ["brigade", "lost", *ranges, "gave way", *ranges], rows)


def places_table(record: Record, places: Ranges) -> Table:
    rows: list[Row] = [
        [place, holder, *(f"{each[holder][place]:.0%}" for each in places.values())]
        for place, holder in record.held.items()
    ]
    return Table("The chance given to the recorded holder", ["place", "held by", *places], rows)


def by_rules(path: Path) -> Ranges:
    groups = pd.read_csv(path, index_col=0).groupby("rules", sort=False)
    return {str(rules): rows.drop(columns="rules") for rules, rows in groups}


def write_scores(folder: Path, record: Record) -> str:
    """From the predictions in a folder, write `scores.md` and the picture `losses` there."""
    ranges, places = by_rules(folder / PREDICTIONS), by_rules(folder / PLACES_HELD)
    recorded = recorded_losses(record, ranges["extended"])
    errors, rows = errors_of(recorded, ranges), list(score_rows(record, recorded, ranges, places))
    tables = [
        brigades_table(record, recorded, ranges),
        places_table(record, places),
        Table(f"Scores on the {len(recorded)} firm records", ["", *errors], rows),
        gaps_table(errors),
    ]
    figure = losses_figure(recorded, {it: ranges[it] for it in ("extended", "paper")}, TITLE)
    save_figure(figure, *(folder / f"losses.{form}" for form in FORMATS))
    write_text(folder / "scores.md", text := "\n".join(map(markdown, tables)))
    return text
