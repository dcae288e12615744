"""Units and batteries from tables, turned into the data that YAML would have given."""

from pathlib import Path
from typing import Any

from pickett.errors import InputError
from pickett.files.problems import MAX_REPORTED, Document, Reported, count_values
from pickett.files.yaml_reader import MAX_ITEMS, MAX_VALUES, parse_value

Cells = dict[str, Any]

PLACE = ("x", "y", "lat", "lon")
GOAL = tuple(f"goal_{name}" for name in (*PLACE, "bearing", "front", "depth"))
WAITS = {"wait_until": "until", "wait_enemy_within": "enemy_within"}
FIRE = ("ammunition", "hold_fire", "fire_rate", "fire_range")
NUMBERS = {
    "units": (
        *("strength", "morale", *PLACE, "bearing", "front", "depth"),
        *("march_speed", "close_combat", *WAITS, *GOAL, *FIRE, "arrives", "pursuit"),
    ),
    "batteries": (
        *("guns", *PLACE, "bearing", "march_speed", *WAITS, *FIRE, "arrives"),
        *(name for name in GOAL if name not in ("goal_front", "goal_depth")),
    ),
}
TEXTS = ("name", "side", "face", "orders")
REQUIRED = {
    "units": ("name", "side", "strength", "morale", "bearing", "front", "depth"),
    "batteries": ("name", "side", "guns", "bearing"),
}
MAX_VALUES_A_CELL = 1000
ALIASES = {
    "position_x": "x",
    "position_y": "y",
    "latitude": "lat",
    "longitude": "lon",
    "long": "lon",
    "lng": "lon",
    "shape_front": "front",
    "shape_depth": "depth",
}


def read_force(path: Path, force: str, document: Document) -> list[Cells] | Reported:
    """The `force` ("units" or "batteries") in a file. Places and problems go into `document`."""
    from pickett.files.tables import read_table

    aliases = {alias: name for alias, name in ALIASES.items() if name in NUMBERS[force]}
    try:
        table = read_table(
            path,
            sheet=force,
            numbers=NUMBERS[force],
            texts=TEXTS,
            aliases=aliases,
            required=("name", REQUIRED[force][2]),
            max_rows=MAX_ITEMS,
        )
        table.attach_units()
    except InputError as error:
        document.problems += str(error).splitlines()
        return Reported()
    document.problems += table.problems
    place = ("lat", "lon") if {"lat", "lon"} & set(table.columns) else ("x", "y")
    if missing := [name for name in (*REQUIRED[force], *place) if name not in table.columns]:
        document.problems.append(
            f"{table.cite()}: the header lacks {', '.join(missing)}. Add such a column."
        )
    members: list[Cells] = []
    values = 0
    for line, cells, summary in table.rows:
        if summary and summary == cells.get("name") and "side" not in cells:  # a row of sums
            continue
        row = table.cite(line)
        try:
            if len(cells) == 1 < len(table.columns):
                raise InputError(
                    f'{row}: this row has one cell. Fill it in, or start it with "# ".'
                )
            member = member_from(dict.fromkeys(missing, Reported()) | cells, row)
        except InputError as error:
            document.problems.append(str(error))
            if len(document.problems) > MAX_REPORTED:
                break
            continue
        if (values := values + count_values(member)) > MAX_VALUES:
            document.problems.append(f"{row}: the table passes the limit of {MAX_VALUES:,} values.")
            return Reported()
        document.citations[force, len(members)] = row
        members.append(member)
    return Reported() if document.problems and not members else members


def member_from(cells: Cells, citation: str) -> Cells:
    member = {"position": take_point(cells, "", citation), "shape": take_shape(cells, "")}
    orders = take_orders(cells, citation)
    return cells | {key: value for key, value in (member | {"orders": orders}).items() if value}


def take_point(cells: Cells, prefix: str, citation: str) -> Any:
    given = {name: cells.pop(prefix + name) for name in PLACE if prefix + name in cells}
    if list(given) == ["x", "y"]:
        return list(given.values())
    if list(given) in ([], ["lat", "lon"]):
        return given
    filled = " and ".join(prefix + name for name in given)
    raise InputError(
        f"{citation}: {filled} cannot give a place. Fill in either "
        f"{prefix}x and {prefix}y, or {prefix}lat and {prefix}lon."
    )


def take_shape(cells: Cells, prefix: str) -> Cells:
    return {name: cells.pop(prefix + name) for name in ("front", "depth") if prefix + name in cells}


def take_orders(cells: Cells, citation: str) -> list[Any]:
    """Wait, march to the goal, carry out `orders`, and face: whichever the row fills in."""
    orders: list[Any] = [
        {"wait": {key: cells.pop(column)}} for column, key in WAITS.items() if column in cells
    ]
    march = {"to": take_point(cells, "goal_", citation), "shape": take_shape(cells, "goal_")}
    march = {key: value for key, value in march.items() if value}
    if "goal_bearing" in cells:
        march["bearing"] = cells.pop("goal_bearing")
    if march:
        orders.append({"march": march})
    if text := cells.pop("orders", None):
        text = text if text[0] in "[-" else f"[{text}]"
        listed = parse_value(text, f"{citation}: orders", MAX_VALUES_A_CELL)
        orders += listed if isinstance(listed, list) else [listed]
    if "face" in cells:
        orders.append({"face": cells.pop("face")})
    return orders
