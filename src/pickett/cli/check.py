"""`pickett check`."""

from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer()


@commands.command()
def check(
    file: Annotated[Path, typer.Argument(help="A scenario or a study.")],
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Change a scenario's value first."),
    ] = None,
) -> None:
    """Validate a scenario or a study, and the files that it names. Runs nothing."""
    from pickett import checking

    print("\n".join(checking.check(file, changes or ())))
