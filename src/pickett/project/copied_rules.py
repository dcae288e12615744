"""The first release copied its rules into each folder. This swaps them for the installed ones."""

import os
import re
from pathlib import Path
from tokenize import TokenError

from pickett.errors import InputError
from pickett.project.changes import Changes
from pickett.project.record import digest, first_release
from pickett.project.statements import compare

FIRST_RULES = "workflow/rules/common.smk"
ASIDE = "before-upgrade"
INSTALLED = ["import pickett", "include: pickett.workflow_rules()"]
INCLUDE = re.compile(
    r"""^(?P<indent>[ \t]*)include:\s*(["'])(?P<path>[^"'\n]+)\2"""
    r"(?P<comment>[ \t]*#[^\r\n]*)?[ \t]*(?P<end>\r?\n|\Z)",
    re.MULTILINE,
)
PROFILE = "slurm/config.yaml"
EXECUTOR = re.compile(rb"""^(executor:[ \t]*["']?)slurm(?![\w-])""", re.MULTILINE)


def decode(data: bytes) -> str:
    return data.decode(errors="surrogateescape")  # every byte comes back as it was


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def has_copied_rules(folder: Path) -> bool:
    """By content, since a user's own rules may well be in a common.smk too."""
    first = folder / FIRST_RULES
    return first.is_file() and b"from pickett.ensemble import batch" in first.read_bytes()


def rule_files(folder: Path) -> dict[str, str]:
    patterns = ["Snakefile*", "*.smk", "rules/**/*.smk", "workflow/Snakefile", "workflow/**/*.smk"]
    paths = sorted(path for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    return {path.relative_to(folder).as_posix(): decode(path.read_bytes()) for path in paths}


def included(name: str, match: re.Match[str]) -> str:
    return os.path.normpath(Path(name).parent / match["path"])


def replace_copied_rules(changes: Changes) -> None:
    """Copies come first, the switch next and removals last, so a killed upgrade can be rerun."""
    texts = rule_files(changes.folder)
    copied = [name for name in first_release()["statements"] if name in texts]
    own = {name: text for name, text in texts.items() if name not in copied}
    used = {included(name, m) for name, text in texts.items() for m in INCLUDE.finditer(text)}
    if FIRST_RULES not in used and not any("workflow_rules" in text for text in own.values()):
        raise InputError(
            f'{changes.folder / "Snakefile"}: has no line `include: "{FIRST_RULES}"`, so it is not'
            " clear where Pickett's rules belong. Put that line where they should go, and run"
            " this again. Nothing has been changed."
        )
    carried = {}
    for name in copied:
        if digest(encode(texts[name])) != first_release()["files"][name]:
            carried[name] = carry_over(changes, name, texts[name], in_use=name in used)
        if FIRST_RULES in used and name not in used:
            changes.notes.append(f"You had left out {name}. The installed rules come as a whole.")
    for name, text in own.items():
        mended = mend_includes(name, text, carried)
        if mended != text and (any(carried.values()) or not is_released(changes, name)):
            copy = changes.add(f"{ASIDE}/{name}", encode(text))
            changes.write(name, encode(mended))
            changes.notes.append(f"Changed only the include lines of your {name} (was: {copy}).")
    changes.removals += sorted(copied, key=lambda name: name == FIRST_RULES)


def replace_executor(changes: Changes) -> None:
    """The old executor can wait for ever, so an edited profile gets the new one too."""
    profile = changes.read(PROFILE) or b""
    mended = EXECUTOR.sub(rb"\1pickett-slurm", profile)
    if mended != profile and not is_released(changes, PROFILE):
        copy = changes.add(f"{ASIDE}/{PROFILE}", profile)
        changes.write(PROFILE, mended)
        changes.notes.append(f"Changed only the executor in your {PROFILE} (was: {copy}).")


def is_released(changes: Changes, name: str) -> bool:
    """If so, it will be refreshed as a whole."""
    return changes.is_unedited(name, first_release()["files"].get(name))


def carry_over(changes: Changes, name: str, text: str, in_use: bool) -> str | None:
    """Keep an edited rule file aside. Give the name of a new file with what was added to it."""
    copy = changes.add(f"{ASIDE}/{name}", encode(text))
    changes.notes.append(f"Moved your edited {name} to {copy}.")
    try:
        added, changed = compare(text, first_release()["statements"][name])
    except (SyntaxError, TokenError):
        changes.notes.append("  It has a syntax error, so NONE of its edits is in force.")
        return None
    if changed:
        headings = ", ".join(f"`{heading.rstrip(' :=+')}`" for heading in changed)
        changes.notes.append(
            f"  NOT in force: your changes to {headings}. See docs/how-to/upgrade.md."
        )
    if not (added and in_use):
        return None
    # It stays in the same folder, which its `include:` and `script:` paths start from.
    beside = Path(name).with_name(f"own_{Path(name).name}").as_posix()
    beside = changes.add(beside, encode(added + "\n"))
    changes.notes.append(f"  What you added is in {beside}, read after all of Pickett's rules.")
    return beside


def mend_includes(name: str, text: str, carried: dict[str, str | None]) -> str:
    def mend(match: re.Match[str]) -> str:
        old = included(name, match)
        if old not in first_release()["statements"]:
            return match[0]
        lines = list(INSTALLED) if old == FIRST_RULES else []
        if new := carried.get(old):
            lines.append(f'include: "{os.path.relpath(new, Path(name).parent)}"')
        if match["indent"] and not lines:
            lines.append("pass")
        if match["comment"]:
            lines.append(match["comment"].strip())
        return "".join(match["indent"] + line + (match["end"] or "\n") for line in lines)

    return INCLUDE.sub(mend, text)
