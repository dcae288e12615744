"""Each unit's density over time, as a NetCDF file."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from pickett.files.atomic import atomic_path
from pickett.results.tables import FORMAT_VERSION
from pickett.scenario.frame import frame_crs, grid_axes
from pickett.scenario.schema import Scenario
from pickett.solver.lattice import axes_of, unit_densities
from pickett.solver.schedule import multiples
from pickett.solver.state import Battle
from pickett.terrain.ground import Ground
from pickett.version import __version__

CHUNK = 64  # chunks that no unit touches take no room
GROUND_FIELDS = {
    "elevation": ("m", "elevation of the ground"),
    "going": ("1", "factor on walking speed"),
    "height": ("m", "height of what stands on the ground"),
    "cover": ("1", "share of ranged fire that is stopped"),
}


def field_steps(times: np.ndarray, every: float) -> list[int]:
    """The first step to start at or after each interval, so that saving changes no number."""
    wanted = multiples(max(every, np.diff(times).max()), times[-1])
    return np.unique(np.searchsorted(times, wanted - 1e-9)).tolist()


def describe(file: Any, scenario: Scenario, ground: Ground, times: np.ndarray) -> None:
    import h5py

    grid, units = scenario.grid, scenario.units
    file.dimensions = {"time": len(times), "unit": len(units), "y": grid.ny, "x": grid.nx}
    file.attrs.update(title=scenario.name, format_version=FORMAT_VERSION)
    file.attrs.update(pickett_version=__version__, Conventions="CF-1.8")
    mapping = {"grid_mapping": "crs"} if grid.origin else {}
    if grid.origin:
        file.create_variable("crs", (), "i4").attrs.update(frame_crs(grid.origin).to_cf())
    variable = file.create_variable("time", ("time",), float, data=times)
    variable.attrs.update(units="s", long_name="time since the start")
    for name, values in zip("xy", grid_axes(grid), strict=True):
        variable = file.create_variable(name, (name,), float, data=values)
        variable.attrs.update(standard_name=f"projection_{name}_coordinate")
        variable.attrs.update(units="m", axis=name.upper())
    for name, (measure, meaning) in GROUND_FIELDS.items():
        if (values := getattr(ground, name)) is not None:
            variable = file.create_variable(name, ("y", "x"), float, data=values)
            variable.attrs.update(units=measure, long_name=meaning, **mapping)
    for name, labels in [("unit", [u.name for u in units]), ("side", [u.side for u in units])]:
        file.create_variable(name, ("unit",), h5py.string_dtype())[:] = np.array(labels, object)
    density = file.create_variable(
        "density",
        ("time", "unit", "y", "x"),
        np.float32 if scenario.solver.precision == "single" else float,
        chunks=(1, 1, min(CHUNK, grid.ny), min(CHUNK, grid.nx)),
        compression="gzip",
        compression_opts=1,
        shuffle=True,
    )
    density.attrs.update(units="m-2", long_name="men a square metre", coordinates="side", **mapping)


@contextmanager
def field_recorder(
    path: Path | None, scenario: Scenario, ground: Ground, times: np.ndarray, order: list[int]
) -> Iterator[Callable[[Battle], None]]:
    """Give a function that saves the next of `times`. Without a path it saves nothing."""
    if path is None:
        yield lambda battle: None
        return
    import h5netcdf
    import h5py

    places, records = np.argsort(order), iter(range(len(times)))
    # Through a Python file, a full disk is a plain OSError and HDF5 takes no lock.
    with atomic_path(path) as draft, draft.open("w+b") as raw:
        with h5netcdf.File(raw, "w") as file:
            describe(file, scenario, ground, times)
        with h5py.File(raw, "r+") as file:  # much quicker at many small writes
            densities = file["density"]

            def record(battle: Battle) -> None:
                now = next(records)
                for unit, rows, columns, density in unit_densities(battle, *axes_of(scenario)):
                    if times[now] >= scenario.units[places[unit]].arrives:
                        densities[now, places[unit], rows, columns] = density

            yield record
