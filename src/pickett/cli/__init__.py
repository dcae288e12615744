"""The `pickett` command. Each subcommand imports its heavy libraries when it runs."""

import sys

import typer

from pickett.errors import InputError, PickettError

app = typer.Typer(
    help="A continuous-flow battle model, and studies made with it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def main() -> None:
    try:
        app()
    except PickettError as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
