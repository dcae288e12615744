"""A side's name in place of its role, at the start of a word such as Red_casualties."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from pickett.files.headings import column_key
from pickett.files.problems import Document, brief
from pickett.scenario.setting import Sides
from pickett.scenario.victory import Victory

OF_THE_ATTACKER = re.compile(r"(.+)_(wins|at_most|share_of)")


def by_side(words: Collection[str], sides: Sides) -> dict[str, str]:
    """Each of the words that start with a role, under its spelling with the side's name."""
    return {
        side + word.removeprefix(role): word
        for word in words
        for role, side in sides
        if word.partition("_")[0] == role
    }


def with_role(word: str, words: Collection[str], sides: Sides) -> str:
    """The one of `words` that it means, or else itself."""
    named = by_side(words, sides)
    meant = [it for name, it in named.items() if column_key(name) == column_key(word)]
    return word if word in words else named.get(word) or (meant[0] if len(meant) == 1 else word)


def attackers_named(document: Document) -> Iterator[tuple[str, str]]:
    """Give keys of `victory` such as Red_wins their role. Yields each name, with its citation."""
    victory: Any = document.data.get("victory")
    for key in list(victory) if isinstance(victory, dict) else ():
        found = key not in Victory.model_fields and OF_THE_ATTACKER.fullmatch(str(key))
        if found and (meant := f"attacker_{found[2]}") not in victory:
            victory[meant] = victory.pop(key)
            document.citations["victory", meant] = citation = document.cite(("victory", key))
            yield found[1], f"{citation}: victory.{brief(key)}"


def misnamed(named: Iterable[tuple[str, str]], sides: Sides) -> list[str]:
    """A problem for each name that is not the attacker's."""
    return [
        f'{subject} is not a known key. Start it with "attacker" or "{brief(sides.attacker)}".'
        for name, subject in named
        if column_key(name) != column_key(sides.attacker)
    ]
