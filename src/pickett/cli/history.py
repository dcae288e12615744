"""The steps behind the workflow's targets `history` and `july2`."""

from pathlib import Path

import typer

from pickett.cli.paper import Out

commands = typer.Typer()


@commands.command(hidden=True)
def history_report(results: Path, record: Path, out: Out) -> None:
    from pickett.paper.history import read_record
    from pickett.paper.history_report import write_report

    print(write_report(results, read_record(record), out))


@commands.command(hidden=True)
def july2_predictions(results: Path, out: Out) -> None:
    from pickett.paper.july2 import write_predictions

    print(write_predictions(results, out))


@commands.command(hidden=True)
def july2_scores(folder: Path, record: Path) -> None:
    from pickett.paper.july2_scores import read_record, write_scores

    print(write_scores(folder, read_record(record)))
