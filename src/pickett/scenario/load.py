"""From a scenario's file, and changes to it, to a checked Scenario."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from pickett.errors import InputError
from pickett.files.cells import Names
from pickett.files.problems import (
    Document,
    Location,
    Reported,
    brief,
    count_values,
    locations_in,
    shown,
    value_at,
)
from pickett.files.text import no_such_file
from pickett.files.validate import validate
from pickett.files.yaml_reader import MAX_VALUES, parse_value, read_yaml
from pickett.scenario.groups import every_word, names_in
from pickett.scenario.order_of_battle import read_force
from pickett.scenario.paths import FORCES, GROUND_FILES, area_files, find, put
from pickett.scenario.references import faulty_references
from pickett.scenario.roles import attackers_named, misnamed
from pickett.scenario.save import as_given
from pickett.scenario.schema import Scenario
from pickett.scenario.setting import Grid, Setting, Sides
from pickett.scenario.spare_cells import leave_out_faulty

M = TypeVar("M", bound=BaseModel)
Source = str | Path | Mapping[str, Any] | Scenario
Changes = Sequence[str] | Mapping[str, object]

URL = re.compile(r"[a-zA-Z][\w+]+://|/vsi\w+[/?]")
SCENARIO_KEYS = {"grid", "time", "sides", "terrain", "units", "batteries"}
STUDY_KEYS = {
    *("scenario", "extends", "builds_on", "cases", "seed", "perturb", "variants", "design"),
    *("table", "fit", "search"),
}


def load_scenario(path: Source, changes: Changes = ()) -> Scenario:
    """Read and check a scenario, after `changes`: "path=value" texts, or values by path.

    In place of a file's path it takes a Scenario, or a mapping with a file's keys.
    """
    if isinstance(path, Scenario):
        document = as_scenario(Document(as_given(path), Path("scenario")))
    elif isinstance(path, Mapping):
        document = as_scenario(Document(copied(path), Path("scenario")))
    elif isinstance(path, str | os.PathLike):
        document = read_scenario(Path(path))
    else:
        raise InputError(f"A scenario is a path, a mapping or a Scenario, not {shown(path)}.")
    return checked(changed(document, changes))


def changed(document: Document, changes: Changes) -> Document:
    if isinstance(changes, Mapping):
        for key, value in changes.items():
            change(document, key, value, f"{document.source} (changed)", Path())
    else:
        for text in [changes] if isinstance(changes, str) else changes:
            change_from_text(document, text)
    return document


def scenario_from_data(data: dict[str, Any], source: Path) -> Scenario:
    """Check data as if the file `source` held it. `data` is left as it is."""
    document = Document(copied(data), source)
    follow_files(document, source.parent)
    return checked(document)


def read_scenario(path: Path) -> Document:
    """A scenario's data with its tables read in, not yet checked."""
    return as_scenario(read_yaml(path))


def is_study(data: Any) -> bool:
    """Judged by most of its keys, since any one of them may be misspelt."""
    keys = set(data) if isinstance(data, dict) else set()
    return len(keys & STUDY_KEYS) > len(keys & SCENARIO_KEYS)


def as_scenario(document: Document) -> Document:
    path = document.source
    if is_study(document.data):
        raise InputError(
            f"{path}:1: this is a study, where a scenario is needed. Give the scenario that it "
            'names, or a case that "pickett cases" writes from it.'
        )
    if not isinstance(document.data, dict):
        raise InputError(
            f"{path}:1: holds {shown(document.data)}, where a scenario has the keys "
            "name, grid, time, sides and units."
        )
    follow_files(document, path.parent)
    return document


def change(document: Document, path: str, value: Any, citation: str, folder: Path) -> None:
    """Set all that `path` names. Errors cite `citation`, and file names are taken from `folder`."""
    try:
        locations = find(document.data, path)
    except InputError as error:
        document.problems.append(f"{citation}: {error}")
        return
    if len(locations) > 1 and len(locations) * count_values(value) > MAX_VALUES:
        document.problems.append(f"{citation}: this passes the limit of {MAX_VALUES:,} values.")
        return
    for location in locations:
        for stale in locations_in(value_at(document.data, location), location):
            document.citations.pop(stale, None)
        put(document.data, location, copied(value))
        document.citations[location] = citation
    follow_files(document, folder)


def change_from_text(document: Document, text: str) -> None:
    citation = f"{document.source} (--set {brief(text)})"
    path, equals, value = text.partition("=")
    try:
        if not equals or not value.strip():
            raise InputError(f"{citation}: write KEY=VALUE, as in model.fire_area=8e6.")
        change(document, path, parse_value(value, citation), citation, Path())
    except InputError as error:
        document.problems.append(str(error))


def checked(document: Document) -> Scenario:
    said: set[str] = set()
    while True:
        try:
            return validated(document)
        except InputError:
            if not leave_out_faulty(document, said):
                raise


def validated(document: Document) -> Scenario:
    for location in ground_files(document):
        path = value_at(document.data, location)
        if isinstance(path, Path):
            is_there(path, location, document)
    grid, sides = document.data.get("grid"), if_valid(Sides, document.data.get("sides"))
    if sides and "victory" in document.data:
        document.problems += misnamed(attackers_named(document), sides)
    scenario = validate(document, Scenario, Setting(if_valid(Grid, grid), sides))
    for location, fault in faulty_references(scenario):
        document.complain(location, fault)
    document.raise_problems()
    return scenario


def ground_files(document: Document) -> Iterator[Location]:
    for key in GROUND_FILES:
        names = value_at(document.data, ("terrain", key))
        if isinstance(names, list):
            yield from (("terrain", key, index) for index in range(len(names)))
        else:
            yield "terrain", key


def is_there(path: Path, location: Location, document: Document) -> bool:
    if not (found := os.path.isfile(path)):  # noqa: PTH113 (never raises)
        document.complain(location, f"is {brief(str(path))}, but {no_such_file(path)}")
    return found


def if_valid(model: type[M], data: Any) -> M | None:
    try:
        return model.model_validate(data)
    except ValidationError:
        return None


def copied(value: Any) -> Any:
    """A copy made of lists and dicts, whatever sequences and models a caller used."""
    if isinstance(value, BaseModel):
        value = value.model_dump(exclude_none=True)
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: copied(item) for key, item in value.items()}
    return [copied(item) for item in value] if isinstance(value, list | tuple) else value


def follow_files(document: Document, folder: Path) -> None:
    """Read in the tables of units and batteries, and make other files' paths absolute."""
    for location in ground_files(document):
        if path := named_file(document, location, folder):
            put(document.data, location, Path(os.path.realpath(path)))
    for location in area_files(document.data):
        if path := named_file(document, location, folder):
            put(document.data, location, os.path.realpath(path))
    tables = {}
    for force in FORCES:
        if path := named_file(document, (force,), folder):
            found = is_there(path, (force,), document)
            document.data[force] = read_force(path, force, document) if found else Reported()
            tables[force] = document.data[force]
    words = every_word(document.data) if tables else {}
    for location in list(locations_in(tables)) if tables else ():
        if isinstance(cell := value_at(tables, location), Names):
            put(tables, location, names_in(cell, words))


def named_file(document: Document, location: Location, folder: Path) -> Path | None:
    name = value_at(document.data, location)
    if not isinstance(name, str | Path) or isinstance(name, Reported):
        return None
    if URL.match(str(name)):
        document.complain(location, "is a URL, and only local files are read. Download it first.")
        put(document.data, location, Reported(name))
        return None
    # A file written on Windows should work on a cluster.
    text = name.replace("\\", "/") if isinstance(name, str) else str(name)
    return folder / os.path.expanduser(text.replace("\0", "\\0"))  # noqa: PTH111 (never raises)
