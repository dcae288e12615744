"""Which column a table's heading stands for, and the unit that it states."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pickett.files.quantities import read_unit, unit_in_name
from pickett.files.text import tidy

NOTE_COLUMNS = ("note", "notes", "comment", "comments", "remarks", "source", "sources")
DURATION_FORMAT = re.compile(r"(?i) ?[(\[]\[?h+\]?:mm:ss[)\]]$")


class Column(NamedTuple):
    name: str
    heading: str
    unit: str = ""  # as the table spells it


def column_key(heading: str) -> str:
    """The same for every case, and for spaces or hyphens in place of underscores."""
    words = DURATION_FORMAT.sub("", tidy(heading[:200])).casefold()
    return re.sub(r"[\s_.,()\[\]-]+", "_", words).strip("_#")


def known_column(heading: str, known: Mapping[str, str]) -> Column | None:
    """`known` gives the column for each key."""
    key = column_key(heading)
    name, unit = (key, "") if key in known else unit_in_name(key) or ("", "")
    return Column(known[name], heading, unit) if name in known else None


def path_column(heading: str) -> Column:
    """A heading such as "units.A.shape.front (yd)", in which names keep their spelling."""
    name = DURATION_FORMAT.sub("", tidy(heading).lstrip("# "))
    found = re.fullmatch(r"(.*?) ?[(\[](?:in )?([^(\[]+)[)\]]", name)
    if found and read_unit(found[2]):
        return Column(found[1], heading, found[2])
    return Column(name, heading)
