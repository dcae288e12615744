"""The `pickett` command. Each subcommand imports its heavy libraries when it runs."""

import gc
import io
import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Annotated

import typer

from pickett.errors import explain
from pickett.version import __version__

COMMAND_MODULES: list[str] = [
    "init",
    "check",
    "validation",
    "run",
    "ensemble",
    "plot",
    "report",
    "cases",
    "analyse",
]

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def show_version(asked: bool) -> None:
    if asked:
        print(f"pickett {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, help="Print the version.")
    ] = False,
) -> None:
    """A continuous-flow battle model, and studies made with it."""


def main() -> None:
    gc.set_threshold(100_000)  # collecting while libraries load takes a tenth of start-up
    if isinstance(sys.stdout, io.TextIOWrapper):  # an ASCII locale cannot print every name
        sys.stdout.reconfigure(errors="backslashreplace")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a name that the terminal lacks
    for module in COMMAND_MODULES:
        app.add_typer(import_module(f"pickett.cli.{module}").commands)
    try:
        app()
    except Exception as error:
        if (failure := explain(error)) is None:
            raise
        message, status = failure
        print(message, file=sys.stderr)
        sys.exit(status)
