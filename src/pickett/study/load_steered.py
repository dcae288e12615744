"""The checks of a study's `fit` or `search`."""

from dataclasses import replace
from typing import Any

import pyarrow as pa

from pickett.files.problems import brief, raise_problems, suggest, warn
from pickett.files.validate import as_percentage
from pickett.results.outcomes import OUTCOMES_SCHEMA
from pickett.results.victory import OUTCOMES
from pickett.scenario.measures import DIMENSIONS
from pickett.scenario.roles import by_side, with_role
from pickett.scenario.save import scenario_data
from pickett.scenario.schema import BORDER_SHARE
from pickett.study.case_maker import CaseMaker
from pickett.study.definition import Definition, Entry
from pickett.study.designs import Sampler
from pickett.study.distributions import changed
from pickett.study.draws import Draw, find_draws
from pickett.study.ranges import kept_legal, try_extremes
from pickett.study.schema import Design, Observation, Perturbation
from pickett.study.steered import (
    JITTER,
    FitStudy,
    Observed,
    SearchStudy,
    fewest_to_fit,
    fewest_to_search,
    fit_waves,
)
from pickett.study.study import Study
from pickett.study.targets import is_place, path_of
from pickett.study.variants import Baseline

MOST_FITTED = 30
MOST_CHOICES = 200
FIRST_WAVE_DESIGNS: tuple[Design, ...] = ("sobol", "latin_hypercube", "monte_carlo")
# The solver's time is left out: it would steer differently on every run.
RESULTS = [
    *(f.name for f in OUTCOMES_SCHEMA if f.type == pa.float64() and f.name != "solver_seconds"),
    *OUTCOMES,
]


def as_fit(study: Study, definition: Definition, citation_of_cases: str) -> FitStudy:
    """`study` is what the file would be without its fit."""
    entry, budget, inputs = definition.settings["fit"], study.sampler.cases, len(study.own_draws)
    design = _design(definition, "fit", FIRST_WAVE_DESIGNS)
    if not 0 < inputs <= MOST_FITTED:
        entry.complain(
            f"takes perturb as its prior, which must have from 1 to {MOST_FITTED} draws and has "
            f"{inputs}.{' Use draw: once or side, or fewer lines.' if inputs else ''}"
        )
    elif budget < fewest_to_fit(inputs):
        definition.problems.append(
            f"{citation_of_cases}: cases must be at least {fewest_to_fit(inputs)} for this fit. "
            f"{50 * inputs} would be a fair number."
        )
    observed: dict[str, Observed] = {}
    lines: dict[str, Entry[Observation]] = {}
    for name, line in definition.observed.items():
        variant, _, column = name.rpartition("/")
        if variant and variant not in study.variants:
            hint = suggest(variant, study.variants)
            line.complain(f'names "{brief(variant)}", which is no variant. {hint}')
        column = _column(column, study, line)
        name = f"{variant}/{column}" if variant else column
        if name in lines and lines[name].document is line.document:
            line.complain(f"is {brief(name)}, which is observed already. Keep one of them.")
        lines[name] = line
        measure = study.measures.get(column)
        unit = "men" if column.endswith(("casualties", "initial", "survivors")) else "share"
        if measure:
            unit = "share" if measure.measure.is_switch else measure.measure.kind.measured_in
        line.check_units(DIMENSIONS[unit])
        if unit == "share" and not (measure and measure.share_of and not measure.measure.is_switch):
            _doubt_share(line)
        observed[name] = Observed(variant or None, column, line.value)
    raise_problems(definition.problems)
    first = len(fit_waves(budget, inputs)[0]) - 1
    sampler = Sampler(design, study.seed, first, study.own_draws)
    return FitStudy(**_parts(study, sampler), budget=budget, observed=observed)


def as_search(study: Study, definition: Definition, citation_of_cases: str) -> SearchStudy:
    """`study` is what the file would be without its search."""
    entry, budget = definition.settings["search"], study.sampler.cases
    search = entry.value
    _design(definition, "search", ("monte_carlo",))
    if study.variants:
        entry.complain("cannot have variants. Run them in a study of its best.yaml.")
    key = "maximise" if search.maximise else "minimise"
    objective = _column(getattr(search, key), study, entry, key)
    lines = [
        Entry(choice.as_perturbation(), entry.document, ("search", "choose", index))
        for index, choice in enumerate(search.choose)
    ]
    baseline, data = Baseline(study.scenario), scenario_data(study.scenario)
    (choices,) = find_draws(lines, [data])
    _check_choices(choices, study, data)
    raise_problems(definition.problems)
    # The draws act on any plan, so they must be legal, or truncated, for every one.
    fitted = [draw for draw in study.draws if draw.posterior]
    others = [draw for draw in study.draws if not draw.posterior]
    legal = list(kept_legal([*fitted, *choices, *others], baseline, data))
    if len(choices) > MOST_CHOICES:
        entry.complain(f"has {len(choices)} choices, and the limit is {MOST_CHOICES}.", "choose")
    elif budget < (fewest := fewest_to_search(len(choices))):
        definition.problems.append(
            f"{citation_of_cases}: cases must be at least {fewest} for this search. "
            f"{100 + 50 * len(choices)} would be a fair number."
        )
    raise_problems(definition.problems)
    planner, draws = (
        CaseMaker(study.scenario, choices),
        fitted + legal[len(fitted) + len(choices) :],
    )
    definition.problems += try_extremes(planner, f"{entry.cite('choose')} (with the {{}} choices)")
    raise_problems(definition.problems)
    study = replace(study, makers={None: CaseMaker(study.scenario, draws)})
    return SearchStudy(
        **_parts(study, Sampler("monte_carlo", study.seed, 0, [])),
        budget=budget,
        objective=objective,
        maximise=key == "maximise",
        planner=planner,
        jitter=CaseMaker(study.scenario, [] if draws else _jitter(entry, baseline, data)),
    )


def _jitter(search: Entry[Any], baseline: Baseline, data: dict[str, Any]) -> list[Draw]:
    shift = baseline.scenario.grid.spacing / 2
    lines = [
        {"target": "units.*.strength", "scale": {"uniform": [1 - JITTER, 1 + JITTER]}},
        {"target": "units.*.position", "add": {"uniform": [-shift, shift]}},
    ]
    entries = [
        Entry(Perturbation.model_validate(line | {"truncate": True}), search.document, ("search",))
        for line in lines
    ]
    return list(kept_legal(find_draws(entries, [data])[0], baseline, data))


def _parts(study: Study, sampler: Sampler) -> dict[str, Any]:
    return vars(study) | {"sampler": sampler}


def _design(definition: Definition, key: str, allowed: tuple[Design, ...]) -> Design:
    """The first of those allowed is the default."""
    if (given := definition.settings.get("design")) and given.value not in allowed:
        given.complain(f"is {given.value}, and a {key} takes {' or '.join(allowed)}.")
    return given.value if given else allowed[0]


def _doubt_share(line: Entry[Observation]) -> None:
    for key, given in line.value:
        if (amount := max(given) if isinstance(given, tuple) else given or 0) > 1:
            cure = as_percentage(amount) or " Lower it."
            doubt = f"has {amount:g}, but a share is at most 1.{cure}"
            warn(line.document.message((*line.location, key), doubt))
            return


def _column(word: str, study: Study, entry: Entry[Any], *keys: str) -> str:
    """The measure or the result that a word names."""
    sides, known = study.scenario.sides, [*study.measures, *RESULTS]
    if (column := word if word in known else with_role(word, RESULTS, sides)) not in known:
        complaint = (
            f'names "{brief(column)}", which is no measure and no number among the outcomes.'
        )
        entry.complain(f"{complaint} {suggest(column, [*known, *by_side(RESULTS, sides)])}", *keys)
    return column


def _check_choices(choices: list[Draw], study: Study, data: dict[str, Any]) -> None:
    overwritten = {
        s.location for draw in study.draws if draw.operation == "set" for s in draw.parameters
    }
    for choice in choices:
        for location, _, value in choice.parameters:
            path = brief(path_of(data, location))
            if location in overwritten:
                choice.line.complain(f"chooses {path}, which perturb then sets. Use add or scale.")
            elif is_place(location):
                end = study.scenario.grid.extent[int(location[-1])]
                low, high = BORDER_SHARE * end, end - BORDER_SHARE * end
                reached = [changed(value, choice.operation, x) for x in choice.distribution.support]
                if not low <= min(reached) <= max(reached) <= high:
                    choice.line.complain(
                        f"could leave the map: {path} must be from {low:g} to {high:g}. Narrow it.",
                        choice.operation,
                    )
