"""The batches, the shares and the config, each on its own."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binomtest

from pickett.ensemble.backlog import Backlog
from pickett.ensemble.batch import batch_range
from pickett.errors import InputError
from pickett.results.shares import outcome_shares, wilson_interval
from pickett.workflow.settings import load_settings


@settings(derandomize=True)
@given(st.sets(st.integers(0, 300), min_size=1), st.integers(1, 50), st.integers(1, 8))
def test_batches_share_the_pending_cases_evenly(pending, most, workers):
    backlog = Backlog(None, [range(301)], sorted(pending))
    batches = backlog.batches(0, most, workers)
    members = [[serial for serial in batch_range(batch) if serial in pending] for batch in batches]
    assert [serial for batch in members for serial in batch] == backlog.pending
    sizes = [len(batch) for batch in members]
    assert sizes == [backlog.size(batch) for batch in batches]
    assert max(sizes) <= min(most, min(sizes) + 1)
    assert len(batches) % workers == 0 or max(sizes) == 1


@pytest.mark.parametrize(("count", "total"), [(0, 1), (1, 1), (0, 21), (3, 21), (57, 1001)])
def test_wilson_interval_agrees_with_scipy(count, total):
    expected = binomtest(count, total).proportion_ci(method="wilson")
    assert wilson_interval(count, total) == pytest.approx(expected, abs=1e-12)


def test_no_share_is_given_when_every_case_failed():
    expected = {"count": 0, "share": None, "interval": None, "bounds": [0, 1]}
    assert outcome_shares([None, None])["attacker"] == expected


def test_config_is_read_as_meant(tmp_path):
    (tmp_path / "c.yaml").write_text("cases: 1e3\naccount: 0042\npartition: NO\nranks: 4\n")
    read = load_settings({"ranks": 2, "results": 2024}, tmp_path / "c.yaml")
    assert (read.cases, read.account, read.partition) == (1000, "0042", "NO")
    assert (read.ranks, read.results) == (2, Path("2024"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ranks: 0", "c.yaml:1: ranks must be at least 1"),
        ("cases: 2.5", "c.yaml:1: cases must be a whole number"),
        ("cases: 1\ncases: 2", "c.yaml:2: .*cases"),
        ("results: 'a{b}'", "c.yaml:1: results has a brace"),
        ("launcher: srun 'x", "c.yaml:1: launcher "),
        ("- cases", "c.yaml:1: the file must have keys"),
    ],
)
def test_bad_config_names_its_line(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_settings({}, tmp_path / "c.yaml")
