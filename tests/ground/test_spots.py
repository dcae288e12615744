import re

import numpy as np
import pytest
from ground_files import ORIGIN, X, Y, elevation_of, frame_to, slope
from numpy.testing import assert_allclose

from pickett.errors import InputError

SPOTS = "x,y,elevation\n0,0,100\n1200,0,220\n0,250,162.5\n320,240,192\n"
FORMS = {
    "clean": SPOTS,
    "semicolons and decimal commas": SPOTS.replace(",", ";").replace(".", ","),
    "tabs": SPOTS.replace(",", "\t"),
    "spaces": SPOTS.replace(",", " "),
    "thousands": SPOTS.replace("1200", '"1,200"'),
    "other headings": SPOTS.replace("x,y,elevation", " Easting (m) , NORTHING,Z"),
    "a title and empty rows": "Höhen,,\n,,\n" + SPOTS.replace("\n", "\r\n,,\r\n"),
    "another column": SPOTS.replace("\n", ",place\n"),
    "a spot given twice": SPOTS + "0,0,100\n",
}


def write(folder, text, encoding="utf-8"):
    (folder / "spots.csv").write_bytes(text.encode(encoding))
    return folder / "spots.csv"


def write_columns(folder, header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return write(folder, "\n".join([header, *rows]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_slope(tmp_path, form, encoding):
    assert_allclose(elevation_of(write(tmp_path, FORMS[form], encoding)), slope(X, Y))


def test_feet_by_the_heading(tmp_path):
    path = write(tmp_path, SPOTS.replace("elevation", "Height (ft)"))
    assert_allclose(elevation_of(path), slope(X, Y) * 0.3048)


def test_latitude_and_longitude(tmp_path):
    x, y = np.array([0, 320, 0, 320]), np.array([0, 0, 240, 240])
    lon, lat = frame_to("EPSG:4326").transform(x, y)
    path = write_columns(tmp_path, "Latitude,Longitude,z", lat, lon, slope(x, y))
    assert_allclose(elevation_of(path, ORIGIN), slope(X, Y), atol=0.001)
    with pytest.raises(InputError, match=r"need a grid\.origin"):
        elevation_of(path)
    with pytest.raises(InputError, match="swapped"):
        elevation_of(write_columns(tmp_path, "lat,lon,z", lon, lat, slope(x, y)), ORIGIN)
    with pytest.raises(InputError, match="look like degrees"):
        elevation_of(write_columns(tmp_path, "x,y,z", lon, lat, slope(x, y)), ORIGIN)


@pytest.mark.parametrize("count", [150, 1200])
def test_the_surface_meets_each_spot_and_follows_the_hill_between(tmp_path, count):
    hill = 20 * np.exp(-((X - 150) ** 2 + (Y - 100) ** 2) / 80**2)
    corners = [0, 40, X.size - 41, X.size - 1]
    chosen = np.union1d(corners, np.random.default_rng(1).permutation(X.size)[:count])
    spots = [field.flat[chosen] for field in (X, Y, hill)]
    elevation = elevation_of(write_columns(tmp_path, "x,y,z", *spots))
    assert_allclose(elevation.flat[chosen], spots[2], atol=1e-6)
    assert_allclose(elevation, hill, atol=0.5)


def test_spots_in_one_corner_are_warned_of(tmp_path, caplog):
    elevation_of(write(tmp_path, "x,y,z\n0,0,1\n50,0,2\n0,50,3\n"))
    assert "most of the map's ground is guessed" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SPOTS + "5,5,\n", "spots.csv:6: elevation is empty"),
        (SPOTS + "5,5,high\n", "spots.csv:6: elevation"),
        (SPOTS + "5,5,-9999\n", "spots.csv:6: an elevation of -9999 m"),
        (SPOTS + "0,0,101\n", "spots.csv:6: this place has another elevation at"),
        (SPOTS.replace("elevation", "hieght"), "spots.csv:1: there is no column for elevation"),
        ("x,y,z\n0,0,1\n", "needs at least 3"),
        ("x,y,z\n0,0,1\n9,9,2\n18,18,3\n", "on one line"),
        ("x,y,z\n307000,4408000,1\n307900,4408000,2\n307000,4408900,3\n", "off the map"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        elevation_of(write(tmp_path, text))
