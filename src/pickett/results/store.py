"""The results of a study's base or of one variant, found by the key of what decides their numbers.

Those that the stored tables tell of are the folder `histories.parquet` itself, so that no history
is held twice. All others wait in `spare/` until a study asks for them.
"""

import json
import re
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import yaml

from pickett.errors import InputError
from pickett.results.containers import (
    CaseFile,
    Container,
    Journal,
    Pack,
    Packed,
    Record,
    Solved,
)
from pickett.results.history import HISTORY_SCHEMA
from pickett.results.layout import HISTORIES, SPARE, case_file
from pickett.results.tables import CURE, damaged, read_table, reading

KINDS: dict[str, type[Container]] = {
    "[0-9]" * 7 + "-*.parquet": CaseFile,
    "pack-*.parquet": Pack,
    "*.journal": Journal,
}
ROWS_A_PACK = 250_000
CASES_A_PACK = (64, 1024)  # at least and at most


def containers_in(folder: Path) -> list[Container]:
    return [kind(path) for pattern, kind in KINDS.items() for path in sorted(folder.glob(pattern))]


class Store:
    """It lists its files once, so make a new one to see what was saved since."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.in_use = folder / HISTORIES
        self.spare = folder / SPARE

    # By key: all that the folder holds.

    @cached_property
    def holders(self) -> dict[str, list[Container]]:
        holders = defaultdict(list)
        for container in containers_in(self.in_use) + containers_in(self.spare):
            for key in container.keys:
                holders[key].append(container)
        return dict(holders)

    def holder(self, key: str) -> Container | None:
        """Where a failed case was tried again, that of the result that finished."""
        sound = [held for held in self.holders.get(key, ()) if held.is_sound]
        if len(sound) > 1:
            return next((held for held in sound if is_finished(held.record(key))), sound[-1])
        return sound[0] if sound else None

    def has(self, key: str) -> bool:
        return self.holder(key) is not None

    def has_finished(self, key: str) -> bool:
        return self.has(key) and is_finished(self.load(key, history=False).record)

    def serves(self, key: str, retry_failed: bool) -> bool:
        """Whether the case need not be solved."""
        return self.has_finished(key) if retry_failed else self.has(key)

    def load(self, key: str, history: bool = True) -> Solved:
        if (holder := self.holder(key)) is None:
            raise KeyError(key)
        return holder.load(key) if history else Solved(holder.record(key))

    def new_journal(self, name: str) -> Journal:
        return Journal(self.spare / f"{name}.{uuid.uuid4().hex[:8]}.journal")

    def journals(self, name: str) -> list[Journal]:
        return [Journal(path) for path in self.spare.glob(f"{name}.*.journal")]

    def rekey(self, old: str, new: str) -> None:
        """File a case file's result under another key."""
        if isinstance(file := self.holder(old), CaseFile):
            path = file.path.with_name(file.path.name.replace(old, new))
            file.path.replace(path)
            self.holders.pop(old)
            self.holders.setdefault(new, []).append(CaseFile(path))

    def forget(self, path: Path, key: str) -> None:
        """Delete a case file, if there is one."""
        path.unlink(missing_ok=True)
        self.holders[key] = [held for held in self.holders[key] if held.path != path]

    def _is_chosen(self, held: Container, key: str) -> bool:
        return self.holder(key) is held or is_finished(held.record(key))

    def arrange(self, cases: Iterable[Packed], packed: bool) -> None:
        """Put just these results in use, under these numbers. All must be in the store."""
        self.in_use.mkdir(parents=True, exist_ok=True)
        names, keys = set[str](), set[str]()
        for group in self._groups(iter(cases), packed):
            first = group[0]
            names.add(name := Pack.name(group) if packed else CaseFile.name(*first[:2]))
            keys.update(case.key for case in group)
            ready = [held for held in self.holders[first.key] if held.path.name == name]
            ready = [held for held in ready if held.is_sound]
            ready = [held for held in ready if all(self._is_chosen(held, c.key) for c in group)]
            if found := next(iter(ready), None):
                found.path = found.path.replace(self.in_use / name)
            elif packed:
                Pack.write(self.in_use, group, [self.load(case.key) for case in group])
            else:
                CaseFile.write(self.in_use, first.number, first.key, self.load(first.key))
        for container in containers_in(self.spare) + containers_in(self.in_use):
            path = container.path
            if path.parent == self.in_use and path.name in names:
                continue
            if keys.issuperset(container.keys):
                path.unlink()
            else:
                self.spare.mkdir(exist_ok=True)
                path.replace(self.spare / path.name)

    def _groups(self, cases: Iterator[Packed], packed: bool) -> Iterator[list[Packed]]:
        """The cases that share a file."""
        for first in cases:
            size = 1
            if packed:
                rows = len(self.load(first.key).history or ()) or ROWS_A_PACK
                size = min(max(ROWS_A_PACK // rows, CASES_A_PACK[0]), CASES_A_PACK[1])
            yield list(chain([first], islice(cases, size - 1)))

    # By number: the cases in use.

    @cached_property
    def files(self) -> list[CaseFile | Pack]:
        return [file for file in containers_in(self.in_use) if not isinstance(file, Journal)]

    @cached_property
    def _by_number(self) -> dict[int, CaseFile | Pack]:
        return {number: file for file in self.files for number in file.cases}

    def solved(self, case: int) -> Solved:
        if (file := self._by_number.get(case)) is None:
            raise InputError(f"{self.in_use}: case {case} is missing or damaged. {CURE}")
        with reading(file.path):
            return file.load(file.cases[case])

    def history(self, case: int, columns: Sequence[str] | None = None) -> pa.Table:
        """Unit by unit, without the column `case`. A failed case has no rows."""
        history = self.solved(case).history
        history = HISTORY_SCHEMA.empty_table() if history is None else history
        return history.select(columns) if columns else history

    def histories(self, columns: Sequence[str] | None = None) -> Iterator[tuple[int, pa.Table]]:
        """Those of the finished cases, in order."""
        for case in sorted(self._by_number):
            if len(history := self.history(case, columns)):
                yield case, history

    def tables(self, columns: Sequence[str]) -> Iterator[pa.Table]:
        """All histories, a file at a time, with the column `case`."""
        for file in self.files:
            if len(rows := read_table(file.path, list(dict.fromkeys(["case", *columns])))):
                yield rows

    def batteries(self, case: int) -> pa.Table | None:
        return self.solved(case).batteries

    def scenario_data(self, case: int, keys: Sequence[str] = ()) -> dict[str, Any]:
        """What the case's file holds or would hold: its paths are relative to `cases/`.

        Given `keys`, the others may be left out, which saves most of the parsing.
        """
        if isinstance(file := self._by_number.get(case), Pack):
            return json.loads(file.entry(case)["scenario"])
        with reading(path := case_file(self.folder, case)):
            sections = re.split(rb"\n(?=[a-z_]+:)", path.read_bytes())
            wanted = tuple(f"{key}:".encode() for key in keys) or b""
            text = b"\n".join(section for section in sections if section.startswith(wanted))
            try:
                data = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
            except yaml.YAMLError:
                raise damaged(path) from None
            return {**data}


def is_finished(record: Record) -> bool:
    return record["status"] == "ok"
