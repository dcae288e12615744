"""The paper's three tables, from the brigade-level scenario, as Markdown and CSV."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pickett.files.atomic import atomic_path, write_text
from pickett.plots.forces import all_forces
from pickett.plots.looks import kind_name
from pickett.scenario.schema import Battery, Scenario, Unit

Row = Sequence[str | float]


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()  # left out of the CSV, where they would be summed again


def numbered_forces(scenario: Scenario) -> list[tuple[int, Unit | Battery]]:
    """The reference numbers that the tables and the maps share."""
    return list(enumerate(all_forces(scenario), start=1))


def paper_tables(scenario: Scenario) -> list[Table]:
    forces = numbered_forces(scenario)
    sides = scenario.sides.defender, scenario.sides.attacker
    infantry = Table(
        "Infantry",
        ("No.", "Side", "Unit", "Initial morale", "Strength"),
        [(n, u.side, u.name, u.morale, u.strength) for n, u in forces if isinstance(u, Unit)],
        [
            ("", side, "Total", "", sum(u.strength for u in scenario.units if u.side == side))
            for side in sides
        ],
    )
    artillery = Table(
        "Artillery",
        ("No.", "Side", "Battery", "Guns"),
        [(n, b.side, b.name, b.guns) for n, b in forces if isinstance(b, Battery)],
        [
            ("", side, "Total", sum(b.guns for b in scenario.batteries if b.side == side))
            for side in sides
        ],
    )
    kinds: list[Row] = []
    if terrain := scenario.terrain:
        kinds += [
            (kind_name(name), kind.going, kind.scale or "") for name, kind in terrain.kinds.items()
        ]
        kinds.append(("Open ground", terrain.open_ground, ""))
    return [infantry, artillery, Table("The overlay", ("Feature", "Going T", "Scale (m)"), kinds)]


def write_tables(scenario: Scenario, folder: Path) -> None:
    for number, table in enumerate(paper_tables(scenario), start=1):
        write_text(folder / f"table{number}.md", f"**Table {number}.** {markdown(table)}")
        # Without the byte-order mark, Excel garbles accented names.
        write_csv(folder / f"table{number}.csv", table, "utf-8-sig")


def write_csv(path: Path, table: Table, encoding: str = "utf-8") -> None:
    with atomic_path(path) as draft, draft.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(map(csv_cell, row) for row in (table.header, *table.rows))


def csv_cell(value: str | float) -> str:
    """An apostrophe stops a spreadsheet from taking a name for a formula, a number or a date."""
    if not isinstance(value, str):
        return f"{value:.10g}"
    return f"'{value}" if re.match(r"\s*([=+\-@]|[\d.,:/ eE%-]*\d%?$)", value) else value


def markdown_cell(value: str | float) -> str:
    if not isinstance(value, str):
        return f"{value:.10g}"
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(value.split()))


def markdown(table: Table) -> str:
    numeric = [
        any(not isinstance(row[n], str) for row in table.rows) for n in range(len(table.header))
    ]
    lines = [table.header, ["---:" if is_number else "---" for is_number in numeric]]
    lines += [[markdown_cell(value) for value in row] for row in (*table.rows, *table.totals)]
    return f"{table.title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)
