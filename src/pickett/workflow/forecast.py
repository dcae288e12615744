"""What `pickett check` says of the time that Snakemake will take over a study."""

import os
from contextlib import suppress

from pickett.ensemble.backlog import find_backlog
from pickett.ensemble.snapshot import Snapshot
from pickett.errors import PickettError
from pickett.files.cache import seems_compiled
from pickett.files.problems import brief, collected_warnings
from pickett.files.wording import counted
from pickett.study.describe import duration
from pickett.study.load import build_study
from pickett.study.pace import slowness
from pickett.study.sources import Sources
from pickett.study.study import Study
from pickett.workflow.estimate import START, Work, estimate
from pickett.workflow.settings import Settings, is_paper_study, load_settings


def forecast(sources: Sources, study: Study) -> str:
    """With all of its own cases, and whatever the studies that it needs still lack."""
    settings = Settings()
    with suppress(PickettError):  # that is for the workflow to report
        settings = load_settings({})
    cores, first = len(os.sched_getaffinity(0)), dict[str, Work]()
    with collected_warnings():  # they have been given
        for other in sources.needs:
            find_work(other, settings, first)
    workers = max(1, cores // (settings.ranks * settings.threads))
    works = [*first.values(), Work.all_of(study)]
    whole = estimate(works, cores, workers, reports=True, paper=is_paper_study(sources.path))
    extras = ["compiling the solver"] * (not seems_compiled())
    extras += [f"first running {', '.join(map(brief, first))}"] * bool(first)
    including = f", including {' and '.join(extras)}" if extras else ""
    return (
        f"From the command to its report: about {duration(START * slowness() + sum(whole))} on"
        f" this machine's {counted(cores, 'core')}{including}."
    )


def find_work(sources: Sources, settings: Settings, found: dict[str, Work]) -> None:
    """Add that of a study and of those that it needs, unless all their cases are solved."""
    for other in sources.needs:
        find_work(other, settings, found)
    name, study = sources.path.stem, build_study(sources)
    is_waiting = any(other.path.stem in found for other in sources.needs)
    try:
        results = settings.results / name
        snapshot = Snapshot.take(sources, results, study=study, packed=not settings.case_files)
        if (backlog := find_backlog(snapshot, is_waiting)).pending:
            found[name] = Work(study, backlog.pending_by_wave())
    except (PickettError, OSError):
        found[name] = Work.all_of(study)
