"""Write the manual's pages that follow from the code: `python tools/docs/reference.py FOLDER`."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from typer.main import get_command

from pickett import cli
from pickett.files.quantities import SYMBOLS
from pickett.files.validate import dimension_of, members, other_forms
from pickett.scenario.advice import advice_of
from pickett.scenario.frame import Origin
from pickett.scenario.kinds import BUILT_IN_KINDS
from pickett.scenario.schema import Scenario
from pickett.study.schema import StudyFile
from pickett.terrain.tags import TAGS

Section = type[BaseModel]

NOTICE = "<!-- `make reference` writes this page from the code. Edit the code instead. -->"
# Where a class's name would mean nothing to a user.
TITLES = {
    "Origin": "Latitude and longitude",
    "Kind": "Kind of ground",
    "Nearing": "Nearing a place",
    "Toward": "Facing a place",
    "Spread": "Distribution",
    "Choosing": "Choice",
    "StudyFile": "Study",
}


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def title(section: Section) -> str:
    words = re.sub(r"(?<=.)(?=[A-Z])", " ", section.__name__).capitalize()
    return TITLES.get(section.__name__, words)


def forms(annotation: Any) -> Iterator[Any]:
    """Every type that a value, or an entry of it, may have."""
    for member in (*members(annotation), *other_forms(annotation)):
        yield member
        if get_origin(member) in (list, dict):
            yield from forms(get_args(member)[-1])


def parts(field: FieldInfo) -> list[Section]:
    classes = (it for it in forms(field.rebuild_annotation()) if get_origin(it) is None)
    return [
        it for it in dict.fromkeys(classes) if isinstance(it, type) and issubclass(it, BaseModel)
    ]


def sections(section: Section, found: list[Section]) -> list[Section]:
    """Each one comes before those that it holds."""
    if section not in found:
        found.append(section)
        for field in section.model_fields.values():
            for part in parts(field):
                sections(part, found)
    return found


def shown(value: Any, field: FieldInfo) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        number = re.sub(r"e\+0*", "e", f"{value:g}")
        return f"{number} {SYMBOLS.get(dimension_of(field.rebuild_annotation()), '')}".strip()
    if isinstance(value, str):
        return value if " " in value else f"`{value}`"
    return ""


def with_code(text: str) -> str:
    """Sets keys and options apart, so that Markdown leaves them as they are."""
    return re.sub(r"--[a-z-]+|\b[a-z.]+_\w+(?:=\w+)?", r"`\g<0>`", text)


def key_row(key: str, field: FieldInfo, elsewhere: Sequence[Section]) -> list[str]:
    meaning = [with_code(field.description or "")]
    literals = (it for it in forms(field.rebuild_annotation()) if get_origin(it) is Literal)
    words = [f"`{word}`" for word in dict.fromkeys(w for it in literals for w in get_args(it))]
    if len(words) > 1:
        meaning.append(f"Give {', '.join(words[:-1])} or {words[-1]}.")
    links = [
        f"[{title(part)}]({'scenario-keys.md' * (part in elsewhere)}#{anchor(title(part))})"
        for part in parts(field)
        if part is not Origin or key == "origin"  # the page's head says how to write a place
    ]
    meaning += [f"See {' and '.join(links)}."] * bool(links)
    default = "required" if field.is_required() else shown(field.default, field)
    return [f"`{field.alias or key}`", default, " ".join(meaning)]


def anchor(heading: str) -> str:
    return heading.lower().replace(" ", "-")


def keys_of(root: Section, elsewhere: Sequence[Section] = ()) -> Iterator[str]:
    for section in sections(root, []):
        if section not in elsewhere:
            yield f"## {title(section)}"
            if section is not root and section.__doc__:
                yield with_code(" ".join(section.__doc__.split()))
            rows = (key_row(key, field, elsewhere) for key, field in section.model_fields.items())
            yield table(["key", "default", "meaning"], rows)


def scenario_keys() -> Iterator[str]:
    yield "# Scenario keys"
    yield (
        "A scenario is a YAML file that describes one battle, such as "
        "[this one](../how-to/orders.md). Numbers are in metres, seconds and degrees, unless they "
        "[carry a unit](files.md#values). A place is `[x, y]`, or a "
        "[latitude and longitude](#latitude-and-longitude). Where a key takes units, give a name, "
        "a pattern with `*`, a side, a role (`attacker` or `defender`) or a list of those. "
        "[The model](../model.md) gives the equations."
    )
    yield from keys_of(Scenario)


def study_keys() -> Iterator[str]:
    yield "# Study keys"
    yield (
        "A [study](../how-to/studies.md) is a YAML file that says what varies in a scenario. It "
        "needs `scenario` and `cases`, unless it inherits them or its design counts its own cases. "
        "See also [draws and designs](draws.md)."
    )
    yield from keys_of(StudyFile, sections(Scenario, []))


def extended_rules() -> Iterator[str]:
    yield "# Extended rules"
    yield (
        "With `model: {rules: extended}`, each key below takes the value that we advise for a new "
        "battle, unless the scenario gives its own. [These rules](../model.md#our-own-rules) are "
        "ours, and not the paper's. A saved scenario spells the values out."
    )
    rows = (
        [
            f"`{key}`",
            title(section).lower(),
            shown(advice, field := section.model_fields[key]),
            shown(field.default, field),
            with_code(field.description or ""),
        ]
        for section in sections(Scenario, [])
        for key, advice in advice_of(section).items()
    )
    yield table(["key", "of", "extended", "default", "meaning"], rows)


def tags_of(kind: str) -> str:
    return "; ".join(
        f"`{key}` is {', '.join(f'`{value}`' for value in values.split())}"
        for key, values in TAGS.get(kind, {}).items()
        if key != "fclass"
    )


def ground_kinds() -> Iterator[str]:
    yield "# Kinds of ground"
    yield (
        "These kinds are built in, and [`terrain.kinds`](scenario-keys.md#kind-of-ground) changes "
        "them or adds others. A kind with no scale is an area. Geofabrik's `fclass` field is read "
        "much as OpenStreetMap's tags are."
    )
    rows = (
        [
            f"`{name}`",
            f"{it['going']:g}",
            f"{it['scale']:g} m" if "scale" in it else "",
            tags_of(name),
        ]
        for name, it in BUILT_IN_KINDS.items()
    )
    yield table(["kind", "going", "scale", "OpenStreetMap's tags"], rows)


def usage(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return parameter.metavar or parameter.name.upper()
    value = "" if parameter.is_flag else parameter.metavar or parameter.name.upper()
    return f"{parameter.opts[0]} {value}".strip()


def commands() -> Iterator[str]:
    yield "# Commands"
    yield (
        "The exit status is 0 on success, 2 for bad input and 1 for any other failure. Studies are "
        "run with [`snakemake`](../results.md)."
    )
    cli.add_commands()
    for name, command in vars(get_command(cli.app))["commands"].items():
        if not command.hidden:
            needed = (usage(it) for it in command.params if it.required)
            yield f"## pickett {name}"
            yield f"```sh\npickett {name} {' '.join(needed)}\n```"
            yield " ".join(command.help.split())
            rows = ([f"`{usage(it)}`", with_code(it.help or "")] for it in command.params)
            yield table(["argument", "meaning"], rows)


if __name__ == "__main__":
    for page in (scenario_keys, study_keys, extended_rules, ground_kinds, commands):
        heading, *blocks = page()
        path = Path(sys.argv[1], f"{page.__name__.replace('_', '-')}.md")
        path.write_text("\n\n".join([heading, NOTICE, *blocks]) + "\n", encoding="utf-8")
