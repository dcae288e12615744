"""Numbers as people read them. The terminal, the plots and the report all say them so."""

import math

MINUTES_FROM = 120.0  # seconds


def figures(value: float, digits: int = 3) -> str:
    """To about so many significant figures, but a count keeps all of its own."""
    if not math.isfinite(value):
        return str(value)
    if 10**digits <= round(abs(value)) < 1e6:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def amount(value: float | bool | None, unit: str | None = None, operation: str = "set") -> str:
    """Such as 62 min, ×0.81, +98 m or 49%. `operation` is set, scale or add."""
    if value is None or isinstance(value, bool):
        return "none" if value is None else str(value).lower()
    if operation == "scale":
        return f"×{figures(value, 2 if 0.1 <= value < 0.95 else 3)}"
    sign = "+" if operation == "add" and value > 0 else ""
    if unit == "share":
        points = figures(100 * value, 2 if abs(value) < 0.99 else 3)
        return f"{points}%" if operation == "set" else f"{sign}{points} points"
    if unit == "s" and abs(value) >= MINUTES_FROM:
        value, unit = value / 60, "min"
    return sign + figures(value) + ("°" if unit == "°" else f" {unit}" if unit else "")


def clock(seconds: float) -> str:
    """Minutes and seconds since the battle began."""
    return "{}:{:02d}".format(*divmod(round(seconds), 60))
