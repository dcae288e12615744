"""A table's column may be the user's own, from before its heading was a key of the schema."""

import re
from typing import Any

from pickett.files.cells import MEND
from pickett.files.problems import Document, value_at, warn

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
        location = document.spare.pop(citation)
        holder: Any = value_at(document.data, location[:-1])
        del holder[location[-1]], document.citations[location]
    for column, (first, *others) in faulty.items():
        more = f", as are {len(others)} more of its column" if others else ""
        if column not in said:
            warn(f"{first} The cell is left out{more}. {MEND}")
        said.add(column)
    return bool(citations)
