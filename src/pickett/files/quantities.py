"""Values that carry their unit, such as `200 yd`, `20 min`, `NE` and `35%`."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic_core import core_schema

from pickett.files.problems import shown

NUMBER = r"(?:[0-9]+(?:_[0-9]{3})*(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?"
SIGNS = str.maketrans({"−": "-", "º": "°", "˚": "°", "²": "2", "^": "", "′": "'", "″": '"'})
CLOCK_TIME = r"\d+(:\d+)+(\.\d*)? ?([ap]\.?m\.?)?|[\d.]+ ?[ap]\.?m\.?"
# With no hours, it can be no time of day that a battle's orders would name.
DURATION = re.compile(r"(?:0 days )?00?:([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
CLOCK_CURE = 'Give the time since the battle began, with its unit, as in "1 h 10 min".'


@dataclass(frozen=True)
class Dimension:
    """What a key measures. In `Annotated[float, LENGTH]`, it converts a value that has a unit."""

    name: str
    units: str
    text_form: str = r"^\s*[-+]?[0-9.].*[^0-9.\s]"  # for editors' schemas

    def convert(self, value: Any) -> Any:
        """A ValueError is worded to follow the key. A value with no unit is left as it is."""
        if not isinstance(value, str):
            return value
        if quantity := read_quantity(value):
            if self.takes(quantity.dimension):
                return quantity.value
            raise ValueError(
                f"must be {self.name}, and {shown(value)} is {quantity.dimension.name}. "
                f"Give it in {self.units}."
            )
        if re.fullmatch(rf"[-+]?{NUMBER} ?(?!e[-+]?\d|[ap]\.?m\b)[^\d\s.,:_]\D*2?", plain(value)):
            raise ValueError(f"has a unit that is not known: {shown(value)}. Use {self.units}.")
        return value

    def takes(self, other: "Dimension") -> bool:
        return other == self or (other == ANGLE and self in (BEARING, LATITUDE, LONGITUDE))

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_before_validator_function(self.convert, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {"anyOf": [handler(schema), {"type": "string", "pattern": self.text_form}]}


LENGTH = Dimension("a length", "m, km, ft, yd or mi")
TIME = Dimension("a time", "s, min or h")
ANGLE = Dimension("an angle", "degrees")
BEARING = Dimension("a bearing", "degrees, or a point such as NE", r"^\s*[-+0-9.NESWnesw]")
LATITUDE = Dimension("a latitude", "degrees, with N or S")
LONGITUDE = Dimension("a longitude", "degrees, with E or W")
SHARE = Dimension("a share", "%, or a fraction such as 0.35")
SPEED = Dimension("a speed", "m/s, km/h, mph or yd/min")
AREA = Dimension("an area", "m², ha, km², yd² or acres")
AREA_RATE = Dimension("an area in a time", "m²/s or yd²/min")
DENSITY = Dimension("a density", "men/m² or men/yd²")
MEN = Dimension("a number of men", "men")
GUNS = Dimension("a number of guns", "guns")
SYMBOLS: dict[Dimension | None, str] = {
    **{LENGTH: "m", TIME: "s", SPEED: "m/s", AREA: "m²", AREA_RATE: "m²/s", DENSITY: "men/m²"},
    **{MEN: "men", GUNS: "guns", BEARING: "°", ANGLE: "°"},
}


class Quantity(NamedTuple):
    value: float  # in metres, seconds and degrees
    dimension: Dimension


UNITS = {
    r"m|met(er|re)s?": Quantity(1, LENGTH),
    r"kms?|kilomet(er|re)s?": Quantity(1000, LENGTH),
    r"cm|centimet(er|re)s?": Quantity(0.01, LENGTH),
    r"dm|decimet(er|re)s?": Quantity(0.1, LENGTH),
    r"mm|millimet(er|re)s?": Quantity(0.001, LENGTH),
    r"in|inch(es)?": Quantity(0.0254, LENGTH),
    r"(international)?(ft|foot|feet)": Quantity(0.3048, LENGTH),
    r"us(survey)?(ft|foot|feet)|(ft|foot|feet)us": Quantity(1200 / 3937, LENGTH),
    r"yds?|yards?": Quantity(0.9144, LENGTH),
    r"mi|miles?": Quantity(1609.344, LENGTH),
    r"s|secs?|seconds?": Quantity(1, TIME),
    r"mins?|minutes?": Quantity(60, TIME),
    r"h|hrs?|hours?": Quantity(3600, TIME),
    r"°|degs?|degrees?": Quantity(1, ANGLE),
    r"rad|radians?": Quantity(180 / math.pi, ANGLE),
    r"%|percent|pct": Quantity(0.01, SHARE),
    r"mph": Quantity(0.44704, SPEED),
    r"kph|kmh": Quantity(1 / 3.6, SPEED),
    r"ha|hectares?": Quantity(1e4, AREA),
    r"acres?": Quantity(4046.8564224, AREA),
    r"men|man": Quantity(1, MEN),
    r"guns?": Quantity(1, GUNS),
}
RATIOS = {(LENGTH, TIME): SPEED, (AREA, TIME): AREA_RATE, (MEN, AREA): DENSITY}
POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
COMPASS = {point: 22.5 * index for index, point in enumerate(POINTS.split())}
DEGREES = re.compile(
    rf"(?P<before>[nsew])? ?(?P<sign>[-+])?(?P<degrees>{NUMBER}) ?°? ?"
    rf"(?:(?<=[° ])(?P<minutes>{NUMBER}) ?['’] ?(?:(?P<seconds>{NUMBER}) ?(?:\"|”|'') ?)?)?"
    r"(?P<after>[nsew])?"
)


def plain(text: str) -> str:
    return " ".join(text[:100].translate(SIGNS).casefold().split())


@lru_cache(maxsize=1024)
def read_unit(word: str) -> Quantity | None:
    """The size of a unit such as "yards", "km/h" or "sq ft"."""
    word = plain(word.replace("_", " "))
    letters = re.sub(r"[ .()-]", "", word)
    if simple := next((unit for form, unit in UNITS.items() if re.fullmatch(form, letters)), None):
        return simple
    if len(parts := re.split(r"/|\bper\b", word)) == 2:
        over, under = read_unit(parts[0].strip() or "men"), read_unit(parts[1])
        if over and under and (ratio := RATIOS.get((over.dimension, under.dimension))):
            return Quantity(over.value / under.value, ratio)
    elif square := re.fullmatch(r"(?:square|sq)(\w+)|(\w+)2", letters):
        side = read_unit(square[1] or square[2])
        if side and side.dimension == LENGTH:
            return Quantity(side.value**2, AREA)
    return None


def read_quantity(text: str) -> Quantity | None:
    """What a number with a unit, a sum such as "1 h 30 min" or a compass point stands for."""
    if len(text) > 100:
        return None
    words = plain(text)
    if clock := DURATION.fullmatch(words):
        return Quantity(60 * int(clock[1]) + float(clock[2].replace(",", ".")), TIME)
    point = re.sub(r"(?<=n)orth|(?<=s)outh|(?<=e)ast|(?<=w)est|[ .-]", "", words)
    if point in COMPASS:
        return Quantity(COMPASS[point], BEARING)
    # "45 s" is a time, and "45 S" a latitude.
    is_angle = text.rstrip().endswith("S") or re.search(r"°|^[nsew]|\d ?[new]$", words)
    if is_angle and (angle := read_degrees(words)):
        return angle
    sign, words = (-1 if words[:1] == "-" else 1), re.sub(r"^[-+]", "", words)
    terms = re.findall(rf"^({NUMBER}) ?(\D.*)", words)
    if re.fullmatch(rf"(?:(?>{NUMBER}) ?[a-z]+\.? ?){{2,3}}", words):
        terms = re.findall(rf"({NUMBER}) ?([a-z]+)", words)
    units = [unit for _, word in terms if (unit := read_unit(word))]
    if len(units) < len(terms) or len({unit.dimension for unit in units}) != 1:
        return None
    total = sum(float(count) * unit.value for (count, _), unit in zip(terms, units, strict=True))
    # Rounded, so that 35% is the same number as 0.35.
    return Quantity(float(f"{sign * total:.15g}"), units[0].dimension)


def read_degrees(words: str) -> Quantity | None:
    """Such as 90°, 77.2 W and 39°48'47"N."""
    if not (found := DEGREES.fullmatch(words)):
        return None
    side = (found["before"] or "") + (found["after"] or "")
    minutes, seconds = (float(found[part] or 0) for part in ("minutes", "seconds"))
    if len(side) + bool(found["sign"]) > 1 or max(minutes, seconds) >= 60:
        return None
    size = float(found["degrees"]) + minutes / 60 + seconds / 3600
    dimension = ANGLE if not side else LATITUDE if side in "ns" else LONGITUDE
    return Quantity(-size if found["sign"] == "-" or side in ("s", "w") else size, dimension)


def lone_unit(values: Iterable[Any]) -> str | None:
    """A warning for amounts such as [2, 4 min], where one unit may be meant for all."""
    values = list(values)
    bare = [it for it in values if isinstance(it, int | float) and it and it is not True]
    for text in (it for it in values if isinstance(it, str)) if bare else ():
        found = re.fullmatch(rf"[-+]?{NUMBER} ?(\D+2?)(?<! 2)(?: .*)?", plain(text))
        unit = read_unit(found[1]) if found else None
        if not (found and unit) or unit.value == 1:
            continue
        # A fraction beside a percentage, as in [0.8, 120%], is plain enough.
        for number in (it for it in bare if unit.dimension != SHARE or abs(it) > 2):
            if unit.dimension == SHARE:
                read, meant = f"{number * 100:g}%", f"{number:g}%"
            else:
                read, meant = (
                    f"{number:g} {SYMBOLS[unit.dimension]}",
                    f"{number:g} {found[1].strip()}",
                )
            return (
                f"{number:g} has no unit beside {shown(text)}, so it is read as {read}. "
                f'Give each number its unit, as in "{meant}".'
            )
    return None


def unit_in_name(name: str) -> tuple[str, str] | None:
    """The two parts of a key or a heading such as "front_yd" or "front_in_yards"."""
    for gap in re.finditer("_in_|_", name):
        if gap.start() and read_unit(name[gap.end() :]):
            return name[: gap.start()], name[gap.end() :].replace("_", " ")
    return None
