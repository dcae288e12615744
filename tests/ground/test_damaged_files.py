"""Any damage to a file gives usable ground or a message that names the file."""

import json
import random
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from ground_files import ORIGIN, scenario_of, survey, write_tiff

from pickett.errors import InputError
from pickett.terrain.ground import build_ground

EXAMPLE = Path(__file__).parents[2] / "examples/heron-ridge"
EXAMPLE_ORIGIN = {"lat": 45.003, "lon": -29.994}
SPOTS = "x,y,z\n0,0,1\n320,0,2.5\n0,240,3\n320,240,4\n"
WORDS = ["", "0", "-1", "1e308", "1e-320", "9" * 400, "nan", "inf", "é", '"', ",", ";", "\n", "\0"]
VALUES = [None, True, 0, -1e8, 1e308, "", "road", "Point", [], [[]], [1, 2], [[1, 2]], {}]
TRIALS = 100


def damage_text(text, rng):
    words = re.split(r"([\s,\[\]]+)", text)
    for _ in range(rng.randint(1, 2)):
        words[rng.randrange(min(len(words), rng.choice([24, 9999])))] = rng.choice(WORDS)
    return "".join(words).encode()


def damage_json(value, rng):
    if not isinstance(value, dict | list) or rng.random() < 0.15:
        return rng.choice(VALUES)
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value[key] = damage_json(value[key], rng)
    return value


def damage_bytes(raw, rng):
    raw = bytearray(raw)
    raw[rng.randrange(400)] = rng.randrange(256)
    return raw


def refusals(path, key, origin, damaged, write_to=None):
    rng, count = random.Random(1863), 0
    for _ in range(TRIALS):
        (write_to or path).write_bytes(damaged(rng))
        try:
            ground = build_ground(
                scenario_of(path, key, origin, kinds={"stream": {"going": 0.3, "scale": 9}})
            )
        except InputError as error:
            assert path.stem in str(error)
            count += 1
        else:
            assert np.isfinite([ground.elevation, ground.going]).all()
    return count


@pytest.mark.parametrize("name", ["elevation.asc", "elevation.prj"])
def test_an_ascii_grid(tmp_path, name):
    folder = shutil.copytree(EXAMPLE, tmp_path / "copy")
    text = (folder / name).read_text()
    grid = folder / "elevation.asc"
    count = refusals(
        grid, "elevation", EXAMPLE_ORIGIN, lambda rng: damage_text(text, rng), folder / name
    )
    assert 0 < count < TRIALS


def test_spot_heights(tmp_path):
    count = refusals(tmp_path / "spots.csv", "elevation", None, lambda rng: damage_text(SPOTS, rng))
    assert 0 < count < TRIALS


def test_geojson(tmp_path):
    text = (EXAMPLE / "features.geojson").read_text()

    def damaged(rng):
        return json.dumps(damage_json(json.loads(text), rng)).encode()

    assert 0 < refusals(tmp_path / "map.geojson", "features", EXAMPLE_ORIGIN, damaged) < TRIALS


def test_a_geotiff(tmp_path):
    path = write_tiff(tmp_path / "dem.tif", *survey("EPSG:26918", 10), "EPSG:26918")
    raw = path.read_bytes()
    assert 0 < refusals(path, "elevation", ORIGIN, lambda rng: damage_bytes(raw, rng)) < TRIALS
