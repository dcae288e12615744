"""The published schemas say what the code does."""

import json
import re
from functools import cache
from pathlib import Path

import pytest
from input_samples import BATTLE, FROM_TABLES, GUNS, STUDY, UNITS, edited
from jsonschema import Draft202012Validator

from pickett.checking import check
from pickett.errors import InputError
from pickett.files.yaml_reader import read_yaml
from pickett.json_schemas import json_schemas
from pickett.scenario.save import scenario_data

ROOT = Path(__file__).parents[2]
SHIPPED = {"scenario": ["baseline", "tests/scenarios"], "study": ["config/studies"]}


@cache
def published(kind):
    return Draft202012Validator(json.loads((ROOT / f"schemas/{kind}.schema.json").read_bytes()))


@pytest.mark.parametrize("kind", SHIPPED)
def test_the_published_schema_is_the_codes(kind):
    Draft202012Validator.check_schema(published(kind).schema)
    assert published(kind).schema == json_schemas()[f"{kind}.schema.json"], "Run: make reference"


@pytest.mark.parametrize("kind", SHIPPED)
def test_shipped_files_pass(kind):
    paths = [path for folder in SHIPPED[kind] for path in (ROOT / folder).glob("*.yaml")]
    paths = [path for path in paths if path.name != "history-record.yaml"]  # it is no scenario
    assert paths
    for path in paths:
        published(kind).validate(read_yaml(path).data)


@pytest.mark.parametrize("kind", SHIPPED)
def test_every_key_is_described_in_a_sentence(kind):
    schema = published(kind).schema
    for name, section in (schema["$defs"] | {kind: schema}).items():
        for key, found in section["properties"].items():
            assert re.fullmatch(r"[A-Z]\S*( \S+){2,}\.", found.get("description", "")), (name, key)


def test_a_saved_scenario_passes(load):
    published("scenario").validate(scenario_data(load(BATTLE, "terrain.open_ground=1")))


@pytest.mark.parametrize(
    ("kind", "text", "is_valid"),
    [
        ("scenario", FROM_TABLES, True),
        ("scenario", edited("Müller", "26"), True),
        ("scenario", edited("[980.5, 780]", "{lat: 45.005, lon: 7.01}"), True),
        ("scenario", BATTLE + "terrain: {kinds: {road: {scale: 5}}}", True),
        ("scenario", BATTLE + "terrain: {kinds: {marsh: {scale: 5}}}", False),
        ("scenario", edited("strength", "strenght"), False),
        ("scenario", edited("1163", "0"), False),
        ("scenario", edited("nx: 300", "nx: 4"), False),
        ("scenario", edited("face: enemy", "face: left"), False),
        ("scenario", edited("face: enemy", "{face: 0, wait: {until: 1}}"), False),
        ("study", STUDY, True),
        ("study", edited("12", "-1", STUDY), False),
        ("study", edited("draw: side", "draw: twice", STUDY), False),
        ("study", edited("[0.8, 1.2]", "[0.8]", STUDY), False),
        ("study", edited("sd: 50", "sd: -50", STUDY), False),
    ],
    ids=lambda value: str(value)[:8],
)
def test_schema_and_code_agree(write, kind, text, is_valid):
    for name, content in {"battle.yaml": BATTLE, "units.csv": UNITS, "guns.csv": GUNS}.items():
        write(name, content)
    path = Path(write("file.yaml", text))
    assert published(kind).is_valid(read_yaml(path).data) == is_valid
    if is_valid:
        assert check(path)[0] == f"file.yaml is a valid {kind}."
    else:
        with pytest.raises(InputError):
            check(path)
