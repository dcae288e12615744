"""A study's file and those that it extends, merged, with a citation for every entry."""

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import ValidationError

from pickett.errors import InputError
from pickett.files.problems import MAX_REPORTED, Document, Location, shown, value_at
from pickett.files.quantities import Dimension
from pickett.files.scalars import unsuited_unit
from pickett.files.validate import note_errors
from pickett.files.yaml_reader import read_yaml
from pickett.scenario.load import is_study, is_there, named_file
from pickett.scenario.measures import Measure
from pickett.scenario.roles import attackers_named
from pickett.scenario.victory import Victory
from pickett.study.schema import Observation, Perturbation, StudyFile, Variant

T = TypeVar("T")

MAX_EXTENDS = 16
MANY = ("perturb", "variants", "measures")  # keys whose entries stand or fall one by one


@dataclass(frozen=True)
class Entry(Generic[T]):
    """A value, and where it was written."""

    value: T
    document: Document
    location: Location

    @cached_property
    def origin(self) -> tuple[str, Location]:
        """The same for an entry, however its file was reached."""
        return str(self.document.source.resolve()), self.location

    def cite(self, *keys: str | int) -> str:
        return self.document.cite((*self.location, *keys))

    def complain(self, complaint: str, *keys: str | int) -> None:
        self.document.complain((*self.location, *keys), complaint)

    def check_units(self, suited: Dimension | None, *keys: str) -> None:
        """Complain of any unit under `keys` that is not of that dimension."""
        written = value_at(self.document.data, (*self.location, *keys))
        if complaint := unsuited_unit(written, suited):
            self.complain(complaint, *keys)


@dataclass
class Definition:
    sources: list[Path] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # of the sources
    settings: dict[str, Entry[Any]] = field(default_factory=dict)  # the keys with a single value
    changes: list[tuple[str, Entry[Any]]] = field(default_factory=list)
    perturbations: list[Entry[Perturbation]] = field(default_factory=list)
    variants: dict[str, Entry[Variant]] = field(default_factory=dict)
    measures: dict[str, Entry[Measure]] = field(default_factory=dict)
    observed: dict[str, Entry[Observation]] = field(default_factory=dict)
    attackers_named: list[tuple[str, str]] = field(default_factory=list)  # by keys of `victory`
    problems: list[str] = field(default_factory=list)

    def setting(self, key: str) -> Any:
        return self.settings[key].value if key in self.settings else getattr(StudyFile(), key)

    def inherit(self, measures: dict[str, Entry[Measure]], victory: Entry[Victory] | None) -> None:
        """Take these, where the study has none of its own."""
        self.measures = {name: self.adopted(it) for name, it in measures.items()} | self.measures
        if victory:
            entry = self.settings.get("victory")
            own = entry.value.model_dump(exclude_unset=True) if entry else {}
            merged = victory.value.model_copy(update=own)
            self.settings["victory"] = replace(entry or self.adopted(victory), value=merged)

    def adopted(self, entry: Entry[T]) -> Entry[T]:
        """Another file's entry, whose faults are now this study's."""
        return replace(entry, document=replace(entry.document, problems=self.problems))


def read_definition(path: Path, home: Path | None = None) -> Definition:
    """Faulty entries are noted and left out, so that the rest can be checked in the same pass.

    The files that it names are looked for in `home`, or else beside it.
    """
    definition = Definition()
    _read(path, definition, home)
    return definition


def _read(path: Path, definition: Definition, home: Path | None = None) -> None:
    document = read_yaml(path)
    document.source = home / path.name if home else document.source
    definition.sources.append(path)
    definition.texts.append(document.text)
    definition.problems += document.problems
    document.problems = definition.problems
    if not isinstance(document.data, dict) or (
        "units" in document.data and not is_study(document.data)
    ):
        holds = "a scenario" if isinstance(document.data, dict) else shown(document.data)
        definition.problems.append(
            f"{path}:1: holds {holds}, where a study has the keys scenario, cases and perturb."
        )
        return
    definition.attackers_named += attackers_named(document)
    file, lines = _sound_parts(document)
    if file.extends and (parent := existing(document, ("extends",))):
        if any(parent.samefile(source) for source in definition.sources):
            document.complain(("extends",), "leads back to this file. Remove one of the links.")
        elif len(definition.sources) > MAX_EXTENDS:
            document.complain(("extends",), f"passes the limit of {MAX_EXTENDS} links.")
        else:
            _read(parent, definition)
    _merge(file, lines, document, definition)


def _sound_parts(document: Document) -> tuple[StudyFile, list[int]]:
    """The file without its faulty entries, and the index of each perturbation that is left."""
    try:
        file = StudyFile.model_validate(document.data)
        return file, list(range(len(file.perturb)))
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
    note_errors(document, StudyFile, errors[: 2 * MAX_REPORTED])
    faulty = {error["loc"][: 2 if error["loc"][0] in MANY else 1] for error in errors}
    if ("format",) in faulty:
        document.raise_problems()
    data = {key: value for key, value in document.data.items() if (key,) not in faulty}
    for key in ("variants", "measures"):
        items = (data.get(key) or {}).items()
        data[key] = {name: item for name, item in items if (key, name) not in faulty}
    given = data.get("perturb") or []
    lines = [index for index in range(len(given)) if ("perturb", index) not in faulty]
    data["perturb"] = [given[index] for index in lines]
    try:
        return StudyFile.model_validate(data), lines
    except ValidationError:
        raise InputError("\n".join(document.problems[:MAX_REPORTED])) from None


def existing(document: Document, location: Location) -> Path | None:
    path = named_file(document, location, document.source.parent)
    if path is None or not is_there(path, location, document):
        return None
    # Shorter in messages, where a symbolic link does not make it another file.
    short = Path(os.path.normpath(path))
    return short if short.exists() and short.samefile(path) else path


def _merge(file: StudyFile, lines: list[int], document: Document, definition: Definition) -> None:
    for key in ("scenario", "table", "builds_on"):
        if getattr(file, key):
            definition.settings[key] = Entry(existing(document, (key,)), document, (key,))
    if file.builds_on and "scenario" in file.model_fields_set and not file.scenario:
        definition.settings.pop("scenario", None)
    for key in file.model_fields_set & {"cases", "seed", "design", "fit", "search"}:
        if getattr(file, key) is not None:
            definition.settings[key] = Entry(getattr(file, key), document, (key,))
        elif key in ("fit", "search"):  # null drops an inherited one
            definition.settings.pop(key, None)
    if given := file.victory.model_dump(exclude_unset=True):
        victory = definition.setting("victory").model_copy(update=given)
        definition.settings["victory"] = Entry(victory, document, ("victory",))
    definition.changes += [
        (path, Entry(value, document, ("set", path))) for path, value in file.set.items()
    ]
    replaced = {identity for line in file.perturb for identity in _identities(line)}
    definition.perturbations = [
        *(entry for entry in definition.perturbations if not _identities(entry.value) & replaced),
        *(
            Entry(line, document, ("perturb", index))
            for index, line in zip(lines, file.perturb, strict=True)
        ),
    ]
    for name, variant in file.variants.items():
        definition.variants[name] = Entry(variant, document, ("variants", name))
    for name, measure in file.measures.items():
        definition.measures[name] = Entry(measure, document, ("measures", name))
    for name, observation in file.fit.observed.items() if file.fit else ():
        definition.observed[name] = Entry(observation, document, ("fit", "observed", name))


def _identities(line: Perturbation) -> set[object]:
    """A line replaces an inherited one with which it shares any of these."""
    return {(frozenset(line.target), line.label), *([line.name] if line.name else [])}
