"""The units' tracks as GeoJSON, for a GIS."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pickett.files.atomic import write_text
from pickett.files.problems import warn
from pickett.scenario.frame import frame_transformer
from pickett.scenario.schema import Origin

if TYPE_CHECKING:
    import pandas as pd

DEGREE_DECIMALS = 7  # a centimetre


def write_tracks(path: Path, history: "pd.DataFrame", origin: Origin | None, points: bool) -> None:
    """A line for each unit's centre or, with `points`, a point for each row of the history."""
    rows = history.dropna(subset=["x_m", "y_m"])
    x, y = rows["x_m"].to_numpy(float), rows["y_m"].to_numpy(float)
    if origin:
        x, y = frame_transformer(origin).transform(x, y, direction="INVERSE")
    else:
        warn(f"{path}: the scenario has no grid.origin, so places are in the map's own metres.")
    places = np.column_stack([x, y]).round(DEGREE_DECIMALS if origin else 2)
    features = as_points(rows, places) if points else as_lines(rows, places)
    body = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    write_text(path, f'{{"type": "FeatureCollection", "features": [\n{body}\n]}}\n')


def as_points(rows: "pd.DataFrame", places: np.ndarray) -> Iterator[dict[str, Any]]:
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    for record, place in zip(records, places.tolist(), strict=True):
        yield feature("Point", place, record)


def as_lines(rows: "pd.DataFrame", places: np.ndarray) -> Iterator[dict[str, Any]]:
    for name, indices in rows.groupby("unit", sort=False, observed=True).indices.items():
        track = rows.iloc[indices]
        first, last = track.iloc[0], track.iloc[-1]
        properties = {
            "unit": name,
            "side": first["side"],
            "start_strength": float(first["strength"]),
            "end_strength": float(last["strength"]),
            "end_state": last["state"],
            "times_s": track["time_s"].tolist(),
        }
        line = places[indices].tolist()
        yield feature("LineString", line * 2 if len(line) == 1 else line, properties)


def feature(form: str, coordinates: Any, properties: Any) -> dict[str, Any]:
    geometry = {"type": form, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}
