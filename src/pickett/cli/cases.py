"""`pickett cases`."""

from pathlib import Path
from typing import Annotated

import typer

from pickett.errors import InputError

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

    from pickett.ensemble.layout import variant_folder
    from pickett.study.cases import write_cases
    from pickett.study.load import load_study

    study = load_study(file, cases)
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: --out names a file. Give a folder.")
    if clash := [source for source in study.sources if _is_case_in(source, out)]:
        raise InputError(f"{clash[0]}: the study reads this file. Give --out another folder.")
    console = Console(stderr=True)
    for variant in [None, *study.variants]:
        folder = variant_folder(out, variant)
        numbers = track(
            study.numbers, "Cases", console=console, transient=True, disable=not console.is_terminal
        )
        write_cases(study, folder, variant, numbers)
        print(f"Wrote cases 0 to {study.numbers[-1]} into {folder}")
        older = [path for path in folder.glob("*.yaml") if path.stem.isdecimal()]
        if count := sum(int(path.stem) not in study.numbers for path in older):
            print(
                f"Cases with higher numbers were there before, and are left as they were: {count}"
            )


def _is_case_in(path: Path, folder: Path) -> bool:
    return path.stem.isdecimal() and path.resolve().parent == folder.resolve()
