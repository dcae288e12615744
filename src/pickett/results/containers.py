"""The three kinds of file that hold cases' results, each of which notices any damage to itself.

A case file holds one result and a pack many. Both are Parquet, with the histories as rows and the
rest in the footer. A journal is where a worker appends results until they are packed.
"""

import base64
import json
import os
import struct
import time
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from pickett.files.atomic import atomic_path
from pickett.results.added_columns import with_added
from pickett.results.history import BATTERY_SCHEMA, HISTORY_SCHEMA
from pickett.results.tables import read_table, stamped

Record = dict[str, Any]

HISTORIES_SCHEMA = HISTORY_SCHEMA.insert(0, pa.field("case", pa.int64()))
FEW_VALUES = ["case", "time_s", "unit", "side", "state", "activity"]

# Parquet's own checksums leave out the footer, which holds the records. This one covers the whole
# file, but for its own digits. A record cannot be taken for it: JSON holds no bare tab.
SEAL = b"\tcrc32:"
BLANK_SEAL = SEAL + b"00000000"

FRAME = struct.Struct("<II")  # the size and the CRC of the body that follows
SECONDS_BETWEEN_SYNCS = 0.2


class Solved(NamedTuple):
    """A case's result. A failed one has no history."""

    record: Record
    history: pa.Table | None = None
    batteries: pa.Table | None = None


def sealed(content: bytes) -> bytes:
    """The content with its checksum written over the last seal in it."""
    start = content.rfind(SEAL)
    before, after = content[:start], content[start + len(BLANK_SEAL) :]
    return before + SEAL + b"%08x" % zlib.crc32(after, zlib.crc32(before)) + after


def stored_rows(number: int, history: pa.Table | None) -> pa.Table:
    """The history with its case's number, unit by unit: that packs a fifth smaller than by time."""
    if history is None:
        return HISTORIES_SCHEMA.empty_table()
    units = history["unit"].combine_chunks().dictionary_encode().indices
    # From a buffer, since `pa.repeat` would import pandas into every worker.
    cases = pa.py_buffer(struct.pack("q", number) * len(history))
    column = pa.Array.from_buffers(pa.int64(), len(history), [None, cases])
    import pyarrow.compute as pc  # here, since a single run need not pay its 10 MB

    return history.add_column(0, "case", column).take(pc.sort_indices(units))


def write_sealed(path: Path, rows: pa.Table, footer: dict[str, str]) -> None:
    sink = pa.BufferOutputStream()
    with pq.ParquetWriter(
        sink,
        stamped(HISTORIES_SCHEMA),
        compression="zstd",
        use_dictionary=FEW_VALUES,
        use_byte_stream_split=[name for name in rows.column_names if name not in FEW_VALUES],
        write_page_checksum=True,
    ) as writer:
        writer.write_table(rows)
        writer.add_key_value_metadata(footer)
        writer.add_key_value_metadata({"seal": BLANK_SEAL.decode()})
    with atomic_path(path) as draft:
        draft.write_bytes(sealed(sink.getvalue().to_pybytes()))


def table_bytes(table: pa.Table | None) -> bytes:
    if table is None:
        return b""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return zlib.compress(sink.getvalue(), 1)


def bytes_table(content: bytes, schema: pa.Schema) -> pa.Table | None:
    if not content:
        return None
    return with_added(pa.ipc.open_stream(zlib.decompress(content)).read_all(), schema.names)


def as_text(content: bytes) -> str:
    """Other readers of Parquet want its footer to be text."""
    return base64.b64encode(content).decode()


class SealedFile:
    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def is_sound(self) -> bool:
        try:
            content = self.path.read_bytes()
        except FileNotFoundError:
            return False
        return sealed(content) == content

    def footer(self) -> dict[bytes, bytes]:
        return pq.read_metadata(self.path).metadata


class CaseFile(SealedFile):
    @staticmethod
    def name(number: int, key: str) -> str:
        # Padded so that readers, which take files by name, meet the cases in order.
        return f"{number:07d}-{key}.parquet"

    @classmethod
    def write(cls, folder: Path, number: int, key: str, solved: Solved) -> None:
        footer = {"record": json.dumps(solved.record)}
        if solved.batteries is not None:
            footer["batteries"] = as_text(table_bytes(solved.batteries))
        write_sealed(folder / cls.name(number, key), stored_rows(number, solved.history), footer)

    @property
    def cases(self) -> dict[int, str]:
        number, _, key = self.path.stem.partition("-")
        return {int(number): key}

    @property
    def keys(self) -> list[str]:
        return list(self.cases.values())

    def record(self, key: str) -> Record:
        return json.loads(self.footer()[b"record"])

    def load(self, key: str) -> Solved:
        rows, footer = read_table(self.path, HISTORY_SCHEMA.names), self.footer()
        batteries = bytes_table(base64.b64decode(footer.get(b"batteries", b"")), BATTERY_SCHEMA)
        return Solved(json.loads(footer[b"record"]), rows if len(rows) else None, batteries)


class Packed(NamedTuple):
    """A case as a pack is given it. With no case file, its scenario is kept here."""

    number: int
    key: str
    scenario: str  # JSON


class Pack(SealedFile):
    @staticmethod
    def name(cases: Sequence[Packed]) -> str:
        return f"pack-{cases[0].number:07d}-{zlib.crc32(json.dumps(cases).encode()):08x}.parquet"

    @classmethod
    def write(cls, folder: Path, cases: Sequence[Packed], results: Sequence[Solved]) -> None:
        pieces, entries, start = [], {}, 0
        for case, solved in zip(cases, results, strict=True):
            pieces.append(rows := stored_rows(case.number, solved.history))
            entries[case.number] = {
                "rows": [start, len(rows)],
                "record": solved.record,
                "scenario": case.scenario,
                "batteries": as_text(table_bytes(solved.batteries)),
            }
            start += len(rows)
        footer = {
            "cases": json.dumps({case.number: case.key for case in cases}),
            "entries": as_text(zlib.compress(json.dumps(entries).encode())),
        }
        write_sealed(folder / cls.name(cases), pa.concat_tables(pieces).combine_chunks(), footer)

    @cached_property
    def cases(self) -> dict[int, str]:
        if not self.is_sound:
            return {}
        return {int(number): key for number, key in json.loads(self.footer()[b"cases"]).items()}

    @cached_property
    def keys(self) -> dict[str, int]:
        return {key: number for number, key in self.cases.items()}

    def entry(self, number: int) -> dict[str, Any]:
        return pack_entries(self)[str(number)]

    def record(self, key: str) -> Record:
        return self.entry(self.keys[key])["record"]

    def load(self, key: str) -> Solved:
        entry = self.entry(self.keys[key])
        rows = pack_rows(self).slice(*entry["rows"])
        batteries = bytes_table(base64.b64decode(entry["batteries"]), BATTERY_SCHEMA)
        return Solved(entry["record"], rows if len(rows) else None, batteries)


# Cases are mostly read in order, so memory holds only the last packs.
@lru_cache(maxsize=4)
def pack_entries(pack: Pack) -> dict[str, Any]:
    return json.loads(zlib.decompress(base64.b64decode(pack.footer()[b"entries"])))


@lru_cache(maxsize=2)
def pack_rows(pack: Pack) -> pa.Table:
    return read_table(pack.path, HISTORY_SCHEMA.names)


class Journal:
    """Only the process that made it appends to it, so a torn frame can only be its last."""

    is_sound = True  # `keys` leaves out the frames that are not

    def __init__(self, path: Path) -> None:
        self.path = path
        self.synced_at = -SECONDS_BETWEEN_SYNCS

    def append(self, key: str, solved: Solved) -> None:
        history, batteries = table_bytes(solved.history), table_bytes(solved.batteries)
        body = json.dumps([key, len(history), solved.record]).encode() + b"\n" + history + batteries
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("ab") as file:
            file.write(FRAME.pack(len(body), zlib.crc32(body)) + body)
            if time.monotonic() >= self.synced_at + SECONDS_BETWEEN_SYNCS:
                file.flush()
                os.fsync(file.fileno())
                self.synced_at = time.monotonic()

    def frames(self, offset: int = 0) -> Iterator[tuple[int, list[Any], bytes]]:
        """Each sound frame's offset, heading and tables."""
        with self.path.open("rb") as file:
            end = file.seek(0, os.SEEK_END)
            while (start := offset + FRAME.size) <= end:
                file.seek(offset)
                size, checksum = FRAME.unpack(file.read(FRAME.size))
                body = file.read(min(size, end - start))
                if 0 < size == len(body) and zlib.crc32(body) == checksum:
                    heading, _, tables = body.partition(b"\n")
                    yield offset, json.loads(heading), tables
                offset = start + size

    @cached_property
    def keys(self) -> dict[str, int]:
        return {heading[0]: offset for offset, heading, _ in self.frames()}

    def record(self, key: str) -> Record:
        return next(self.frames(self.keys[key]))[1][2]

    def load(self, key: str) -> Solved:
        _, (_, size, record), tables = next(self.frames(self.keys[key]))
        history = bytes_table(tables[:size], HISTORY_SCHEMA)
        return Solved(record, history, bytes_table(tables[size:], BATTERY_SCHEMA))


Container = CaseFile | Pack | Journal
