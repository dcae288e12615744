"""The steps behind the workflow's target `history`."""

from pathlib import Path

import typer

from pickett.cli.paper import Out

commands = typer.Typer()


@commands.command(hidden=True)
def history_ensemble(
    receipt: Path, uncertainty: Path, record: Path, out: Out, cases: int | None = None
) -> None:
    """`receipt` is that of a finished fit, whose study lies beside `uncertainty`."""
    from pickett.analysis.steering import conclusion_text
    from pickett.ensemble.updates import Update
    from pickett.paper.history import read_record, write_ensemble
    from pickett.study.load import load_study

    fit = Update(receipt.parent)
    print(conclusion_text(fit.results))
    write_ensemble(load_study(uncertainty, cases), fit.results, read_record(record), out)


@commands.command(hidden=True)
def history_report(results: Path, record: Path, out: Out) -> None:
    from pickett.paper.history import read_record
    from pickett.paper.history_report import write_report

    print(write_report(results, read_record(record), out))
