"""Lay out a new folder, or bring an old one up to this version."""

import re
from pathlib import Path

from pickett.errors import InputError
from pickett.project.changes import Changes
from pickett.project.copied_rules import (
    has_copied_rules,
    replace_copied_rules,
    replace_executor,
    rule_files,
)
from pickett.project.location import template_files
from pickett.project.record import RECORD, digest, first_release, read_record, record_bytes

PRIVATE_IMPORT = re.compile(r"^[ \t]*(?:from|import) pickett\.[^\r\n]*", re.MULTILINE)


def lay_out(folder: Path) -> Changes:
    """Write the files that the folder lacks."""
    changes, record = Changes(folder), read_record(folder)
    for name, source in template_files().items():
        data = source.read_bytes()
        if not changes.exists(name):
            changes.write(name, data)
        elif changes.read(name) != data:
            changes.notes.append(f"Kept your {folder / name}, which differs from this version's.")
            continue
        record[name] = digest(data)
    changes.write(RECORD, record_bytes(record))
    changes.apply()
    return changes


def upgrade(folder: Path) -> Changes:
    """Refresh the files that the user has not edited, and leave their inputs and results alone."""
    changes, record = Changes(folder), read_record(folder)
    if (folder / "workflow" / "rules.smk").exists() and (folder / "src" / "pickett").is_dir():
        raise InputError(f"{folder}: is a clone of Pickett. Upgrade it with `git pull`.")
    if has_copied_rules(folder):
        record = first_release()["files"] | record
        replace_copied_rules(changes)
        replace_executor(changes)
    elif not record and not any("workflow_rules" in text for text in rule_files(folder).values()):
        raise InputError(
            f"{folder}: is not a folder that `pickett init` made. Name the one with your"
            " Snakefile, or leave out --upgrade to start a new one."
        )
    template = template_files()
    for name, source in template.items():
        refresh(changes, name, source, record.get(name))
    for name in sorted(record.keys() - template.keys()):
        if name.startswith(("docs/", "schemas/")) and changes.is_unedited(name, record[name]):
            changes.removals.insert(0, name)  # while the folder can still be told by its rules
    given = {name: digest(source.read_bytes()) for name, source in template.items()}
    changes.write(RECORD, record_bytes(given))
    changes.apply()
    for name, text in rule_files(folder).items():
        changes.notes += [
            f"{name}: `{line.strip()}` is private and may have moved. See docs/reference/api.md."
            for line in PRIVATE_IMPORT.findall(text)
        ]
    return changes


def is_input(name: str) -> bool:
    """Results follow from these, so a change might have a finished study solved again."""
    folders = ("baseline/", "config/", "examples/", "results/")
    return name.startswith(folders) and not name.endswith(".py")


def refresh(changes: Changes, name: str, source: Path, given: str | None) -> None:
    """`given` is the digest of what this folder was given under the name, if anything."""
    data = source.read_bytes()
    if name in changes.writes or changes.read(name) == data:
        return
    if not changes.exists(name):
        if given is None:  # else the user deleted it
            changes.write(name, data)
    elif changes.is_unedited(name, given) and not is_input(name):
        changes.write(name, data)
    elif not is_input(name):
        changes.notes.append(f"Kept your edited {name}. This version's is {source}")
    elif given != digest(data):
        changes.notes.append(f"Kept your {name}. This version has a newer one: {source}")
