"""Units and batteries from tables, turned into the data that YAML would have given."""

from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from pickett.errors import InputError
from pickett.files.cells import MEND, read_cells
from pickett.files.headings import column_key, known_column
from pickett.files.problems import (
    MAX_REPORTED,
    Document,
    Location,
    Reported,
    count_values,
    nearest,
    shown,
    warn,
)
from pickett.files.quantities import unit_in_name
from pickett.files.tables import PASS_OVER, Row, Table, read_table
from pickett.files.yaml_reader import MAX_ITEMS, MAX_VALUES
from pickett.scenario.columns import RELEASED, UNSAID, Keys, name_of, required, slots, spellings
from pickett.scenario.orders import Order
from pickett.scenario.paths import AXES

Data = dict[str, Any]

MAX_VALUES_A_CELL = 1000
DEGREES = ("lat", "lon")


def read_force(path: Path, force: str, document: Document) -> list[Data] | Reported:
    """The `force` ("units" or "batteries") in a file. Citations and problems go into `document`."""
    try:
        table = force_table(path, force)
    except InputError as error:
        document.problems += str(error).splitlines()
        return Reported()
    if missing := [it for it in required(force, set(table.columns)) if it not in table.columns]:
        table.problems.append(
            f"{table.cite()}: the header lacks {', '.join(missing)}. Add such a column."
        )
    document.problems += table.problems
    members: list[Data] = []
    values, spare = 0, spare_columns(table, force)
    for row in (row for row in table.rows if not is_total(row, table)):
        citation = table.cite(row.line)
        try:
            if len(row.cells) == 1 < len(table.columns):
                raise ValueError('this row has one cell. Fill it in, or start it with "# ".')
            member = member_from(dict.fromkeys(missing, Reported()) | row.cells, force)
        except ValueError as error:
            document.problems.append(f"{citation}: {error}")
            if len(document.problems) > MAX_REPORTED:
                break
            continue
        if (values := values + count_values(member)) > MAX_VALUES:
            limit = f"the table passes the limit of {MAX_VALUES:,} values."
            document.problems.append(f"{citation}: {limit}")
            return Reported()
        document.citations[force, len(members)] = citation
        found = spare_locations([it for it in spare if it in row.cells], member, force)
        for keys, name in dict(found).items():  # the cells of one value go together
            location, cited = (force, len(members), *keys), f"{citation} ({name})"
            document.citations[location], document.spare[cited] = cited, location
        members.append(member)
    for warning in table.warnings:
        warn(warning)
    return Reported() if document.problems and not members else members


def force_table(path: Path, force: str) -> Table:
    known, needed = spellings(force), required(force, set())
    table = read_table(
        path,
        lambda heading: known_column(heading, known),
        force,
        required=[name for name in needed if name in ("name", "strength", "guns")],
        never_marked=RELEASED[force],
        max_rows=MAX_ITEMS,
    )
    if table is None:
        raise InputError(
            f"{path}:1: there is no header row. Name the columns: {', '.join(needed)}."
        )
    for heading in table.unknown:
        note_unknown(table, heading, force)
    needed = required(force, set(table.columns))
    for name in {slots(force)[name].keys[0] for name in needed} & table.columns.keys() - {*needed}:
        heading = shown(table.columns.pop(name).heading)
        table.warn(None, f"{heading} is not used, since other columns give its parts. {PASS_OVER}")
        for row in table.rows:
            row.cells.pop(name, None)
    read_cells(
        table,
        {name: slots(force)[name].annotation for name in table.columns},
        spare=spare_columns(table, force),
        max_values=MAX_VALUES_A_CELL,
    )
    drop_aimless_marches(table, force)
    drop_half_given(table, force)
    return table


def spare_columns(table: Table, force: str) -> list[str]:
    """Those that may be the user's own, from before their headings were keys."""
    strict = (*RELEASED[force], *required(force, set(table.columns)))
    return [name for name in table.columns if name not in strict]


def spare_locations(names: list[str], member: Data, force: str) -> Iterator[tuple[Location, str]]:
    """Of the cells that the unit can do without: its own key, an order, or a march's pace."""
    orders = [order if isinstance(order, dict) else {} for order in member.get("orders", [])]
    for name in names:
        key, *inner = slots(force)[name].keys
        found = [at for at, order in enumerate(orders) if key in order]
        if key in member:
            if key not in UNSAID:
                yield (key,), name
        elif key == "attack":
            yield ("orders", found[-1]), name
        elif key == "wait" and inner:
            yield ("orders", next(at for at in found if inner[0] in orders[at][key])), name
        elif key == "march" and inner[0] not in UNSAID:
            yield ("orders", found[0], key, inner[0]), name


def note_unknown(table: Table, heading: str, force: str) -> None:
    """A misspelt heading is an error. A column of the user's own is passed over, with a word."""
    unknown = f"{shown(heading)} is not a known column"
    key = column_key(heading)
    name, unit = unit_in_name(key) or (key, "")
    released = nearest(name, RELEASED[force], likeness=0.75)
    near = nearest(name, slots(force), likeness=0.85 if released else 0.75) or released
    if near is None:
        hint = ""
    elif key.startswith(f"{near}_") and not unit:
        hint = f'If it is "{near}", convert it to a unit such as m, yd, min or deg, and name that. '
    else:
        hint = f'Did you mean "{f"{near} ({unit})" if unit else near}"? '
    if released:
        table.complain(None, f"{unknown}. {hint}{PASS_OVER}")
    else:
        table.warn(None, f"{unknown}, and is not used. {hint}{PASS_OVER}")


def drop_aimless_marches(table: Table, force: str) -> None:
    """A march's pace may be filled in down a whole column, also for units that stand."""
    marches = {name for name in table.columns if slots(force)[name].keys[0] == "march"}
    goals = {name for name in marches if slots(force)[name].keys[1] == "to"}
    for name in sorted(marches - goals - set(RELEASED[force])):
        rows = [row for row in table.rows if name in row.cells and not goals & row.cells.keys()]
        table.warn_of_rows(
            [row.line for row in rows],
            f"{shown(table.columns[name].heading)} is of the march to the goal, and this row has "
            "no goal, so it is not used. Fill in goal_x and goal_y, or empty it.",
        )
        for row in rows:
            del row.cells[name]


def drop_half_given(table: Table, force: str) -> None:
    """Leave out a key that only spare cells give, if together they make no value."""
    spare, lines_by_fault = set(spare_columns(table, force)), defaultdict(list)
    for row in table.rows:
        cells_by_key: dict[str, Data] = defaultdict(dict)
        for name, cell in row.cells.items():
            cells_by_key[slots(force)[name].keys[0]][name] = cell
        for cells in (cells for cells in cells_by_key.values() if cells.keys() <= spare):
            try:
                member_from(cells, force)
            except ValueError as error:
                lines_by_fault[str(error)].append(row.line)
                for name in cells:
                    del row.cells[name]
    for fault, lines in lines_by_fault.items():
        table.warn_of_rows(lines, f"{fault} It is left out. {MEND}")


def is_total(row: Row, table: Table) -> bool:
    if not row.label or row.label != row.cells.get("name"):
        return False
    has_place = bool({"position", *AXES, *DEGREES} & row.cells.keys())
    if has_place and "side" not in row.cells:
        table.warn(
            row.line,
            f"{shown(row.label)} has no side, so it is left out as a summary. If it is none, give "
            "it a side.",
        )
    return not (has_place and "side" in row.cells)


def member_from(cells: Data, force: str) -> Data:
    """Its orders are to wait, to march to the goal, those of `orders`, and to attack or face."""
    given = {slot.keys: cells[name] for name, slot in slots(force).items() if name in cells}
    member = nested(deepcopy(given), ())
    waits = member.pop("wait", {})
    if (
        isinstance(waits, dict) and ("wait",) not in given
    ):  # each column is an order, the clock first
        waits = [{key: waits[key]} for key in sorted(waits, key=lambda key: key != "until")]
    orders = [{"wait": wait} for wait in (waits if isinstance(waits, list) else [waits])]
    orders += [{"march": member.pop("march")}] if "march" in member else []
    listed = member.pop("orders", None) or []
    if isinstance(listed, Reported):
        listed = []
    orders += listed if isinstance(listed, list) else [listed]
    # To face the enemy never ends, so it comes last.
    verbs = sorted(member.keys() & Order.model_fields.keys(), key=lambda it: (it == "face", it))
    orders += [{verb: member.pop(verb)} for verb in verbs]
    return member | ({"orders": orders} if orders else {})


def nested(given: dict[Keys, Any], holder: Keys) -> Any:
    """The value under `holder`, from the cells of its parts."""
    inside = [keys for keys in given if keys[: len(holder)] == holder]
    if holder in given:
        if len(inside) > 1:
            raise ValueError(
                f"{' and '.join(map(name_of, inside))} say the same. Fill in only one."
            )
        return given[holder]
    keys = dict.fromkeys(keys[len(holder)] for keys in inside)
    parts = {key: nested(given, (*holder, key)) for key in keys}
    if tuple(parts) == AXES:
        return list(parts.values())
    if tuple(parts) != DEGREES and parts.keys() & {*AXES, *DEGREES}:
        x, y, lat, lon = (name_of((*holder, part)) for part in (*AXES, *DEGREES))
        raise ValueError(
            f"{' and '.join(map(name_of, inside))} cannot give a place. Fill in either "
            f"{x} and {y}, or {lat} and {lon}."
        )
    return parts
