"""Units named by a word: a name, a pattern with *, a side or a role."""

import re
from fnmatch import fnmatchcase
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from pickett.files.problems import name_of, value_at
from pickett.files.scalars import Name
from pickett.files.text import tidy

Choices = dict[str, list[str | int]]

MOST_COMMAS = 4  # in one name


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


# It may be empty, as it is once a variant has removed all that it named.
Named = Annotated[list[Name], BeforeValidator(as_list, json_schema_input_type=list[str] | str)]
Units = Annotated[
    list[Name],
    Field(min_length=1),
    BeforeValidator(as_list, json_schema_input_type=list[str] | str),
]


def matching(choices: Choices, pattern: str) -> list[str | int]:
    if "*" not in pattern:
        return []
    pattern = re.sub(r"[\[?]", r"[\g<0>]", pattern)
    names = [name for name, steps in choices.items() if not isinstance(steps, Group)]
    steps = (step for name in names if fnmatchcase(name, pattern) for step in choices[name])
    return list(dict.fromkeys(steps))


class Group(list[str | int]):
    """The members of a side, which a pattern does not match by the side's name."""


def members_by_name(data: dict[str, Any], force: list[Any]) -> Choices:
    """A unit's own name comes before a side's. `side:NAME` is always the side."""
    steps: Choices = {}
    for role in ("attacker", "defender"):
        side = tidy(str(value_at(data, ("sides", role))))
        group = Group(
            i for i, item in enumerate(force) if tidy(str(value_at(item, ("side",)))) == side
        )
        if group:
            steps |= dict.fromkeys((side, role, f"side:{side}", f"side:{role}"), group)
    return steps | {tidy(name_of(item) or str(index)): [index] for index, item in enumerate(force)}


def named_by(word: str, choices: Choices) -> list[str | int]:
    return choices.get(word) or matching(choices, word)


def every_word(data: dict[str, Any]) -> Choices:
    """Those that name units or batteries."""
    forces = (data.get(key) for key in ("batteries", "units"))
    rolls = (members_by_name(data, force) for force in forces if isinstance(force, list))
    return {word: steps for roll in rolls for word, steps in roll.items()}


def names_in(cell: str, words: Choices) -> list[str]:
    """Commas, semicolons and lines part a cell's names, but for those within a name."""
    if tidy(cell) in words:
        return [tidy(cell)]
    listed = cell[1:-1] if cell[:1] + cell[-1:] == "[]" else cell
    pieces, names = re.split(r"([,;\n])", listed), []  # the separators are at the odd places
    while pieces:
        ends = range(1, min(len(pieces), 2 * MOST_COMMAS + 1) + 1, 2)
        runs = {end: unquoted("".join(pieces[:end])) for end in ends}
        end = max((end for end, run in runs.items() if run in words), default=1)
        names += [runs[end]] * bool(runs[end])
        del pieces[: end + 1]
    return names


def unquoted(name: str) -> str:
    return re.sub(r"""^(["'])(.*)\1$""", r"\2", tidy(name))
