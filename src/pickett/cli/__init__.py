"""The `pickett` command. Each subcommand imports its heavy libraries when it runs."""

import gc
import pkgutil
import sys
from functools import cache
from importlib import import_module
from io import TextIOWrapper
from typing import Annotated

import typer

from pickett.errors import explain
from pickett.version import __version__

FIRST_IN_HELP = ["init", "check", "run"]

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


@cache
def add_commands() -> None:
    """Every module of this package that has a Typer called `commands` adds to `pickett`."""
    found = [module.name for module in pkgutil.iter_modules(__path__)]
    for name in dict.fromkeys(FIRST_IN_HELP + found):
        if commands := getattr(import_module(f"{__name__}.{name}"), "commands", None):
            app.add_typer(commands)


def main() -> None:
    if sys.platform == "win32":
        sys.exit("Pickett does not run on Windows itself. Use WSL 2: docs/how-to/install.md.")
    gc.set_threshold(100_000)  # collecting while libraries load takes a tenth of start-up
    if isinstance(sys.stdout, TextIOWrapper):  # an ASCII locale cannot print every name
        sys.stdout.reconfigure(errors="backslashreplace")
    add_commands()
    try:
        app()
    except Exception as error:
        if (failure := explain(error)) is None:
            raise
        message, status = failure
        print(message, file=sys.stderr)
        sys.exit(status)
