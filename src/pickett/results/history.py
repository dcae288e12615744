"""A battle's history: a row for each infantry unit and recorded time."""

import pyarrow as pa

STATES = ("following", "retreating", "pressing", "absent")
# Halted is by `halt_within`. Firing is at a target within three times its range.
ACTIVITIES = ("standing", "marching", "halted", "firing")

HISTORY_SCHEMA = pa.schema(
    [
        ("time_s", pa.float64()),
        ("unit", pa.string()),
        ("side", pa.string()),
        ("strength", pa.float64()),
        ("x_m", pa.float64()),
        ("y_m", pa.float64()),
        ("bearing_deg", pa.float64()),
        ("morale", pa.float64()),
        ("state", pa.string()),
        ("close_losses", pa.float64()),
        ("ranged_losses", pa.float64()),
        ("front_m", pa.float64()),
        ("depth_m", pa.float64()),
        ("captured", pa.float64()),
        ("activity", pa.string()),
    ]
)

# Only where a battery can move, run out or be lost: a row for each battery and recorded time.
BATTERY_SCHEMA = pa.schema(
    [
        ("time_s", pa.float64()),
        ("battery", pa.string()),
        ("side", pa.string()),
        ("guns", pa.float64()),
        ("x_m", pa.float64()),
        ("y_m", pa.float64()),
        ("bearing_deg", pa.float64()),
        ("ammunition_s", pa.float64()),  # null if unlimited
        ("close_losses", pa.float64()),
        ("ranged_losses", pa.float64()),
    ]
)
