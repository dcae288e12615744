"""One battle in a few kilobytes. `assets/unpack.js` is the other half."""

import base64
import json
import math
import sys
import zlib
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from pickett.results.batteries import BATTERY_STATES, battery_states
from pickett.results.conduct import CONDUCTS, conducts

MAP_STEPS = 2000  # lengths are rounded to this part of the map: less than a pixel
LENGTHS = ("x_m", "y_m", "front_m", "depth_m")
CHANNELS = ("strength", "captured", "bearing_deg", "conduct", *LENGTHS)
BATTERY_CHANNELS = ("x_m", "y_m", "bearing_deg", "guns", "state")
GUN_STEP = 0.1
SETTING = ["grid", "sides", "batteries"]  # the parts of a scenario that a replay needs


class Packed(NamedTuple):
    cast: str  # JSON of the names, times and map, which cases nearly always share
    numbers: str  # deflated, in base 64
    thinned: bool  # whether recorded times were left out


def pack_battle(
    history: pa.Table, battery_history: pa.Table | None, case: dict[str, Any], most_intervals: int
) -> Packed:
    """Pack the histories, with the map's size and the batteries from the case's file.

    Each channel is rounded to whole steps, and stored unit by unit as changes from one time to
    the next. Nearly all of these are tiny, so they deflate to about a bit each.
    """
    history = history.sort_by("time_s")  # stable, so the units keep their order
    times = np.unique(history["time_s"].to_numpy())
    last = len(times) - 1
    kept = [*range(0, last, max(math.ceil(last / most_intervals), 1)), last]
    units = history.slice(0, len(history) // len(times)).select(["unit", "side"]).to_pylist()
    grid, attacker = case["grid"], case["sides"]["attacker"]
    extent = [(int(grid[points]) - 1) * float(grid["spacing"]) for points in ("nx", "ny")]
    steps = {name: max(extent) / MAP_STEPS if name in LENGTHS else 1 for name in CHANNELS}

    def tracks(name: str) -> np.ndarray:
        column = conducts(history, times) if name == "conduct" else history[name].to_numpy()
        return column.reshape(len(times), len(units))[kept].T / steps[name]

    # Each side is summed before it is rounded, so that its total agrees with the tables.
    attacks = np.array([unit["side"] == attacker for unit in units])
    totals = [tracks("strength")[side].sum(axis=0) for side in (attacks, ~attacks)]
    changes = np.diff(np.rint(np.vstack([*map(tracks, CHANNELS), *totals])), prepend=0)
    batteries = case.get("batteries", [])
    battery_steps = {name: steps.get(name, GUN_STEP) for name in BATTERY_CHANNELS}
    guns = battery_tracks(batteries, battery_history, times, kept)
    rounded = np.rint(guns / np.reshape(list(battery_steps.values()), (-1, 1, 1)))
    numbers = np.append(changes, np.diff(rounded, prepend=0)).astype(np.int64)
    cast = {
        "attacker": attacker,
        "extent": extent,
        "times": times[kept].round(6).tolist(),
        "steps": steps,
        "conducts": CONDUCTS,
        "units": [{"name": unit["unit"], "side": unit["side"]} for unit in units],
        "batteries": [{"name": gun["name"], "side": gun["side"]} for gun in batteries],
        "battery": {"steps": battery_steps, "states": BATTERY_STATES, "moments": guns.shape[2]},
    }
    deflated = zlib.compress(byte_planes(numbers))
    return Packed(
        sys.intern(json.dumps(cast)), base64.b64encode(deflated).decode(), len(kept) < len(times)
    )


def battery_tracks(
    batteries: list[dict[str, Any]], history: pa.Table | None, times: np.ndarray, kept: list[int]
) -> np.ndarray:
    """As [channel, battery, time]. Where none has a history or is late, only the first time."""
    is_absent = times[kept, None] < [gun.get("arrives", 0) for gun in batteries]
    if history is None or not batteries:
        is_absent = is_absent if is_absent.any() else is_absent[:1]
        first = [[*gun["position"], gun["bearing"], gun["guns"], np.nan] for gun in batteries]
        columns = np.reshape(first, (-1, 5)).T[:, None].repeat(len(is_absent), axis=1)
    else:
        names = (*BATTERY_CHANNELS[:-1], "ammunition_s")
        columns = np.array([history[name].to_numpy() for name in names])
        columns = columns.reshape(len(names), -1, len(batteries))[:, kept]
    *channels, ammunition = columns
    return np.dstack([*channels, battery_states(channels[-1], ammunition, is_absent)]).T


def byte_planes(numbers: np.ndarray) -> bytes:
    """Fold 0, -1, 1, -2 … to 0, 1, 2, 3 …; then give all lowest bytes, all next bytes, and on."""
    folded = np.where(numbers < 0, -2 * numbers - 1, 2 * numbers).astype("<u8")
    width = max(1, math.ceil(int(folded.max()).bit_length() / 8))
    return folded.view(np.uint8).reshape(-1, 8)[:, :width].T.tobytes()
