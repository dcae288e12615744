"""The steps that the workflow's rules call. They are no part of the public interface."""

from importlib import import_module
from pathlib import Path
from typing import Any

import typer

commands = typer.Typer()


def steering_for(is_needed: bool) -> Any:
    return import_module("pickett.analysis.steering") if is_needed else None


@commands.command(hidden=True)
def prepare_wave(work: Path, cores: int) -> None:
    """`work` is the wave's folder."""
    from pickett.ensemble import prepare
    from pickett.ensemble.snapshot import Snapshot
    from pickett.ensemble.updates import Update

    wave, snapshot = int(work.name), Snapshot.read(work.parent)
    prepare.prepare_wave(snapshot, Update(work.parent), wave, cores, steering_for(wave > 0))


@commands.command(hidden=True)
def compile_solver(ranks: int, threads: int, precision: str) -> None:
    from pickett.battle import solve

    if solve.needs_compiling(threads, ranks, precision):
        solve.compile_solver(threads, ranks, precision)


@commands.command(hidden=True)
def try_launcher(
    verdict: Path, ranks: int = 1, threads: int = 1, launcher: str = "mpiexec"
) -> None:
    from pickett.ensemble.launch import Launch

    Launch(launcher, ranks, threads).try_out(verdict)


@commands.command(hidden=True)
def join_ranks(ranks: int = 1, threads: int = 1) -> None:
    from pickett.ensemble.launch import join_launch

    join_launch(ranks, threads)


@commands.command(hidden=True)
def solve_batch(
    work: Path, name: str, ranks: int = 1, threads: int = 1, launcher: str = "mpiexec"
) -> None:
    from pickett.ensemble import batch

    batch.solve_batch(batch.Batch(work, name, ranks, threads), launcher)


@commands.command(hidden=True)
def solve_cases(work: Path, name: str, ranks: int = 1, threads: int = 1) -> None:
    from pickett.ensemble import batch, worker

    worker.solve_cases(batch.Batch(work, name, ranks, threads))


@commands.command(hidden=True)
def publish_update(work: Path) -> None:
    from pickett.ensemble.publish import publish
    from pickett.ensemble.snapshot import Snapshot
    from pickett.ensemble.updates import Update

    snapshot = Snapshot.read(work)
    publish(snapshot, Update(work), steering_for(snapshot.study.is_steered))
