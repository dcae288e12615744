"""Data that remembers where each value was written, and the report of what is wrong with it."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pickett.errors import InputError

Location = tuple[str | int, ...]

MAX_REPORTED = 100
MORE_ERRORS = "There are more errors. Mend these first."

_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)


class Reported(str):
    """Stands for a value whose fault is already noted, so that it is not reported twice."""


@dataclass
class Document:
    """Nested lists and dicts, with a citation such as "battle.yaml:41" for each location."""

    data: Any
    source: Path
    citations: dict[Location, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    text: str = ""  # the file's, as it was read
    # By their citations, cells of a table that are left out with a warning if they are at fault.
    spare: dict[str, Location] = field(default_factory=dict)

    def cite(self, location: Location) -> str:
        """Where the value, or else the nearest thing that holds it, was written."""
        for length in range(len(location), -1, -1):
            if location[:length] in self.citations:
                return self.citations[location[:length]]
        return str(self.source)

    def message(self, location: Location, complaint: str) -> str:
        key = key_name(self.data, location) or "the file"
        return f"{self.cite(location)}: {key} {complaint}"

    def complain(self, location: Location, complaint: str) -> None:
        """Note a problem, worded to follow the key's name, for `raise_problems`."""
        if not isinstance(value_at(self.data, location), Reported):
            self.problems.append(self.message(location, complaint))

    def raise_problems(self) -> None:
        raise_problems(in_file_order(self.problems))


def in_file_order(problems: list[str]) -> list[str]:
    """Problems file by file, and by line within each."""
    files: dict[str, int] = {}

    def position(problem: str) -> tuple[int, int]:
        citation = re.match(r"(.*?):([0-9]{1,9}): ", problem)
        return (
            (files.setdefault(citation[1], len(files)), int(citation[2])) if citation else (-1, 0)
        )

    return sorted(problems, key=position)


def raise_problems(problems: Iterable[str]) -> None:
    """Raise one InputError with a line for each problem, if there are any."""
    distinct = dict.fromkeys(problems)
    lines = [line for line in distinct if line != MORE_ERRORS][:MAX_REPORTED]
    if len(lines) < len(distinct):
        lines.append(MORE_ERRORS)
    if lines:
        raise InputError("\n".join(lines))


def warn(warning: str) -> None:
    if (collected := _collected.get()) is None:
        logging.getLogger("pickett").warning("warning: %s", warning)
    else:
        collected.append(warning)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Keep warnings for the caller to give. Before an error, which they may explain, give them."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        try:
            yield collected
        finally:
            _collected.reset(token)
    except InputError:
        for warning in dict.fromkeys(collected):
            warn(warning)
        raise


def value_at(data: Any, location: Location) -> Any:
    """The value at `location`, or None if there is none."""
    for step in location:
        if isinstance(data, dict):
            data = data.get(step)
        elif isinstance(data, list | tuple) and isinstance(step, int) and step < len(data):
            data = data[step]
        else:
            return None
    return data


def locations_in(data: Any, prefix: Location = ()) -> Iterator[Location]:
    yield prefix
    if isinstance(data, dict | list):
        for step, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from locations_in(value, (*prefix, step))


def count_values(data: Any) -> int:
    return sum(1 for _ in locations_in(data))


def name_of(item: Any) -> str | None:
    """The `name` of a list's item, as it was spelled."""
    name = item.get("name") if isinstance(item, dict) else None
    return (str(name).strip() or None) if isinstance(name, str | int | float) else None


def key_name(data: Any, location: Location) -> str:
    """The dotted path to a location. A list's items go by their names, if they have any."""
    parts = []
    for step in location:
        data = value_at(data, (step,))
        parts.append((isinstance(step, int) and name_of(data)) or str(step))
    return ".".join(map(brief, parts))


def brief(text: str, width: int = 200) -> str:
    """Users' text, cut short and with nothing in it that a terminal would act on."""
    text = text if len(text) <= width else f"{text[:width]}…"
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def shown(value: Any) -> str:
    """A value as a message quotes it."""
    if isinstance(value, dict | list | tuple):
        return "a set of keys" if isinstance(value, dict) else f"a list of {len(value)}"
    if value is None or isinstance(value, bool):
        return {None: "nothing", True: "true", False: "false"}[value]
    return f'"{brief(value, 60)}"' if isinstance(value, str) else brief(str(value), 60)


def nearest(wrong: str, valid: Iterable[str], likeness: float = 0.6) -> str | None:
    """The valid name that was most likely meant, if any is near."""
    names = {name.casefold(): name for name in valid}
    wrong = wrong.casefold()[:200]
    # "latitude" is no close match for "lat", nor "speed" for "march_speed".
    overlaps = [
        name
        for name in names
        if min(len(name), len(wrong)) > 2 and (name in wrong or wrong in name)
    ]
    near = get_close_matches(wrong, names, 1, likeness) or get_close_matches(wrong, overlaps, 1, 0)
    return names[near[0]] if near else None


def suggest(wrong: str, valid: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name or, with none near, the first few."""
    names = list(dict.fromkeys(valid))
    if (near := nearest(wrong, names)) is not None:
        return f'Did you mean "{brief(near)}"?'
    if not names:
        return "There are none."
    return f"Choose from: {', '.join(map(brief, names[:16]))}{', …' if len(names) > 16 else '.'}"
