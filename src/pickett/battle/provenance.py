"""What made a result."""

import hashlib
import platform
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pickett.fingerprint import solver_fingerprint
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import ground_hash
from pickett.version import __version__


def inputs_hash(scenario: Scenario) -> str:
    """Changes with any input that decides the numbers, but not with the name or files' places."""
    text = scenario.model_dump_json(exclude={"name", "terrain"}) + ground_hash(scenario)
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def processor() -> str:
    with suppress(OSError), Path("/proc/cpuinfo").open() as lines:
        for line in lines:
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


@cache
def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "numba", "llvmlite", "mpi4py")}
    return {"pickett": __version__, "python": platform.python_version(), **libraries}


def provenance(scenario: Scenario, ranks: int, threads: int) -> dict[str, Any]:
    return {
        "inputs_hash": inputs_hash(scenario),
        "solver_hash": solver_fingerprint(),
        "versions": dict(versions()),
        "cpu": processor(),
        "ranks": ranks,
        "threads": threads,
    }
