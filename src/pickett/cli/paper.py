"""The steps behind the workflow's targets `calibration`, `convergence` and `comparison`."""

from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer()

Out = Annotated[Path, typer.Option(metavar="DIR")]


@commands.command(hidden=True)
def paper_calibration(
    studies: Path, receipts: list[Path], out: Out, cases: int | None = None
) -> None:
    from pickett.analysis.steering import conclusion_text
    from pickett.cli.ensemble import conclude_round
    from pickett.ensemble.rounds import Round
    from pickett.paper.calibration import gather_fits
    from pickett.report.page import write_report
    from pickett.results.reader import open_results

    rounds = [Round(receipt.parent) for receipt in receipts]
    for round in rounds:
        conclude_round(studies / f"{round.results.name}.yaml", round.folder, cases)
        report = write_report(open_results(round.results))
        print(conclusion_text(round.results), f"Report: {report}\n", sep="\n")
    gather_fits([round.results for round in rounds], out)


@commands.command(hidden=True)
def paper_convergence(results: Path, out: Out) -> None:
    from pickett.paper.convergence import write_convergence

    print(write_convergence(results, out))


@commands.command(hidden=True)
def paper_comparison(results: Path, out: Out) -> None:
    from pickett.paper.comparison import compare

    print(compare(results, out))
