"""`pickett report` on sound and damaged results."""

import subprocess
import sys

import pytest

from pickett.errors import InputError
from pickett.report.page import write_report
from pickett.report.replay import packing_order
from pickett.results.reader import open_results


def report(folder):
    command = [sys.executable, "-m", "pickett", "report", folder]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_same_results_give_the_same_page(solved, copy):
    copy.report.unlink()
    assert report(copy.results).returncode == 0
    assert copy.report.read_bytes() == solved.report.read_bytes()


def test_a_folder_without_results_is_bad_input(tmp_path):
    ended = report(tmp_path)
    assert ended.returncode == 2
    assert str(tmp_path) in ended.stderr and "Traceback" not in ended.stderr


@pytest.mark.parametrize(
    "pattern",
    [
        "summary.json",
        "variants/damp-powder/outcomes.parquet",
        "units.parquet",
        "ground.npz",
        "cases/0000.yaml",
        "histories.parquet/0000000-*",
    ],
)
def test_a_damaged_file_is_named_and_the_old_page_kept(copy, pattern):
    [path] = copy.results.glob(pattern)
    path.write_bytes(path.read_bytes()[:20])
    before = copy.report.read_bytes()
    with pytest.raises(InputError, match="damaged") as raised:
        write_report(open_results(copy.results))
    assert str(path) in str(raised.value)
    assert copy.report.read_bytes() == before


def test_each_outcome_of_each_variant_is_packed_before_any_is_repeated(solved):
    variants = [base := open_results(solved.results), *base.variants.values()]
    kinds = [
        (index, variants[index].finished["outcome"][case])
        for index, case in packing_order(variants)
    ]
    assert len(kinds) == 82 and len(set(kinds)) > 2
    assert set(kinds[: len(set(kinds))]) == set(kinds)
