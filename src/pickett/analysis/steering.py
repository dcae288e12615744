"""What the runner asks of a fit or a search: the next wave's cases and, at the end, the answer."""

from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from pickett.analysis.conclusions import fit_lines, search_lines
from pickett.ensemble.steering import Keep, Outcomes, afresh
from pickett.files.atomic import write_text
from pickett.files.problems import brief
from pickett.results.design import Design
from pickett.results.forms import Forms
from pickett.results.steered import BEST, FIT, FITTED, POSTERIOR, SEARCH, read_fit, read_search
from pickett.results.tables import write_json, write_table
from pickett.scenario.save import scenario_text
from pickett.study.steered import FitStudy, SearchStudy
from pickett.study.study import Study


def propose(study: Study, wave: int, outcomes: Outcomes, keep: Keep = afresh) -> np.ndarray:
    """A row for each case of `wave`, which follows from the seed and the earlier results alone."""
    # The limit comes after the imports, since it holds only for libraries that are loaded.
    if isinstance(study, FitStudy):
        from pickett.analysis.fit.waves import propose as propose_inputs

        with threadpool_limits(1):
            return propose_inputs(study, wave, outcomes, keep)
    assert isinstance(study, SearchStudy)
    from pickett.analysis.search.generations import propose as propose_plans

    with threadpool_limits(1):
        return propose_plans(study, wave, outcomes)


def conclude(study: Study, outcomes: Outcomes, keep: Keep, staged: Path, results: Path) -> None:
    """Write the study's `conclusions` into `staged`, from where they will move to `results`."""
    if isinstance(study, FitStudy):
        from pickett.analysis.fit.findings import findings as fit_findings

        with threadpool_limits(1):
            fit = fit_findings(study, outcomes, keep)
        write_table(staged / POSTERIOR, fit.posterior)
        fitted = study.fitted({name: it["fitted"] for name, it in fit.summary["inputs"].items()})
        write_text(staged / FITTED, scenario_text(fitted, results))
        write_json(staged / FIT, fit.summary)
    elif isinstance(study, SearchStudy):
        from pickett.analysis.search.findings import findings as search_findings

        with threadpool_limits(1):
            search = search_findings(study, outcomes)
        write_text(staged / BEST, scenario_text(study.case(search["best_case"]), results))
        write_json(staged / SEARCH, search)


def conclusion_text(results: Path) -> str:
    """The closing words for the terminal. Empty for a study that is neither fit nor search."""
    forms = Forms(Design.read(results))
    if (results / FIT).exists():
        lines = fit_lines(read_fit(results), forms, results)
    elif (results / SEARCH).exists():
        lines = search_lines(read_search(results), forms, results)
    else:
        return ""
    return "\n".join(brief(line, 1000) for line in lines)
