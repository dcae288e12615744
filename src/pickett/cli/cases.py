"""`pickett cases`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer()

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study's file.")]


@commands.command()
def cases(
    file: StudyFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")],
    cases: Annotated[
        int | None,
        typer.Option(metavar="N", help="Perturbed cases, in place of the file's number."),
    ] = None,
) -> None:
    """Write a study's cases as scenarios. Those of a variant go into DIR/variants/NAME."""
    from rich.console import Console
    from rich.progress import track

    from pickett.study.export import export_cases

    console = Console(stderr=True)
    bar = partial(
        track, description="Cases", console=console, transient=True, disable=not console.is_terminal
    )
    export_cases(file, out, cases, bar, print)
