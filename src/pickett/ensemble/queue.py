"""A queue: scenarios to solve, in a file that is all that their workers need to know."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from pickett.files.atomic import atomic_path
from pickett.results.keys import result_key
from pickett.results.layout import CASES, case_file, variant_folder
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import Scenario
from pickett.terrain.ground import Pins, ground_hash

QUEUE = "queue.parquet"
PUBLISHED = "published.json"  # beside the queues' folders, once their results are in the tables
GROUP_SIZE = 256  # tasks that are read together
SCHEMA = pa.schema(
    [
        ("variant", pa.string()),
        ("number", pa.int64()),
        ("key", pa.string()),
        ("ground", pa.string()),
        ("scenario", pa.string()),
        ("is_pending", pa.bool_()),
    ]
)


class Task(NamedTuple):
    """One case of the base or of a variant."""

    results: Path
    variant: str | None
    number: int
    key: str
    ground: str  # the hash of the ground's files when the key was made
    scenario: str  # JSON, with paths as in its case file
    is_pending: bool = True

    @classmethod
    def of(cls, scenario: Scenario, results: Path, variant: str | None, number: int) -> "Task":
        data = json.dumps(scenario_data(scenario, variant_folder(results, variant) / CASES))
        return cls(results, variant, number, result_key(scenario), ground_hash(scenario), data)

    @property
    def folder(self) -> Path:
        return variant_folder(self.results, self.variant)

    @property
    def file(self) -> Path:
        return case_file(self.folder, self.number)


class Header(NamedTuple):
    """How a queue's results are to be made and kept."""

    first: int  # the serial number of its first task, among those of all the study's queues
    numerics: int
    packed: bool  # in journals, not in a file each
    staged: bool  # in spare/, since finished tables tell of the results in use
    pins: Pins | None = None


class Queue:
    """It lies in `RESULTS/.work/UPDATE/WAVE/`."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / QUEUE
        self.results = folder.parents[2]

    def write(self, tasks: Iterable[Task], header: Header) -> None:
        tasks, schema = iter(tasks), SCHEMA.with_metadata({"terms": json.dumps(header)})
        with (
            atomic_path(self.path) as draft,
            pq.ParquetWriter(draft, schema, compression="zstd", write_page_checksum=True) as writer,
        ):
            while group := [task._asdict() for task in islice(tasks, GROUP_SIZE)]:
                writer.write_table(pa.Table.from_pylist(group, schema))

    def header(self) -> Header:
        return Header(*json.loads(pq.read_schema(self.path).metadata[b"terms"]))

    def tasks(self, serials: range, scenarios: bool = True) -> Iterator[Task]:
        first = self.header().first
        start, stop = serials.start - first, serials.stop - first
        columns = [name for name in SCHEMA.names if scenarios or name != "scenario"]
        blank: dict[str, Any] = {"results": self.results, "scenario": ""}
        with pq.ParquetFile(self.path, page_checksum_verification=True) as file:
            for top in range(start - start % GROUP_SIZE, stop, GROUP_SIZE):
                rows = file.read_row_group(top // GROUP_SIZE, columns, use_threads=False)
                for row in rows[max(start - top, 0) : stop - top].to_pylist():
                    yield Task(**(blank | row))
