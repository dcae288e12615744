"""`pickett analyse`."""

from pathlib import Path
from typing import Annotated

import typer

from pickett.cli.cases import Cases, StudyFile

commands = typer.Typer()


@commands.command()
def analyse(
    file: StudyFile,
    results: Annotated[Path, typer.Argument(help="The study's folder, such as results/paper.")],
    cases: Cases = None,
) -> None:
    """Find sensitivities, conditions of victory and the like from stored results."""
    from pickett.analysis import tables
    from pickett.study.load import load_study

    for path, note in tables.analyse(load_study(file, cases), results):
        print(f"{path}: {note}", flush=True)
