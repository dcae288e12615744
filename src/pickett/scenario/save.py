"""A scenario as a file that reads back as exactly the same scenario."""

import os
from pathlib import Path
from typing import Any

from pickett.files.atomic import write_text
from pickett.files.yaml_writer import yaml_text
from pickett.scenario.schema import Scenario


def scenario_data(scenario: Scenario) -> dict[str, Any]:
    """Plain lists and dicts, with every default filled in and the terrain's paths absolute."""
    return scenario.model_dump(mode="json", exclude_none=True)


def scenario_text(scenario: Scenario, folder: Path) -> str:
    """The text of a file in `folder`, to which its paths are relative."""
    data = scenario_data(scenario)
    terrain = data.get("terrain", {})
    for key in terrain.keys() & {"elevation", "features"}:
        relative = Path(os.path.relpath(terrain[key], folder.resolve())).as_posix()
        terrain[key] = f"./{relative}" if relative.startswith("~") else relative
    return yaml_text(data)


def save_scenario(scenario: Scenario, path: str | Path) -> None:
    write_text(Path(path), scenario_text(scenario, Path(path).parent))
