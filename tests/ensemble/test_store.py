"""The files that hold results."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from pickett.results.containers import CaseFile, Pack, Packed, Solved
from pickett.results.history import BATTERY_SCHEMA, HISTORY_SCHEMA
from pickett.results.store import Store

BATTERIES = pa.Table.from_pylist([{"guns": 6.0}, {"guns": 5.5}], BATTERY_SCHEMA)


def made_up(value):
    row = {field.name: "x" if field.type == pa.string() else value for field in HISTORY_SCHEMA}
    record = {"status": "ok", "reason": "\tcrc32:12345678", "value": value}
    return Solved(record, pa.Table.from_pylist([row], HISTORY_SCHEMA), BATTERIES)


def save(store, kind, solved):
    if kind == "file":
        CaseFile.write(store.spare, 7, "key", solved)
    elif kind == "pack":
        Pack.write(store.spare, [Packed(7, "key", "{}")], [solved])
    else:
        store.new_journal("batch").append("key", solved)
    return next(store.spare.iterdir())


@pytest.mark.parametrize("kind", ["file", "pack", "journal"])
def test_any_flipped_bit_or_cut_in_a_result_is_noticed(tmp_path, kind):
    path = save(Store(tmp_path), kind, made_up(0.1))
    assert Store(tmp_path).load("key") == made_up(0.1)
    assert not Store(tmp_path).has("other")
    content = path.read_bytes()
    for at in [*range(0, len(content), 7), *range(len(content) - 100, len(content))]:
        flipped = content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :]
        for damaged in (flipped, content[:at]):
            path.write_bytes(damaged)
            assert not Store(tmp_path).has("key")


def test_a_torn_journal_loses_only_its_last_case(tmp_path):
    journal = Store(tmp_path).new_journal("batch")
    for key in "abc":
        journal.append(key, made_up(1.0))
    journal.path.write_bytes(journal.path.read_bytes()[:-3])
    assert list(Store(tmp_path).holders) == ["a", "b"]


@pytest.mark.parametrize("kind", ["file", "pack", "journal"])
@pytest.mark.parametrize("packed", [False, True])
def test_a_result_serves_any_case_that_has_its_key(tmp_path, kind, packed):
    save(Store(tmp_path), kind, made_up(0.1))
    Store(tmp_path).arrange([Packed(number, "key", "{}") for number in range(3)], packed)
    store = Store(tmp_path)
    assert pq.read_table(store.in_use)["case"].to_pylist() == [0, 1, 2]
    assert (store.history(2), store.batteries(2)) == made_up(0.1)[1:]
    assert not list(store.spare.iterdir())


@pytest.mark.parametrize("packed", [False, True])
def test_a_result_that_finished_takes_the_place_of_a_failure(tmp_path, packed):
    cases = [Packed(0, "good", "{}"), Packed(1, "bad", "{}")]
    journal = Store(tmp_path).new_journal("batch")
    journal.append("good", made_up(2.0))
    journal.append("bad", Solved({"status": "failed"}))
    Store(tmp_path).arrange(cases, packed)
    assert not Store(tmp_path).serves("bad", retry_failed=True)
    Store(tmp_path).new_journal("retry").append("bad", made_up(3.0))
    Store(tmp_path).arrange(cases, packed)
    assert [Store(tmp_path).history(case) for case in (0, 1)] == [
        made_up(value).history for value in (2.0, 3.0)
    ]
