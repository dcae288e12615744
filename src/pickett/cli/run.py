"""`pickett run`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from pickett.battle.result import Result

commands = typer.Typer()

QUIET_SECONDS = 2.0  # a run that ends sooner shows no progress
LOG_SECONDS = 10.0


@contextmanager
def progress_line() -> Iterator[Callable[[float], None]]:
    """One line that a terminal rewrites, or a line now and then in a log, as under mpiexec."""
    terminal, started, due = sys.stderr.isatty(), 0.0, 0.0

    def show(done: float) -> None:
        nonlocal started, due
        now = monotonic()
        if not done:
            started, due = now, now + QUIET_SECONDS
        elif now >= due:
            text = f"{done:4.0%} solved, about {(now - started) * (1 - done) / done:.0f} s left"
            print(f"\r{text}\033[K" if terminal else f"{text}\n", end="", file=sys.stderr)
            due = now + (0.0 if terminal else LOG_SECONDS)

    try:
        yield show
    finally:
        if terminal:
            print("\r\033[K", end="", file=sys.stderr, flush=True)


def load_numba_quickly() -> None:
    """Numba loads SciPy's BLAS, which no kernel uses, and which takes a quarter of start-up."""
    modules: dict[str, Any] = sys.modules
    if (blas := "scipy.linalg.cython_blas") not in modules:
        modules[blas] = None
        try:
            import_module("numba.np.arraymath")
        finally:
            del modules[blas]


def describe(result: "Result", out: Path) -> str:
    from pickett.files.problems import brief
    from pickett.files.wording import amount, clock
    from pickett.results.victory import NEVER_CLOSED

    summary, scenario = result.summary, result.scenario
    lines = [f"{clock(each['time_s']):>6}  {each['text']}" for each in summary["story"]]
    lines += [
        f"{side}: {lost:.0f} casualties, {summary['survivors'][side]:.0f} survivors"
        for side, lost in summary["casualties"].items()
    ]
    for name, measure in scenario.measures.items():
        lines.append(f"{name}: {amount(summary['measures'][name], measure.kind.measured_in)}")
    outcome = f"Outcome: {summary['outcome']} (retreat share {summary['retreat_share']:.2f})"
    if wins := scenario.victory.attacker_wins:
        outcome += f", by the measure {wins}"
    elif not summary["closed"]:
        outcome += f", but {NEVER_CLOSED}"
    solved = f"Solved in {summary['run']['solver_seconds']:.1f} s. Results are in {out}"
    return "\n".join([*(brief(line, 1000) for line in (*lines, outcome)), solved])


@commands.command()
def run(
    scenario: Annotated[Path, typer.Argument(help="The scenario's file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Change a value, as model.fire_area=8e6."),
    ] = None,
    threads: Annotated[int, typer.Option(metavar="N", help="Threads for each rank.")] = 1,
    fields_every: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Also save each unit's density, in fields.nc."),
    ] = None,
) -> None:
    """Solve one battle. Under mpiexec, the ranks share it."""
    from pickett.battle.running import run_battle
    from pickett.checking import load_with_warnings
    from pickett.parallel.world import join_world

    world = join_world()
    with world.guard(), progress_line() as progress:
        loaded, warnings = load_with_warnings(scenario, changes or ())
        for warning in warnings if world.rank == 0 else ():
            print(f"warning: {warning}", file=sys.stderr)
        load_numba_quickly()
        result = run_battle(loaded, out, threads, fields_every, world, progress, source=scenario)
    if world.rank == 0:
        print(describe(result, out))
