"""The steps behind the workflow's targets `calibration`, `convergence` and `comparison`."""

from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer()

Out = Annotated[Path, typer.Option(metavar="DIR")]


@commands.command(hidden=True)
def paper_calibration(fits: list[Path], out: Out) -> None:
    from pickett.analysis.steering import conclusion_text
    from pickett.paper.calibration import gather_fits
    from pickett.results.derived import REPORT

    for fit in fits:
        print(conclusion_text(fit), f"Report: {fit / REPORT}\n", sep="\n")
    gather_fits(fits, out)


@commands.command(hidden=True)
def paper_convergence(results: Path, out: Out) -> None:
    from pickett.paper.convergence import write_convergence

    print(write_convergence(results, out))


@commands.command(hidden=True)
def paper_comparison(results: Path, out: Out) -> None:
    from pickett.paper.comparison import compare

    print(compare(results, out))
