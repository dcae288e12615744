"""How long a whole command will take on this machine."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pickett.ensemble.progress import Estimate
from pickett.files.cache import seems_compiled
from pickett.files.problems import collected_warnings
from pickett.study.cost import forces_in, mean_case_seconds
from pickett.study.pace import slowness
from pickett.study.steered import FitStudy, SearchStudy
from pickett.study.study import Study

# Seconds of one core, on the machine that `pace.py` compares with.
START = 2.5  # until Snakemake's first step
LOADING = 1.0  # of the steps' libraries
COMPILING = 14.0
WAVE = 0.3
DRAWING = 0.0003  # for each force of each case
EMULATING = 0.1  # for each observation and wave of a small fit
TABULATING = 0.004  # for each case
ANALYSING = 0.01  # for each case
PLOTTING = 2.5  # for the base, and for each variant
REPORTING = 1.0
PAPER = 40.0  # its three battles, figures and films


class Work(NamedTuple):
    study: Study
    pending: Sequence[int]  # the number of cases that each wave has to solve

    @classmethod
    def all_of(cls, study: Study) -> "Work":
        return cls(study, [len(wave) * len(study.makers) for wave in study.waves])


def estimate(
    works: Iterable[Work], cores: int, workers: int, *, reports: bool, paper: bool
) -> Estimate:
    """From Snakemake's first step. `workers` solve side by side, and `cores` do all else."""
    before = LOADING + COMPILING * (not seems_compiled())
    cases, after = 0.0, PAPER * paper / cores
    for study, pending in works:
        with collected_warnings():  # they come when the cases are drawn
            a_case = mean_case_seconds(study)
        for wave, count in zip(study.waves, pending, strict=True):
            cases += WAVE + -(-count // workers) * a_case + drawing(study, wave, cores)
            cases += proposing(study, wave.start) if count else 0.0
        runs = len(study.numbers) * len(study.makers)
        after += WAVE + TABULATING * runs + proposing(study, len(study.numbers))
        if reports:
            after += REPORTING + ANALYSING * runs + PLOTTING * len(study.makers) / min(cores, 4)
    return Estimate(*(slowness() * seconds for seconds in (before, cases, after)))


def drawing_cores(cases: int) -> int:
    """As many as are worth starting for a wave."""
    return min(8, 1 + cases // 50)


def drawing(study: Study, wave: range, cores: int) -> float:
    a_case = DRAWING * (5 + forces_in(study.scenario)) * (1 + isinstance(study, SearchStudy))
    return a_case * len(wave) * len(study.makers) / min(cores, drawing_cores(len(wave)))


def proposing(study: Study, solved: int) -> float:
    """A search's proposals take next to no time. A fit's grow until its emulators are full."""
    if not (solved and isinstance(study, FitStudy)):
        return 0.0
    size = (1 + min(solved, 600) / 100) * (1 + len(study.own_draws) / 10)
    return EMULATING * len(study.observed) * size
