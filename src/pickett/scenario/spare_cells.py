"""A table's column may be the user's own, from before its heading was a key of the schema."""

import re
from typing import Any

from pickett.files.cells import MEND
from pickett.files.problems import Document, Location, value_at, warn

CITED = re.compile(r"(.*? \((\w+)\)): ")


def leave_out_faulty(document: Document, said: set[str]) -> bool:
    """Take out the spare cells that have problems, with a warning for each column not yet `said`.

    Gives whether there were any.
    """
    faulty: dict[str, list[str]] = {}  # the first problem of each cell, by column
    problems, citations = [], set()
    for problem in document.problems:
        if not (found := CITED.match(problem)) or found[1] not in document.spare:
            problems.append(problem)
        elif found[1] not in citations:
            citations.add(found[1])
            faulty.setdefault(found[2], []).append(problem)
    document.problems[:] = problems
    for citation in citations:
        take_out(document, document.spare.pop(citation))
    for column, (first, *others) in faulty.items():
        more = f", as are {len(others)} more of its column" if others else ""
        if column not in said:
            warn(f"{first} The cell is left out{more}. {MEND}")
        said.add(column)
    return bool(citations)


def take_out(document: Document, location: Location) -> None:
    """The cells of a unit's later orders then move up."""
    holder, last = location[:-1], location[-1]
    values: Any = value_at(document.data, holder)
    del values[last], document.citations[location]
    if isinstance(last, int):
        for cited, later in document.spare.items():
            at, *inner = later[len(holder) :] or (None,)
            if later[: len(holder)] == holder and isinstance(at, int) and at > last:
                document.spare[cited] = (*holder, at - 1, *inner)
                if document.citations.get(later) == cited:
                    del document.citations[later]
                document.citations[document.spare[cited]] = cited
