"""The paper's numbers, and its account of the battles, beside ours."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from pickett.errors import InputError
from pickett.files.atomic import write_text
from pickett.paper import account, published
from pickett.paper.questions import answers
from pickett.paper.tables import Row, Table, markdown
from pickett.results.measures import measure_values, parse_measures, resolve_measures
from pickett.results.outcomes import outcome_in
from pickett.results.reader import StudyResults, open_results
from pickett.results.run import open_run
from pickett.results.shares import outcome_shares
from pickett.results.victory import OUTCOMES
from pickett.scenario.victory import Victory

Values = dict[str, Any]

HEADER = ["result", "paper", "ours", "reach", "met"]
CASUALTY_REACH = 0.05
EVENT_REACH = 4.0  # minutes
SHARE_REACH = {"defender_conclusive": 0.05, "defender_thin": 0.05, "attacker": 0.02}
ANGLE_REACH, ENEMY_REACH = 100.0, 300.0  # metres
CENTRE_AT_LEAST = 0.4
OVERRUN_AT = 1000  # steady attackers behind the line, as for the study's `breakthrough`


def row(name: str, paper: str, ours: str, reach: str, met: bool) -> Row:
    return [name, paper, ours, reach, "yes" if met else "NO"]


def battle_values(folder: Path) -> Values:
    """Each role's casualties, and the account's measures. What never happens is NaN."""
    run = open_run(folder)
    sides, values = run.scenario.sides.model_dump(), {}
    for name, measure in account.measures_of(folder.name, run.scenario).items():
        try:
            resolved = resolve_measures(parse_measures({name: measure}, ""), [run.scenario], Path())
            value = measure_values(resolved, run.history_table, sides)[name]
        except InputError:  # an edited baseline may lack the unit, or end too soon
            value = None
        values[name] = math.nan if value is None else value
    return values | {role: run.summary["casualties"][side] for role, side in sides.items()}


def casualty_rows(battles: dict[str, Values]) -> Iterator[Row]:
    for battle, casualties in published.CASUALTIES.items():
        for role, side in published.SIDES.items():
            paper, ours = getattr(casualties, role), battles[battle][role]
            text, met = (
                f"{ours:.0f} ({ours / paper - 1:+.1%})",
                abs(ours / paper - 1) <= CASUALTY_REACH,
            )
            yield row(
                f"{battle}: {side} casualties", f"{paper}", text, f"{CASUALTY_REACH:.0%}", met
            )
    for role, side in published.SIDES.items():
        terrain, flat = (
            getattr(published.CASUALTIES[name], role) for name in published.BATTLES[:2]
        )
        paper, ours = terrain - flat, battles["armies"][role] - battles["armies-flat"][role]
        name = f"armies: what terrain adds to {side} casualties"
        yield row(name, f"{paper:+d}", f"{ours:+.0f}", "half or more", ours / paper >= 0.5)


def charge_rows(case_0: Values) -> Iterator[Row]:
    gaps = [value for name, value in case_0.items() if name.endswith(account.TO_THE_ENEMY)]
    name = "brigades: the attacker that stays furthest from a Union unit, by 40 min"
    met = all(gap <= ENEMY_REACH for gap in gaps)
    yield row(name, "", f"{max(gaps):.0f} m", f"{ENEMY_REACH:.0f} m", met)
    metres = [case_0[f"{brigade} to the Angle"] for brigade in account.AT_THE_ANGLE]
    yield row(
        "brigades: Armistead, Garnett and Fry from the Angle, by 35 min",
        "",
        ", ".join(f"{each:.0f}" for each in metres) + " m",
        f"two within {ANGLE_REACH:.0f} m",
        sum(each <= ANGLE_REACH for each in metres) >= 2,
    )
    share = case_0["in retreat"]
    name = "brigades: attacking brigades in retreat at 43 min"
    ours = f"{share * len(gaps):.0f} of {len(gaps)}"
    yield row(name, "many", ours, "over a third", share > 1 / 3)
    men = case_0["over the line"]
    name = "brigades: steady attackers behind the Union line at 43 min"
    yield row(name, "", f"{men:.0f}", f"under {OVERRUN_AT}", men < OVERRUN_AT)
    share = case_0["centre's share"]
    name = "brigades: Smyth, Webb and Hall's part of the Union's close losses"
    yield row(name, "", f"{share:.0%}", f"over {CENTRE_AT_LEAST:.0%}", share > CENTRE_AT_LEAST)


def event_rows(battles: dict[str, Values]) -> Iterator[Row]:
    for event in published.EVENTS:
        ours = battles[event.battle][event.measure] / 60
        late = ours - event.minute
        met = late <= EVENT_REACH and (event.is_deadline or late >= -EVENT_REACH)
        yield row(
            f"{event.battle}: {event.description}",
            f"{'by ' * event.is_deadline}{event.minute} min",
            "never" if math.isnan(ours) else f"{ours:.1f} min",
            f"{EVENT_REACH:g} min",
            met,
        )


def share_text(found: dict[str, Any]) -> str:
    return "{:.1%} ({:.1%} to {:.1%})".format(found["share"], *found["interval"])


def share_rows(summary: dict[str, Any]) -> Iterator[Row]:
    for outcome, paper in published.SHARES.items():
        found, reach = summary["outcomes"][outcome], SHARE_REACH[outcome]
        name = f"{summary['planned']} cases: {outcome.replace('_', ' ')} wins"
        if summary["failed"]:
            name += f" (partial: {summary['failed']} failed)"
            ours = "between {:.1%} and {:.1%}".format(*found["bounds"])
        else:
            ours = share_text(found)
        met = all(abs(bound - paper) <= reach for bound in found["bounds"])
        yield row(name, f"{paper:.1%}", ours, f"{100 * reach:g} points", met)


def readings_table(study: StudyResults) -> Table:
    """The shares by each reading of the paper's "total" forces, and had the battle ended sooner."""
    cases = study.finished.to_dict("index")
    stated = Victory(**study.summary["victory"])
    readings = {
        "of its survivors": stated.model_copy(update={"attacker_share_of": "survivors"}),
        "of its men at the start": stated.model_copy(update={"attacker_share_of": "initial"}),
    }
    sooner = retreat_shares_sooner(study)
    rows: list[Row] = []
    for reading, victory in readings.items():
        outcomes = {case: outcome_in(row, victory) for case, row in cases.items()}
        shares = outcome_shares(list(outcomes.values())).values()
        changed = sum(
            outcome_in(row | {"retreat_share": sooner[case]}, victory) != outcomes[case]
            for case, row in cases.items()
        )
        rows.append([reading, *map(share_text, shares), f"{changed / len(cases):.1%}"])
    header = ["attacker in retreat, as a share", *(name.replace("_", " ") for name in OUTCOMES)]
    title = f"The shares of {len(cases)} cases by both readings of the paper's criterion"
    return Table(title, [*header, "outcomes that change in the last 10 s"], rows)


def retreat_shares_sooner(study: StudyResults) -> pd.Series:
    """Each case's, 10 s before its end."""
    sooner = {"retreating": {"units": "attacker", "at": study.scenario(0).time.duration - 10}}
    return answers(study, {"sooner": sooner}, "comparison")["sooner"].fillna(0.0)


def compare(results: Path, out: Path) -> str:
    """Write `comparison.md` from the folder of the paper's study."""
    battles = {name: battle_values(results / "battles" / name) for name in published.BATTLES}
    study = open_results(results)
    rows = [
        *charge_rows(battles["brigades"]),
        *casualty_rows(battles),
        *event_rows(battles),
        *share_rows(study.summary),
    ]
    title = "The paper's results and ours. The baseline was fitted with every row in view."
    tables = [Table(title, HEADER, rows), *([readings_table(study)] if len(study.finished) else [])]
    write_text(out / "comparison.md", text := "\n".join(map(markdown, tables)))
    return text
