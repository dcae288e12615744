"""The time and memory of the ensemble's cases on one core, beside the first release's.

Each way of solving has a process of its own. They take turns case by case, so that a slow spell
of the machine falls on all alike.
"""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from statistics import mean
from typing import Any

from harness import STUDY, Findings, command_line, megabytes, publish, sized, table, unpack_source
from pydantic import BaseModel

from pickett.files.yaml_writer import yaml_text
from pickett.results.released import KEYS
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import Scenario
from pickett.study.load import load_study

RELEASE = "067e7e8"
WORKER = [sys.executable, str(Path(__file__).with_name("case_worker.py"))]
SHELTER = {"woods": (15, 0.3), "orchard": (4, 0.1), "building": (6, 0.5), "stone_wall": (1, 0.5)}


def as_released(value: Any) -> Any:
    """A scenario's data, with only the keys that the release knows."""
    if isinstance(value, BaseModel):
        value = {key: getattr(value, key) for key in KEYS[type(value).__name__].split()}
    if isinstance(value, dict):
        return {key: as_released(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [as_released(item) for item in value]
    return str(value) if isinstance(value, Path) else value


def stepped(scenario: Scenario, stepping: str) -> dict[str, Any]:
    data = scenario_data(scenario)
    data["solver"]["stepping"] = stepping
    return data


def with_all_options(scenario: Scenario) -> dict[str, Any]:
    """Every battery can run out, and the attacker's move up 300 m."""
    data = stepped(scenario, "adaptive")
    data["model"] |= {"line_of_sight": "all", "gun_losses": True}
    for kind, (height, cover) in SHELTER.items():
        data["terrain"]["kinds"][kind] |= {"height": height, "cover": cover}
    for battery in data["batteries"]:
        battery["ammunition"] = 2400
        if battery["side"] == scenario.sides.attacker:
            (x, y), angle = battery["position"], math.radians(battery["bearing"])
            goal = [x + 300 * math.sin(angle), y + 300 * math.cos(angle)]
            battery["orders"] = [{"wait": {"until": 300}}, {"march": {"to": goal}}]
    return data


WAYS: dict[str, Callable[[Scenario], dict[str, Any]]] = {
    f"release {RELEASE}": as_released,
    "`fixed`": lambda scenario: stepped(scenario, "fixed"),
    "`adaptive`": lambda scenario: stepped(scenario, "adaptive"),
    "`adaptive`, with sight, cover and guns": with_all_options,
}


def seconds_for(worker: subprocess.Popen[str], file: Path) -> float:
    assert worker.stdin and worker.stdout
    print(file, file=worker.stdin, flush=True)
    return float(worker.stdout.readline() or sys.exit(f"{file.name} could not be solved."))


def measure(cases: int, release: bool) -> Findings:
    study, ways, released = load_study(STUDY), WAYS.copy(), next(iter(WAYS))
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        folder, files, workers = Path(scratch), {}, {}
        if not (release and unpack_source(RELEASE, folder)):
            del ways[released]
        for number, (name, data) in enumerate(ways.items()):
            files[name] = [folder / f"{number}-{case}.yaml" for case in range(cases + 1)]
            for case, file in enumerate(files[name]):
                file.write_text(yaml_text(data(study.case(case))))
            env = os.environ | ({"PYTHONPATH": str(folder / "src")} if name == released else {})
            # Compiling and building the ground take memory, so another process does them.
            subprocess.run(
                WORKER,
                input=str(files[name][0]),
                env=env,
                text=True,
                check=True,
                stdout=subprocess.DEVNULL,
            )
            pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            workers[name] = stack.enter_context(
                subprocess.Popen(WORKER, env=env, text=True, **pipes)
            )
        rounds = [
            [seconds_for(workers[name], files[name][case]) for name in ways]
            for case in range(cases + 1)
        ]
        peaks = [megabytes(worker.pid) for worker in workers.values()]
    times = [mean(each) for each in zip(*rounds[1:], strict=True)]  # case 0 loads the kernels
    rows = [
        (name, f"{seconds:.2f}", f"{times[0] / seconds:.2f}", f"{peak:.0f} MB")
        for name, seconds, peak in zip(ways, times, peaks, strict=True)
    ]
    headings = (f"cases 1 to {cases}, one core", "seconds a case", "times as fast", "peak memory")
    notes = f"All the options together cost {times[-1] / times[-2]:.2f} times as much as none."
    if released not in ways:
        notes += f" Release {RELEASE} was not timed: that needs a clone with its history."
    return Findings(text=f"{table(headings, rows)}\n\n{notes}")


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(10, 1))
    publish(measure(options.cases, release=not options.quick), options.quick)
