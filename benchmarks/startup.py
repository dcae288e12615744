"""How long `pickett run` takes for one step of case 0, beside the release: from an empty
cache, and then from a full one. The difference is the first compile.

--quick leaves out the release and the first compile, and uses the usual cache.
"""

import tempfile
import time
from pathlib import Path
from statistics import median

from harness import (
    RELEASE,
    TODAY,
    Findings,
    command_line,
    publish,
    released_case_0,
    run,
    sized,
    sources,
    table,
    with_source,
)

from pickett.ensemble.launch import PICKETT


def seconds_of_two_runs(source: Path, scenario: Path, compiling: bool) -> list[float]:
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        cache = {"PICKETT_CACHE": str(Path(scratch, "cache"))} if compiling else {}
        command = [*PICKETT, "run", scenario, "--set", "time.duration=1", "--out", scratch]
        for _ in range(2):
            start = time.perf_counter()
            run(*command, env=with_source(source) | cache)
            seconds.append(time.perf_counter() - start)
    return seconds


def measure(repeats: int, compiling: bool) -> Findings:
    with sources(with_release=compiling) as folders:
        scenario = released_case_0(folders)
        turns = [
            {name: seconds_of_two_runs(it, scenario, compiling) for name, it in folders.items()}
            for _ in range(repeats)
        ]
    runs = {"start-up of `pickett run`": 1}
    runs |= {"the first run, which compiles and builds the ground": 0} if compiling else {}
    rows = []
    for what, which in runs.items():
        times = {name: median(turn[name][which] for turn in turns) for name in folders}
        speed = [f"{times[RELEASE] / times[TODAY]:.2f} times"] if RELEASE in times else []
        rows.append([what, *(f"{seconds:.2f} s" for seconds in times.values()), *speed])
    headings = [f"median of {repeats}", *folders, *["speed"] * (RELEASE in folders)]
    return Findings(text=table(headings, rows))


if __name__ == "__main__":
    options = sized(command_line(__doc__), repeats=(3, 1))
    publish(measure(options.repeats, compiling=not options.quick), options.quick)
