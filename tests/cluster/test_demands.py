"""Requests under limits that the tests' clusters do not set."""

import math

import pytest
from study_project import Project

from pickett.errors import InputError
from pickett.study.load import load_study
from pickett.workflow.jobs import Demands
from pickett.workflow.settings import Settings
from pickett.workflow.slurm import Limit, Limits
from snakemake_executor_plugin_pickett_slurm.amounts import amount


@pytest.fixture
def demands(tmp_path):
    study = load_study(Project.create(tmp_path).folder / "small.yaml")
    return Demands(study, Settings(ranks=4, threads=2))


@pytest.mark.parametrize(
    ("text", "resource", "expected"),
    [
        ("1-12:30:00", "", 2190),
        ("00:04:00", "", 4),
        ("9:00", "", 9),
        ("UNLIMITED", "", math.inf),
        ("4000", "", 4000),
        ("cpu=8,mem=1.5G,node=1", "mem", 1536),
        ("cpu=8,gres/gpumem=4G", "mem", math.inf),
    ],
)
def test_slurms_amounts(text, resource, expected):
    assert amount(text, resource) == expected


@pytest.mark.parametrize(
    ("limits", "megabytes"),
    [
        (Limits(megabytes_a_cpu=Limit(700)), 700),
        (Limits(megabytes_a_job=Limit(4000)), 500),
        (Limits(megabytes_a_node=Limit(2400), nodes=2), 600),
        (Limits(megabytes_a_node=Limit(2400), nodes=9), 1200),
    ],
)
def test_the_last_attempt_asks_for_all_the_memory_that_it_may(demands, limits, megabytes):
    demands.check_memory(limits)
    assert demands.megabytes_a_cpu(4, limits) == megabytes


def test_a_limit_for_each_cpu_is_met_with_more_threads(demands):
    with pytest.raises(InputError, match=r"allows 200 MB.*more `threads`"):
        demands.check_memory(Limits(megabytes_a_cpu=Limit(100, "MaxMemPerCPU of partition a")))


def test_a_time_limit_below_the_allowance_for_starting_still_takes_batches(demands):
    limits = Limits(minutes=Limit(1))
    demands.check_time(limits)
    assert demands.minutes(demands.most_cases(limits), 4, limits) == 1
    assert 1 < demands.most_cases(limits) < 60 / demands.case_seconds
