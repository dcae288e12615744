"""All that a study's files say, and those of the studies that it needs, read once."""

from dataclasses import dataclass, field
from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import Document, brief, collected_warnings, raise_problems
from pickett.files.tables import Table
from pickett.files.yaml_reader import read_yaml
from pickett.results.measures import ResolvedMeasure
from pickett.scenario.load import as_scenario, is_study
from pickett.study.definition import Definition, Entry, existing, read_definition
from pickett.study.table_file import read_design


@dataclass
class Sources:
    path: Path
    cases: int | None  # in place of the file's
    definition: Definition
    scenario: Document | None = None
    table: Table | None = None
    parent: "Sources | None" = None  # what it builds on
    plans: dict[str, "Sources"] = field(default_factory=dict)  # each variant's `orders_from`
    # Measures name files too, so they are kept from the first time that they are resolved.
    measures: dict[str, ResolvedMeasure] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # that came up as its own files were read

    @property
    def needs(self) -> list["Sources"]:
        """The studies whose answers it takes."""
        return [*filter(None, [self.parent]), *self.plans.values()]

    def chain(self) -> dict[str, "Sources"]:
        """Itself and all that it needs, however indirectly, by their folders' names."""
        found = {self.path.stem: self}
        for other in self.needs:
            for name, each in other.chain().items():
                if not found.setdefault(name, each).path.samefile(each.path):
                    raise InputError(
                        f"{self.path}: needs {each.path}, whose results would share a folder with "
                        f"those of {found[name].path}. Rename one."
                    )
        return found


def read_sources(
    path: Path, cases: int | None = None, later: tuple[Path, ...] = (), home: Path | None = None
) -> Sources:
    """`later` are the studies that need this one. It is read as if it stood in `home`."""
    with collected_warnings() as warnings:
        sources = _read(path, cases, later, home)
    sources.warnings = warnings
    return sources


def _read(path: Path, cases: int | None, later: tuple[Path, ...], home: Path | None) -> Sources:
    sources = Sources(path, cases, definition := read_definition(path, home))
    settings, later = definition.settings, (*later, path)
    if file := definition.setting("builds_on"):
        sources.parent = _needed(file, settings["builds_on"], later)
    for name, variant in definition.variants.items():
        entry = Entry(None, variant.document, (*variant.location, "orders_from"))
        if variant.value.orders_from and (file := existing(entry.document, entry.location)):
            sources.plans[name] = _needed(file, entry, later)
    try:
        if file := definition.setting("scenario"):
            if is_study((document := read_yaml(file)).data):
                settings["scenario"].complain("names a study. Use extends or builds_on.")
            else:
                sources.scenario = as_scenario(document)
        if definition.setting("design") == "table" and (file := definition.setting("table")):
            sources.table = read_design(file)
    except InputError as error:
        definition.problems += str(error).splitlines()
    return sources


def _needed(file: Path, entry: Entry, later: tuple[Path, ...]) -> Sources:
    for at, earlier in enumerate(later):
        if earlier.samefile(file):
            circle = " needs ".join(brief(each.name) for each in (*later[at:], file))
            entry.complain(f"leads in a circle: {circle}. Remove one of the links.")
            raise_problems(entry.document.problems)
    return read_sources(file, None, later)
