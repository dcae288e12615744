"""`pickett init`."""

import os
import shlex
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from pickett.errors import InputError
from pickett.files.atomic import atomic_path

commands = typer.Typer()

PACKAGE = Path(__file__).parents[1]


@commands.command()
def init(folder: Annotated[Path, typer.Argument(help="A new folder, or one to complete.")]) -> None:
    """Lay out a folder in which `snakemake` runs studies. Overwrites nothing."""
    sources = {folder / name: source for name, source in project_files()}
    for parent in sorted({parent for target in sources for parent in target.parents}):
        if os.path.lexists(parent) and not parent.is_dir():
            raise InputError(f"{parent}: must be a folder, and is not. Move it, or choose another.")
    written = 0
    for target, source in sources.items():
        if not os.path.lexists(target):
            with atomic_path(target) as draft:
                draft.write_bytes(source.read_bytes())  # not its mode, which may be read-only
            written += 1
        elif not target.is_file() or target.read_bytes() != source.read_bytes():
            print(f"Kept your {target}, which differs from this version's.")
    print(f"Wrote {written} of {len(sources)} files in {folder}. For a quick look:")
    print(f"  cd {shlex.quote(str(folder))}\n  snakemake --cores all --config cases=20")


def project_files() -> Iterator[tuple[Path, Path]]:
    """Each file's name in a project, and where this installation keeps it."""
    root = PACKAGE / "project"
    parts = ["."]
    if not root.is_dir():  # a checkout: take what a wheel would be given
        root = PACKAGE.parents[1]
        settings = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))
        parts = list(settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"])
    for part in parts:
        for path in sorted([root / part, *(root / part).rglob("*")]):
            name = path.relative_to(root)
            if path.is_file() and not any(word.startswith((".", "__")) for word in name.parts):
                yield name, path
