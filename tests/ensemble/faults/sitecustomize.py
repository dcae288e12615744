"""Loaded by every Python that a test's workflow starts. In a worker, it logs each battle begun
and makes real trouble in those that the project's `faults.json` names."""

import contextlib
import json
import os
import sys
import time
from pathlib import Path


def make_trouble(fault, run):
    match fault:
        case "raise":
            raise ZeroDivisionError("made on purpose")
        case "segfault":
            import ctypes

            ctypes.string_at(0)
        case "abort":
            os.abort()
        case "exit":
            os._exit(3)
        case "fill the disk":
            with contextlib.suppress(OSError), (run.folder / "ballast").open("ab") as ballast:
                ballast.write(bytes(3_000_000))
        case "stall" | "pause" if not (marker := Path(f"stalled-{run.number}")).exists():
            Path(f"stalling-{run.number}").write_text(f"{os.getpid()} {os.getenv('SLURM_JOB_ID')}")
            Path(f"stalling-{run.number}").rename(f"stalled-{run.number}")
            for _ in range(1200):
                if fault == "stall" or marker.exists():  # the test ends a pause by deleting it
                    time.sleep(0.1)


def watch_worker():
    import numba

    from pickett.battle import solve
    from pickett.ensemble import worker

    real_solve_case, real_solve, real_ground = worker.solve_case, solve.solve, solve.build_ground
    faults = json.loads(Path("faults.json").read_text())

    def solve_case(batch, run, scenario, world):
        def troubled_solve(*arguments, **options):
            time.sleep(faults.get("pause", 0))  # a longer battle, at no cost
            if world.rank == world.size - 1:
                make_trouble(faults.get(str(run.number)), run)
            return real_solve(*arguments, **options)

        def troubled_ground(scenario):
            ground = real_ground(scenario)
            if faults.get(str(run.number)) == "nan":
                ground.going[:] = float("nan")
            return ground

        assert batch.threads == numba.config.NUMBA_NUM_THREADS
        if world.rank == 0:
            with Path("begun.log").open("a") as log:
                print(run.number, file=log)
        solve.solve, solve.build_ground = troubled_solve, troubled_ground
        real_solve_case(batch, run, scenario, world)

    worker.solve_case = solve_case


if {"solve-cases", "pickett.ensemble.worker"} & set(sys.orig_argv):  # a worker, or its warm parent
    watch_worker()
