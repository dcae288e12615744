"""What a battle leaves behind."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pickett.files.problems import brief
from pickett.files.wording import amount
from pickett.results.history import ACTIVITIES, STATES
from pickett.results.measures import Resolved, measure_values
from pickett.results.run import save_run
from pickett.results.tables import FORMAT_VERSION
from pickett.results.victory import (
    CLOSED_WITHIN,
    NEVER_CLOSED,
    least_gap,
    outcome_labels,
    outcome_of,
)
from pickett.scenario.schema import Battery, Scenario, Unit
from pickett.scenario.victory import Victory


@dataclass(frozen=True)
class Result:
    """A solved battle: the contents of `scenario.yaml`, `history.parquet` and `summary.json`."""

    scenario: Scenario
    history: pa.Table
    summary: dict[str, Any]
    batteries: pa.Table | None = None  # `batteries.parquet`, if any can move, run out or be lost

    def __repr__(self) -> str:
        summary, sides = self.summary, self.scenario.sides
        outcome = outcome_labels(sides.attacker, sides.defender)[summary["outcome"]]
        if wins := self.scenario.victory.attacker_wins:
            outcome += f", by the measure {wins}"
        elif summary.get("closed") is False:
            outcome += f", but {NEVER_CLOSED}"
        lines = [f"Result of {self.scenario.name}: {outcome}"]
        for side, lost in summary["casualties"].items():
            left = amount(summary["survivors"][side], "men")
            lines.append(f"{side}: {amount(lost, 'men')} lost, {left} left")
        measured = (
            f"{name} {amount(summary.get('measures', {}).get(name), measure.kind.measured_in)}"
            for name, measure in self.scenario.measures.items()
        )
        lines += [f"Measures: {', '.join(measured)}"] * bool(self.scenario.measures)
        return "\n  ".join(map(brief, lines))

    def save(self, folder: str | Path) -> None:
        """Write the files, as `pickett run` does."""
        save_run(Path(folder), self.scenario, self.history, self.summary, self.batteries)


def numbers(values: np.ndarray) -> pa.Array:
    # From buffers, since `pa.array` imports pandas, which would double the time to start.
    flat = np.ascontiguousarray(values).ravel()
    finite = np.isfinite(flat)
    valid = None if finite.all() else pa.py_buffer(np.packbits(finite, bitorder="little"))
    return pa.Array.from_buffers(
        pa.from_numpy_dtype(flat.dtype), flat.size, [valid, pa.py_buffer(flat)]
    )


def texts(choices: list[str], picks: np.ndarray) -> pa.Array:
    encoded, picks = [choice.encode() for choice in choices], picks.ravel()
    ends = np.append(0, np.array([len(text) for text in encoded])[picks]).cumsum(dtype=np.int32)
    text = b"".join(np.array(encoded, object)[picks])
    buffers = [None, pa.py_buffer(ends), pa.py_buffer(text)]
    return pa.Array.from_buffers(pa.string(), len(picks), buffers)


def history_table(
    schema: pa.Schema, forces: Sequence[Unit | Battery], times: np.ndarray, entries: np.ndarray
) -> pa.Table:
    """From the solver's entries, indexed [time, force]."""
    record, force = np.divmod(np.arange(entries.size), entries.shape[1])
    renamed = {"x_m": "x", "y_m": "y", "front_m": "front", "depth_m": "depth"}
    renamed |= {"guns": "strength", "ammunition_s": "ammunition"}
    columns = {
        "time_s": numbers(times[record]),
        **dict.fromkeys(["unit", "battery"], texts([each.name for each in forces], force)),
        "side": texts([each.side for each in forces], force),
        # Rounded, so that a bearing given as 60 is not written as 59.99999999999999.
        "bearing_deg": numbers((np.degrees(entries["bearing"]) % 360).round(9) % 360),
        "state": texts(list(STATES), entries["state"]),
        "activity": texts(list(ACTIVITIES), entries["activity"]),
    }
    arrays = [
        columns[name] if name in columns else numbers(entries[renamed.get(name, name)])
        for name in schema.names
    ]
    return pa.Table.from_arrays(arrays, schema=schema)


def summarise(scenario: Scenario, entries: np.ndarray, run: dict[str, Any]) -> dict[str, Any]:
    """The summary by the paper's criterion, from the solver's entries as [time, unit]."""
    last, sides = entries[-1], np.array([unit.side for unit in scenario.units])
    lost = np.array([unit.strength for unit in scenario.units]) - last["strength"]
    attacker, defender = scenario.sides.attacker, scenario.sides.defender

    def total(values: np.ndarray, side: str) -> float:
        return float(np.sort(values[sides == side]).sum())  # sorted: the same in any unit order

    left = total(last["strength"], attacker)
    fleeing = total(last["strength"] * (last["state"] == STATES.index("retreating")), attacker)
    # An attacker with nobody left has not won.
    retreat_share = min(fleeing / left, 1.0) if left >= 1.0 else 1.0
    x, y = (np.where(entries["state"] == STATES.index("absent"), np.nan, entries[k]) for k in "xy")
    places = [(x[:, sides == side], y[:, sides == side]) for side in (attacker, defender)]
    return {
        "format_version": FORMAT_VERSION,
        "name": scenario.name,
        "casualties": {side: total(lost, side) for side in (attacker, defender)},
        "survivors": {side: total(last["strength"], side) for side in (attacker, defender)},
        "retreat_share": retreat_share,
        "outcome": outcome_of(Victory(), retreat_share, 1.0, {}),
        "closed": least_gap(*places) <= CLOSED_WITHIN,
        "run": run,
    }


def judged(result: Result, measures: Resolved) -> Result:
    """With the scenario's own measures and victory."""
    scenario, summary = result.scenario, result.summary
    values = measure_values(measures, result.history, scenario.sides.model_dump())
    left, lost = (summary[key][scenario.sides.attacker] for key in ("survivors", "casualties"))
    surviving = left / (left + lost or 1.0)
    outcome = outcome_of(scenario.victory, summary["retreat_share"], surviving, values)
    return replace(result, summary=summary | {"outcome": outcome, "measures": values})
