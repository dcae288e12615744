"""Units named by a word: a name, a pattern with *, a side or a role."""

import re
from fnmatch import fnmatchcase
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from pickett.files.problems import name_of, value_at
from pickett.files.scalars import Name
from pickett.files.text import tidy

Choices = dict[str, list[str | int]]


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


# It may be empty, as it is once a variant has removed all that it named.
Named = Annotated[list[Name], BeforeValidator(as_list, json_schema_input_type=list[str] | str)]
Units = Annotated[
    list[Name],
    Field(min_length=1, description="A name, a pattern, a side, a role or a list of them."),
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
