"""What every reader of vector files gives: layers of records, within the same limits."""

from pathlib import Path
from typing import Any, NamedTuple

import shapely
from pyproj import CRS

from pickett.errors import InputError
from pickett.files.problems import shown
from pickett.files.text import tidy

MAX_FEATURES = 200_000
MAX_TEXT_BYTES = 64 * 2**20
EXPORT = "Export it as a GeoPackage, a Shapefile, KML or GeoJSON."


class Record(NamedTuple):
    label: str  # how a message names it: its file, its line and its number
    properties: dict[str, Any]  # keys in lower case, since a Shapefile may have KIND
    shapes: list[shapely.Geometry]  # single points, lines and polygons
    fault: str = ""  # what is wrong with its geometry, worded to follow the label

    @property
    def name(self) -> str:
        return tidy(str(self.properties.get("name") or ""))


class Layer(NamedTuple):
    source: str
    name: str
    crs: CRS | None
    records: list[Record]


def make_record(
    place: str, number: int, given: dict[str, Any], shapes: Any, fault: str = ""
) -> Record:
    properties = {
        tidy(key).casefold(): value
        for key, value in given.items()
        if value is not None and value == value and value != ""  # NaN is a number's null
    }
    record = Record(f"{place}: feature {number}", properties, shapes, fault)
    return (
        record._replace(label=f"{record.label} ({shown(record.name)})") if record.name else record
    )


def check_count(count: int, path: Path) -> None:
    if count > MAX_FEATURES:
        raise InputError(
            f"{path}: has more features than the limit of {MAX_FEATURES:,}. Clip it to the map."
        )
