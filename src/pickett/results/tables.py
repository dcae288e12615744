"""Parquet and JSON files that say which format wrote them, and the one check of that format."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from pickett.errors import InputError
from pickett.files.atomic import atomic_path, write_text
from pickett.files.problems import shown
from pickett.results.added_columns import stored_among, with_added
from pickett.version import __version__

FORMAT_VERSION = 1
CURE = "Run the command that made it again."


def stamped(schema: pa.Schema, extra: Mapping[str, str] | None = None) -> pa.Schema:
    stamp = {"format_version": str(FORMAT_VERSION), "pickett_version": __version__}
    return schema.with_metadata({**stamp, **(extra or {})})


def write_table(path: Path, table: pa.Table, extra: Mapping[str, str] | None = None) -> None:
    """Write atomically, with the versions and `extra` as the file's metadata."""
    table = table.replace_schema_metadata(stamped(table.schema, extra).metadata)
    with atomic_path(path) as draft:
        pq.write_table(table, draft, compression="zstd", write_page_checksum=True)


def write_json(path: Path, data: Mapping[str, Any]) -> None:
    """Write atomically, with the format's version."""
    text = json.dumps({"format_version": FORMAT_VERSION, **data}, indent=2, ensure_ascii=False)
    write_text(path, text + "\n")


def damaged(path: Path) -> InputError:
    return InputError(f"{path}: this file is damaged, or is not Pickett's. {CURE}")


@contextmanager
def reading(path: Path, *faults: type[Exception]) -> Iterator[None]:
    """Put what goes wrong with a stored file in plain words. `faults` are its format's own."""
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. {CURE}") from None
    except PermissionError:
        raise
    except (pa.ArrowException, OSError, EOFError, ValueError, LookupError, TypeError, *faults):
        raise damaged(path) from None


def check_version(version: Any, path: Path) -> None:
    if not str(version).isdecimal():
        raise damaged(path)
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path}: has format {shown(int(version))}, and this release reads up to format "
            f"{FORMAT_VERSION}. Upgrade Pickett."
        )


def read_json(path: Path) -> dict[str, Any]:
    with reading(path):
        data = json.loads(path.read_bytes())
        check_version(data["format_version"], path)
    return data


def read_table(path: Path, columns: list[str] | None = None) -> pa.Table:
    """A file that another program saved again has lost its version, and is taken as it is."""
    with reading(path), pq.ParquetFile(path, page_checksum_verification=True) as file:
        stamp = (file.schema_arrow.metadata or {}).get(b"format_version", b"1")
        check_version(stamp.decode(), path)
        if not columns:
            return file.read()
        return with_added(file.read(stored_among(columns, file.schema_arrow)), columns)
