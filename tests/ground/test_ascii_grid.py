import re

import numpy as np
import pytest
import rasterio.shutil
from ground_files import ORIGIN, X, Y, elevation_of, slope, survey, write_tiff
from numpy.testing import assert_allclose

from pickett.errors import InputError

# Cells of 100 m with centres at x = 0 to 300 and y = 300 down to 0.
GRID = """\
ncols 4
nrows 4
xllcorner -50
yllcorner -50
cellsize 100
NODATA_value -1
175.0 185.0 195.0 205.0
150.0 160.0 170.0 180.0
125.0 135.0 145.0 155.0
100.0 110.0 120.0 130.0
"""
FORMS = {
    "corner": GRID,
    "centre": GRID.replace("corner -50", "center 0"),
    "capitals and padding": GRID.upper().replace(" ", " \t ").replace("\n", " \n "),
    "no mark for no data": GRID.replace("NODATA_value -1\n", ""),
    "nan for no data": GRID.replace("value -1", "value nan"),
    "dx and dy": GRID.replace("cellsize 100", "dy 100\ndx 100"),
    "one line": GRID.replace(".0\n", ".0 "),
    "a value a line": GRID.replace(".0 ", ".0\n"),
    "decimal commas": GRID.replace(".", ","),
    "exponents": GRID.replace("175.0", "1.75E+02"),
    "blank lines": "\n" + GRID.replace("\n", "\n\n"),
    "CRLF": GRID.replace("\n", "\r\n"),
}


def write(folder, text, encoding="utf-8"):
    (folder / "dem.txt").write_bytes(text.encode(encoding))
    return folder / "dem.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_slope(tmp_path, form, encoding):
    assert_allclose(elevation_of(write(tmp_path, FORMS[form], encoding)), slope(X, Y))


@pytest.mark.parametrize("crs", ["EPSG:26918", "EPSG:4326"])
def test_gdals_export_is_placed_by_its_prj(tmp_path, crs):
    tiff = write_tiff(tmp_path / "source.tif", *survey(crs), crs)
    rasterio.shutil.copy(tiff, tmp_path / "dem.asc", driver="AAIGrid")
    assert_allclose(elevation_of(tmp_path / "dem.asc", ORIGIN), slope(X, Y), atol=0.01)

    (tmp_path / "dem.prj").write_text("UTM, I think")
    with pytest.raises(InputError, match=r"dem\.prj: this is not a CRS"):
        elevation_of(tmp_path / "dem.asc", ORIGIN)


def test_arcinfos_prj_gives_the_crs_and_feet(tmp_path):
    heights, transform = survey("EPSG:26918")
    tiff = write_tiff(tmp_path / "source.tif", heights / 0.3048, transform)
    rasterio.shutil.copy(tiff, tmp_path / "dem.asc", driver="AAIGrid")
    (tmp_path / "dem.PRJ").write_text(
        "Projection UTM\nZone 18\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters\n"
    )
    assert_allclose(elevation_of(tmp_path / "dem.asc", ORIGIN), slope(X, Y), atol=0.01)


def test_feet_by_the_scenarios_word(tmp_path):
    elevation = elevation_of(write(tmp_path, GRID), elevation_unit="feet")
    assert_allclose(elevation, slope(X, Y) * 0.3048)


def test_no_data_beside_the_map_is_never_blended_in(tmp_path):
    elevation = elevation_of(write(tmp_path, GRID.replace("175.0 185.0 195.0 205.0", "-1 " * 4)))
    assert_allclose(elevation, slope(X, np.minimum(Y, 200)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("130.0", "-1", "no data, or impossible heights, for the south-east"),
        (" 130.0", "", "there are 15 values, but ncols × nrows is 16"),
        ("160.0", "16O.0", 'dem.txt:8: "16O.0" is not a height'),
        ("cellsize", "celsize", ':5: "celsize" is not a known key. Did you mean "cellsize"?'),
        ("cellsize 100", "cellsize -100", "dem.txt:5: cellsize must be more than 0"),
        ("ncols 4", "ncols 4.5", "dem.txt:1: ncols must be a whole number"),
        ("ncols 4", "ncols 4000000000", "over the limit"),
        ("nrows 4", "nrows 4\nnrows 4", "dem.txt:3: nrows is repeated"),
        ("nrows 4", "nrows 4\nxllcenter 0", "one line for xllcorner or xllcenter"),
        ("yllcorner -50", "yllcorner 50", "does not cover the south"),
    ],
)
def test_faults_are_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        elevation_of(write(tmp_path, GRID.replace(old, new)))
