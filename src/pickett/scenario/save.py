"""A scenario as a file that reads back as exactly the same scenario."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from pickett.files.atomic import write_text
from pickett.files.problems import Location, value_at
from pickett.files.yaml_writer import yaml_text
from pickett.scenario.advice import advice_of, left_out
from pickett.scenario.paths import GROUND_FILES, area_files, put
from pickett.scenario.schema import Battery, Scenario
from pickett.scenario.terrain import SHELTER

DEFAULT_SPEED = Battery.model_fields["march_speed"].default
SELDOM_USED = ("reactions", "arrives")


def scenario_data(scenario: Scenario, folder: Path | None = None) -> dict[str, Any]:
    """Plain lists and dicts, with every default filled in.

    Given a folder, it is for a file there: paths are relative, and what a battle seldom has is
    left out where this one has none.
    """
    data = scenario.model_dump(mode="json", exclude_none=True, exclude={"measures", "victory"})
    data |= scenario.model_dump(mode="json", exclude_defaults=True, include={"measures", "victory"})
    if scenario.model.rules == "extended":  # a null too, or it would be advised when it is read
        for location, section in advisable(scenario):
            for key in advice_of(type(section)):
                value_at(data, location).setdefault(key, None)
    if folder is None:
        return data
    if terrain := data.get("terrain"):
        for key in terrain.keys() & GROUND_FILES:
            terrain[key] = relative(terrain[key], folder.resolve())
        for kind in terrain["kinds"].values():
            for key in (key for key in SHELTER if not kind[key]):
                del kind[key]
    for location in area_files(data):
        put(data, location, relative(value_at(data, location), folder.resolve()))
    for battery in data["batteries"]:
        if not battery["orders"] and battery["march_speed"] == DEFAULT_SPEED:
            del battery["orders"], battery["march_speed"]
    for member in (*data["units"], *data["batteries"]):
        for key in (key for key in SELDOM_USED if not member[key]):
            del member[key]
    return data


def advisable(scenario: Scenario) -> list[tuple[Location, BaseModel]]:
    units = enumerate(scenario.units)
    return [(("model",), scenario.model), *((("units", index), unit) for index, unit in units)]


def without_advice(
    data: dict[str, Any], scenario: Scenario, changed: Iterable[Location] = ()
) -> dict[str, Any]:
    """Leave out of a scenario's data what it left to `rules`, but for what has been changed."""
    changed = set(changed)
    kept = {location[:length] for location in changed for length in (2, 3)}
    for location, section in advisable(scenario):
        for key in left_out(section) if not {location, location[:1]} & changed else ():
            if (*location, key) not in kept:
                value_at(data, location).pop(key, None)
    return data


def as_given(scenario: Scenario) -> dict[str, Any]:
    """Data in which just the keys that it left out still follow `rules`."""
    data = scenario_data(scenario)
    for location, section in advisable(scenario):
        for key in advice_of(type(section)):
            value_at(data, location).setdefault(key, None)
    return without_advice(data, scenario)


def relative(path: str | list[str], folder: Path) -> Any:
    if isinstance(path, list):
        return [relative(each, folder) for each in path]
    name = Path(os.path.relpath(path, folder)).as_posix()
    return f"./{name}" if name.startswith("~") else name


def scenario_text(scenario: Scenario, folder: Path) -> str:
    """The text of a file in `folder`."""
    return yaml_text(scenario_data(scenario, folder))


def save_scenario(scenario: Scenario, path: str | Path) -> None:
    write_text(Path(path), scenario_text(scenario, Path(path).parent))
