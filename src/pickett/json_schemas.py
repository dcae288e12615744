"""JSON Schemas for editors. `python -m pickett.json_schemas FOLDER` writes them."""

import json
import sys
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from pickett.files.atomic import write_text
from pickett.files.yaml_reader import SPARE_KEY
from pickett.scenario.kinds import BUILT_IN_KINDS
from pickett.scenario.paths import FORCES
from pickett.scenario.schema import Scenario
from pickett.study.schema import StudyFile

# Pydantic leaves a bound under its own name when the bound follows a validator.
BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


class WithoutTitles(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def with_standard_bounds(node: Any) -> Any:
    if isinstance(node, dict):
        return {BOUNDS.get(key, key): with_standard_bounds(value) for key, value in node.items()}
    return [with_standard_bounds(item) for item in node] if isinstance(node, list) else node


def file_schema(model: type[BaseModel], title: str) -> dict[str, Any]:
    schema = with_standard_bounds(model.model_json_schema(schema_generator=WithoutTitles))
    schema.pop("description", None)
    spare_keys = {f"^{SPARE_KEY}": {"description": "Holds anchors, and is otherwise ignored."}}
    return {
        "$schema": WithoutTitles.schema_dialect,
        **schema,
        "title": title,
        "patternProperties": spare_keys,
    }


def scenario_schema() -> dict[str, Any]:
    """The model's schema, and the forms that are read in before the model sees them."""
    schema = file_schema(Scenario, "Pickett scenario")
    keys, parts = schema["properties"], schema["$defs"]
    for force in FORCES:
        description = keys[force].pop("description")
        keys[force] = {"anyOf": [keys[force], {"type": "string"}], "description": description}
    parts["BuiltInKind"] = {key: value for key, value in parts["Kind"].items() if key != "required"}
    built_in = {name: {"$ref": "#/$defs/BuiltInKind"} for name in BUILT_IN_KINDS}
    parts["Terrain"]["properties"]["kinds"]["properties"] = built_in
    return schema


def json_schemas() -> dict[str, dict[str, Any]]:
    """Each schema, by the name of its file."""
    return {
        "scenario.schema.json": scenario_schema(),
        "study.schema.json": file_schema(StudyFile, "Pickett study"),
    }


if __name__ == "__main__":
    for name, schema in json_schemas().items():
        write_text(Path(sys.argv[1], name), json.dumps(schema, indent=2, ensure_ascii=False) + "\n")
