import pytest

from pickett.files.wording import CASES, EXACT, Form, amount, percent, typeset


@pytest.mark.parametrize(
    ("value", "unit", "operation", "text"),
    [
        (3720, "s", "set", "62 min"),
        (45, "s", "add", "+45 s"),
        (0.8065, "s", "scale", "×0.81"),
        (97.98, "m", "add", "+98 m"),
        (0.4912, "share", "set", "49%"),
        (-0.031, "share", "add", "-3.1 points"),
        (0.969, CASES, "add", "+96.9 points"),
        (1067.6, "men", "set", "1,068 men"),
        (-0.04, "men", "add", "0 men"),
        (4.206e6, "m²", "set", "4.21e6 m²"),
        (359.7, "°", "set", "0°"),
        (-12.4, "°", "add", "-12°"),
        (True, "s", "set", "true"),
        (None, "m", "set", "none"),
    ],
)
def test_an_amount_is_written_as_people_say_it(value, unit, operation, text):
    assert amount(value, unit, operation) == text


@pytest.mark.parametrize(
    ("unit", "ends", "text"),
    [
        ("s", (30, 3300), "0.5 to 55 min"),
        ("m", (100.01, 100.02), "100.01 to 100.02 m"),
        ("°", (344.2, 15.3), "344° to 15°"),
        ("°", (270, 360), "270° to 360°"),
        ("°", (0, 360), "all bearings"),
    ],
)
def test_a_span_has_one_unit_and_tells_its_ends_apart(unit, ends, text):
    assert Form(unit).span(*ends) == text


def test_a_typed_value_comes_back_whole():
    assert [Form("s").text(3735, EXACT), Form("share").text(0.125, EXACT)] == ["62.25 min", "12.5%"]


def test_rounding_hides_no_rare_event():
    shares = [percent(share) for share in (0, 1e-4, 0.0604, 0.9999, 1)]
    assert shares == ["0.0%", "<0.1%", "6.0%", ">99.9%", "100.0%"]


def test_only_a_sign_becomes_a_minus():
    assert typeset("wing-2: -5 to 1e-7") == "wing-2: −5 to 1e-7"
