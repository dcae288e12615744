"""What the ensembles of 2 July predict. Nothing here reads the record."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

from pickett.files.atomic import write_text
from pickett.paper.losses import ranges_of
from pickett.paper.questions import drawn_cases
from pickett.paper.studies import JULY2_STUDIES
from pickett.paper.tables import Row, Table, markdown, write_csv
from pickett.results.reader import StudyResults, open_results
from pickett.results.shares import mean_interval
from pickett.scenario.frame import to_frame
from pickett.scenario.schema import Unit

PREDICTIONS, PLACES_HELD, HOOD = "predictions.csv", "places.csv", "hood.md"
PLACES = {  # latitude and longitude
    "Little Round Top": (39.7920, -77.2367),
    "Devil's Den": (39.7921, -77.2425),
    "Wheatfield": (39.7969, -77.2427),
    "Peach Orchard": (39.8016, -77.2484),
    "Cemetery Ridge": (39.8125, -77.2357),
}
# A side holds a place if at sunset it has so many steady men so near it, at such odds.
SUNSET, FEWEST, NEAR, ODDS = 179 * 60, 100, 200, 2
NEITHER = "neither"


class Day:
    """An ensemble, brigade by brigade. A unit named "Brigade: part" belongs to that brigade."""

    def __init__(self, study: StudyResults) -> None:
        self.study, self.scenario = study, study.scenario(0)
        self.sides = list(study.sides.values())
        self.brigades: dict[str, list[Unit]] = {}
        for unit in self.scenario.units:
            self.brigades.setdefault(unit.name.partition(":")[0], []).append(unit)

    def _questions(self) -> Iterator[tuple[str, dict[str, Any]]]:
        for unit in self.scenario.units:
            yield f"lost {unit.name}", {"losses": {"units": unit.name}}
            yield f"broke {unit.name}", {"break_time": {"units": unit.name}}
        assert self.scenario.grid.origin
        at = min(SUNSET, self.scenario.time.duration)
        for place, (lat, lon) in PLACES.items():
            ring = shapely.Point(to_frame(self.scenario.grid.origin, lon, lat)).buffer(NEAR, 32)
            counted = {"steady": True, "at": at, "inside": list(ring.exterior.coords)}
            for side in self.sides:
                yield f"{side} at {place}", {"men": {"units": f"side:{side}", **counted}}

    @cached_property
    def cases(self) -> pd.DataFrame:
        return drawn_cases(self.study, dict(self._questions()), "2 July")

    def engaged(self, brigade: str) -> float:
        return sum(unit.strength for unit in self.brigades[brigade])

    def share_lost(self, brigade: str) -> pd.Series:
        """Of its stated strength, as the record's is, whatever strength a case drew."""
        lost = self.cases[[f"lost {unit.name}" for unit in self.brigades[brigade]]]
        return (lost.sum(axis=1) / self.engaged(brigade)).clip(upper=1)

    def gave_way(self, brigade: str) -> pd.Series:
        """Whether parts with most of its men broke. No reaction in this battle falls back."""
        men = {f"broke {unit.name}": unit.strength for unit in self.brigades[brigade]}
        return (self.cases[list(men)].notna() * pd.Series(men)).sum(axis=1) > sum(men.values()) / 2

    def holders(self, place: str) -> pd.DataFrame:
        """For each case, whether each side holds it, or neither."""
        men = {side: self.cases[f"{side} at {place}"] for side in self.sides}
        pairs = zip(self.sides, reversed(self.sides), strict=True)
        holds = pd.DataFrame(
            {own: (men[own] >= FEWEST) & (men[own] >= ODDS * men[foe]) for own, foe in pairs}
        )
        return holds.assign(**{NEITHER: ~holds.any(axis=1)})


def predictions_table(days: dict[str, Day]) -> Table:
    rows: list[Row] = []
    for rules, day in days.items():
        ranges = ranges_of(pd.DataFrame({name: day.share_lost(name) for name in day.brigades}))
        for name, units in day.brigades.items():
            shares = [*ranges.loc[name, ["median", "low", "high"]], day.gave_way(name).mean()]
            rows.append([name, units[0].side, day.engaged(name), rules, *rounded(shares)])
    return Table(
        "", ["brigade", "side", "engaged", "rules", "median", "low", "high", "breaks"], rows
    )


def places_table(days: dict[str, Day]) -> Table:
    rows: list[Row] = [
        [place, rules, *rounded(list(day.holders(place).mean()))]
        for rules, day in days.items()
        for place in PLACES
    ]
    return Table("", ["place", "rules", *next(iter(days.values())).sides, NEITHER], rows)


def rounded(shares: list[float]) -> list[float]:
    return [round(float(share), 4) for share in shares]


def variant_table(name: str, base: Day, variant: Day) -> Table:
    def results(day: Day) -> pd.DataFrame:
        roles, attacker = day.study.sides.items(), day.sides[0]
        men = {f"{side} casualties": day.cases[f"{role}_casualties"] for role, side in roles}
        held = {f"{attacker} hold on {it}, %": 100 * day.holders(it)[attacker] for it in PLACES}
        return pd.DataFrame(men | held)

    before, after = results(base).align(results(variant), join="inner")
    rows: list[Row] = []
    for result, changes in (after - before).items():
        low, high = mean_interval(changes.to_numpy())
        means = (f"{each[result].mean():.0f}" for each in (before, after))
        rows.append([str(result), *means, f"{changes.mean():+.0f} ({low:+.0f} to {high:+.0f})"])
    header = ["", "as fought", name, "change (95%)"]
    return Table(f"Means of the same {len(before)} cases", header, rows)


def write_predictions(results: Path, out: Path) -> str:
    days = {rules: Day(open_results(results / it)) for rules, (_, it) in JULY2_STUDIES.items()}
    write_csv(out / PREDICTIONS, predictions_table(days))
    write_csv(out / PLACES_HELD, places_table(days))
    base = days["extended"]
    tables = [variant_table(name, base, Day(it)) for name, it in base.study.variants.items()]
    write_text(out / HOOD, text := "\n".join(map(markdown, tables)))
    counts = " and ".join(f"{len(day.cases)} cases by {rules}" for rules, day in days.items())
    return f"{text}\nThe predictions are in {out / PREDICTIONS}. They rest on {counts} rules."
