"""Numbers, names and switches: how they are spelled, and the field types that take them."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from pickett.files.problems import locations_in, shown, value_at
from pickett.files.quantities import CLOCK_CURE, CLOCK_TIME, SHARE, Dimension, read_quantity
from pickett.files.text import CONTROL_CHARACTER, tidy

DIGITS = r"[0-9]+(?:_[0-9]{3})*"
INTEGER = re.compile(rf"[-+]?{DIGITS}")
DECIMAL = re.compile(rf"[-+]?(?:{DIGITS}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
NUMBER_HINTS = {
    r"[-+]?\.?(nan|inf|infinity)": "Only finite numbers are taken.",
    CLOCK_TIME: CLOCK_CURE,
    r"[-+]?\d[\d.]*([, ']\d[\d.]*)+\D*": (
        "Write it with a decimal point and no thousands separator."
    ),
    r"[-+]?[\d.]+ ?[a-z°%/][^\d]*": "That is no unit of this key.",
}


class Spelled:
    """A number that prints as it was written, so that a unit called 026 keeps its name."""

    spelling: str

    def __str__(self) -> str:
        return self.spelling


class SpelledInt(Spelled, int):
    pass


class SpelledFloat(Spelled, float):
    pass


def parse_number(text: str) -> SpelledInt | SpelledFloat | None:
    """The decimal number that `text` spells, if any: 1e7 is one, and 070 is seventy."""
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(plain) > 100 or not DECIMAL.fullmatch(plain):
        return None
    number = SpelledInt(plain) if INTEGER.fullmatch(plain) else SpelledFloat(plain)
    number.spelling = text
    return number


def not_a_number(value: Any) -> str:
    text = value.lower()[:60] if isinstance(value, str) else ""
    hint = next((hint for form, hint in NUMBER_HINTS.items() if re.fullmatch(form, text)), "")
    return f"must be a number, not {shown(value)}. {hint}".rstrip()


def as_number(value: Any) -> Any:
    number: Any = parse_number(value) if isinstance(value, str) else value
    if isinstance(number, bool) or not hasattr(number, "__float__"):
        raise ValueError(not_a_number(value))
    return int(number) if isinstance(number, int) else float(number)


def as_quantity(value: Any) -> Any:
    """A number with any unit, or none. `unsuited_unit` says if the unit suits."""
    quantity = read_quantity(value) if isinstance(value, str) else None
    return quantity.value if quantity else as_number(value)


def unsuited_unit(written: Any, suited: Dimension | None) -> str | None:
    """A complaint about any unit in `written` that is not of `suited`, to follow a key's name."""
    for text in (value_at(written, inner) for inner in locations_in(written)):
        quantity = read_quantity(text) if isinstance(text, str) else None
        if quantity and not (suited and suited.takes(quantity.dimension)):
            cure = f"Give it in {suited.units}." if suited else "Give it in the key's own unit."
            if quantity.dimension == SHARE:
                cure += " To change a value by a share of itself, use scale, as in 110%."
            return (
                f"has {shown(text)}, which is {quantity.dimension.name}, where "
                f"{suited.name if suited else 'a plain number'} is needed. {cure}"
            )
    return None


class AnyUnit(Dimension):
    def convert(self, value: Any) -> Any:
        return as_quantity(value)


def as_name(value: Any) -> str:
    if value is None:
        raise ValueError("is empty. Give a name, in quotes if it is null or starts with #.")
    if isinstance(value, bool):
        raise ValueError(f"must be a name, not {shown(value)}. Put the name in quotes.")
    if not isinstance(value, str | int | float):
        raise ValueError(f"must be a name, not {shown(value)}.")
    name = tidy(str(value))
    if CONTROL_CHARACTER.search(name):
        raise ValueError("holds a control character. Remove it.")
    return name


def as_switch(value: Any) -> bool:
    if isinstance(value, bool | str) and str(value).lower() in SWITCHES:
        return SWITCHES[str(value).lower()]
    if isinstance(value, int | float) and value in (0, 1):
        return bool(value)
    raise ValueError(f"must be true or false, not {shown(value)}.")


Number = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(as_number)]
Whole = Annotated[int, BeforeValidator(as_number)]
Switch = Annotated[bool, BeforeValidator(as_switch)]
Name = Annotated[
    str,
    Field(min_length=1, max_length=200),
    BeforeValidator(as_name, json_schema_input_type=str | float),
]
# After a number's type, as in Annotated[Positive, ANY_UNIT].
ANY_UNIT = AnyUnit("an amount", "any unit", r"^\s*[-+0-9.NESWnesw]")
