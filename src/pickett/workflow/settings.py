"""The workflow's config: `config/config.yaml`, with the values of `--config` laid over it."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from pickett.files.problems import Document, shown
from pickett.files.scalars import Name, Switch, Whole
from pickett.files.validate import Section, validate
from pickett.files.yaml_reader import read_yaml

CONFIG_FILE = Path("config/config.yaml")
PAPER_STUDY = Path("config/studies/paper.yaml")


def as_path(value: Any) -> Path:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be a path, not {shown(value)}.")
    if "{" in str(value) or "}" in str(value):
        raise ValueError("has a brace, which Snakemake would take for a wildcard. Rename it.")
    return Path(str(value)).expanduser()


def as_command(text: str) -> str:
    try:
        shlex.split(text)
    except ValueError:
        raise ValueError("has a quote that is never closed.") from None
    return text


FilePath = Annotated[Path, BeforeValidator(as_path)]
Count = Annotated[Whole, Field(ge=1)]


class Settings(Section):
    study: FilePath = PAPER_STUDY
    cases: Annotated[Whole, Field(ge=0)] | None = None
    results: FilePath = Path("results")
    ranks: Count = 1
    threads: Count = 1
    cases_per_job: Count = 100
    case_files: Switch = True
    retry_failed: Switch = False
    partition: Name | None = None
    account: Name | None = None
    qos: Name | None = None
    launcher: Annotated[Name, AfterValidator(as_command)] | None = None


def load_settings(overrides: Mapping[str, Any], path: Path = CONFIG_FILE) -> Settings:
    document = read_yaml(path) if path.exists() else Document(None, path)
    if isinstance(document.data, dict | None):
        document.data = {**(document.data or {}), **overrides}
        document.citations.update({(key,): "--config" for key in overrides})
    return validate(document, Settings)


def is_paper_study(path: Path) -> bool:
    return path.resolve() == PAPER_STUDY.resolve()
