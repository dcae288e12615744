"""A run as users ask for it: checked first, then solved and saved."""

import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from pickett.battle.result import Result, judged
from pickett.errors import InputError
from pickett.files.cache import fallback_note
from pickett.files.problems import Document
from pickett.parallel.launchers import warn_of_shared_cores
from pickett.parallel.world import World
from pickett.results.measures import own_measures
from pickett.scenario.save import scenario_text
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import check_ground

MOST_THREADS = 1024


def check_options(out: Path | None, threads: int, fields_every: float | None) -> None:
    if not 1 <= threads <= MOST_THREADS:
        raise InputError(f"--threads is {threads}. Give a number from 1 to {MOST_THREADS}.")
    if fields_every is not None and not 0 < fields_every < math.inf:
        raise InputError(f"--fields-every is {fields_every:g}. Give seconds above 0, such as 20.")
    if fields_every is not None and out is None:
        raise InputError("fields_every needs a folder to write to. Give `out` as well.")


def prepare_folder(out: Path, scenario: Scenario, source: Path | None) -> None:
    """Fail now, and not after the work, if the results would have nowhere to go."""
    copy = out / "scenario.yaml"
    overwrites_source = source and copy.exists() and copy.samefile(source)
    if overwrites_source and copy.read_bytes() != scenario_text(scenario, out).encode():
        raise InputError(f"{source}: the results would overwrite this file. Give another --out.")
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"{out}: is no folder that can be written. Give another --out.") from error


def run_battle(
    scenario: Scenario,
    out: Path | None,
    threads: int,
    fields_every: float | None,
    world: World,
    progress: Callable[[float], None] | None = None,
    source: Path | None = None,
) -> Result:
    """Only rank 0 shows progress and writes."""
    leading = world.rank == 0
    check_options(out, threads, fields_every)
    check_ground(scenario)
    measures = own_measures(scenario, Document({}, source) if source else None)
    if leading and out:
        prepare_folder(out, scenario, source)
    if leading and world.size > 1:
        warn_of_shared_cores(threads)

    from pickett.battle.solve import needs_compiling, solve

    if leading and progress and needs_compiling(threads, world.size, scenario.solver.precision):
        print("Compiling the solver. This happens once, and takes up to a minute.", file=sys.stderr)
        if note := fallback_note():
            print(note, file=sys.stderr)
    fields = (out / "fields.nc", fields_every) if out and fields_every else None
    progress = progress if leading else None
    result = solve(scenario, threads=threads, world=world, fields=fields, progress=progress)
    result = judged(result, measures)
    if leading and out:
        if not fields:
            (out / "fields.nc").unlink(missing_ok=True)  # it would show another battle
        result.save(out)
    return result
