"""From a study's file to a checked Study."""

from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import brief, raise_problems
from pickett.files.yaml_reader import read_yaml
from pickett.results.measures import ResolvedMeasure, resolve_measures
from pickett.scenario.load import as_scenario, change, checked, is_study
from pickett.scenario.save import scenario_data
from pickett.scenario.victory import fault_in
from pickett.study.case_maker import CaseMaker
from pickett.study.definition import Definition, read_definition
from pickett.study.designs import INDEX_DESIGNS, Sampler, block_size, grid_size
from pickett.study.draws import Draw, find_draws
from pickett.study.load_steered import as_fit, as_search
from pickett.study.ranges import kept_legal, try_extremes
from pickett.study.schema import MAX_RUNS
from pickett.study.study import Study
from pickett.study.table import Rows, TableStudy, read_rows
from pickett.study.variants import Baseline, vary

__all__ = ["Study", "load_study"]

MAX_DRAWN = 100_000_000  # cases times draws
MAX_INDEX_DRAWS = 10_000  # the Sobol sequence has dimensions for twice as many
FEWEST_BLOCKS = 4


def load_study(path: str | Path, cases: int | None = None) -> Study:
    """Read and check a study. `cases` replaces the file's number of perturbed cases."""
    path = Path(path)
    definition = read_definition(path)
    _check_settings(definition, cases)
    if definition.setting("design") != "grid":  # before the work that each variant takes
        _check_size(
            definition, cases, (definition.setting("cases") or 0) if cases is None else cases, 0
        )
    baselines = _baselines(definition)
    data = [scenario_data(baseline.scenario) for baseline in baselines]
    makers: dict[str | None, CaseMaker] = {}
    found = find_draws(definition.perturbations, data)
    for baseline, draws, its_data in zip(baselines, found, data, strict=True):
        known = len(definition.problems)
        maker = CaseMaker(baseline.scenario, list(kept_legal(draws, baseline, its_data)))
        if maker.draws:
            of_variant = f" of {baseline.variant}" if baseline.variant else ""
            label = f"{definition.perturbations[0].cite()} (with the {{}} draws{of_variant})"
            definition.problems += try_extremes(maker, label)
        makers[baseline.variant] = maker
        if len(definition.problems) > known:
            break  # each further variant would say the same
    measures = _measures(definition, baselines)
    asked = {name: entry.value for name, entry in definition.measures.items()}
    if fault := fault_in(definition.setting("victory"), asked):
        definition.settings["victory"].complain(fault)
    raise_problems(definition.problems)
    design, draws = definition.setting("design"), makers[None].draws
    sources = [*definition.sources, definition.setting("scenario")]
    rows = (
        read_rows(definition.setting("table"), baselines[0].scenario) if design == "table" else None
    )
    count = _count(definition, cases, draws, rows)
    _check_size(definition, cases, count, len(draws))
    sampler = Sampler(design, definition.setting("seed"), count, draws)
    study = Study(
        path, sources, definition.texts, definition.setting("victory"), measures, sampler, makers
    )
    if "fit" in definition.settings:
        return as_fit(study, definition, _citation_of_cases(definition, cases))
    if "search" in definition.settings:
        return as_search(study, definition, _citation_of_cases(definition, cases))
    if rows:
        sources.append(definition.setting("table"))
        return TableStudy(**vars(study), rows=rows, changes=definition.variants)
    return study


def _measures(definition: Definition, baselines: list[Baseline]) -> dict[str, ResolvedMeasure]:
    """One by one, since each looks for files beside the study that names them."""
    scenarios = [baseline.scenario for baseline in baselines]
    resolved: dict[str, ResolvedMeasure] = {}
    for name, entry in definition.measures.items():
        folder, citations = entry.document.source.parent, {name: entry.cite()}
        try:
            resolved |= resolve_measures({name: entry.value}, scenarios, folder, citations)
        except InputError as error:
            definition.problems += str(error).splitlines()
    return resolved


def _check_settings(definition: Definition, cases: int | None) -> None:
    path, problems, settings = definition.sources[0], definition.problems, definition.settings
    design = definition.setting("design")
    if not problems:  # or else the key may be there, but faulty or misspelt
        if "scenario" not in definition.settings:
            problems.append(f"{path}:1: scenario is missing. Add the name of a scenario's file.")
        if cases is None and "cases" not in settings and design not in ("grid", "table"):
            problems.append(f"{path}:1: cases is missing. Add the number of perturbed cases.")
        if design == "table" and "table" not in settings:
            settings["design"].complain("is table, so add table: and the name of its file.")
        if design != "table" and "table" in settings and settings["table"].document.source == path:
            settings["table"].complain("is not used. Add design: table.")
    if design == "table" and definition.perturbations:
        settings["design"].complain("is table, whose columns are the inputs. Remove perturb.")
    if "fit" in settings and "search" in settings:
        settings["search"].complain("cannot share a study with fit. Search from its fitted.yaml.")
    if cases is not None and cases < 0:
        problems.append(f"{path}: cases must be at least 0, not {cases}.")
    folders: dict[str, str] = {}
    for name, entry in definition.variants.items():
        if (other := folders.setdefault(name.casefold(), name)) != name:
            entry.complain(f"would share a folder with {brief(other)} on some systems. Rename it.")


def _baselines(definition: Definition) -> list[Baseline]:
    """The base's, and those of the variants that are sound."""
    if (path := definition.setting("scenario")) is None:
        raise_problems(definition.problems)
    try:
        document = read_yaml(path)
        if is_study(document.data):
            definition.settings["scenario"].complain("names a study. To build on it, use extends.")
            raise_problems(definition.problems)
        document = as_scenario(document)
        problems, document.problems = document.problems, definition.problems
        for key, entry in definition.changes:
            change(document, key, entry.value, entry.cite(), entry.document.source.parent)
        document.problems = problems
        baselines = [Baseline(checked(document))]
        document.problems = definition.problems
        definition.inherit(baselines[0].scenario, document)
    except InputError as error:
        raise_problems([*definition.problems, *str(error).splitlines()])
    for name, variant in definition.variants.items():
        try:
            baselines.append(vary(baselines[0].scenario, name, variant))
        except InputError as error:
            definition.problems += str(error).splitlines()
    return baselines


def _count(definition: Definition, asked: int | None, draws: list[Draw], rows: Rows | None) -> int:
    """The number of perturbed cases."""
    design, written = definition.setting("design"), definition.settings.get("cases")
    count = asked if asked is not None else definition.setting("cases")
    if design == "grid" or rows:
        size, entry = rows.count if rows else grid_size(draws), definition.settings["design"]
        if size >= MAX_RUNS and not rows:
            raise InputError(
                f"{entry.cite()}: design is a grid of {len(draws)} draws, which passes the limit "
                f"of {MAX_RUNS:,} runs. Use fewer levels, draw: once, or another design."
            )
        if written and written.document is entry.document and written.value != size:
            raise InputError(f"{written.cite()}: cases is not the {design}'s {size}. Remove it.")
        count = size if asked is None else min(asked, size)
    elif design in INDEX_DESIGNS and count:
        size = block_size(design, draws)
        if not 0 < len(draws) <= MAX_INDEX_DRAWS:
            raise InputError(
                f"{definition.settings['design'].cite()}: design is {design}, which needs from 1 "
                f"to {MAX_INDEX_DRAWS:,} draws, and perturb has {len(draws)}."
            )
        if count < FEWEST_BLOCKS * size:
            raise InputError(
                f"{_citation_of_cases(definition, asked)}: cases must be at least "
                f"{FEWEST_BLOCKS * size} for Sobol indices of {size - 2} factors. "
                f"{256 * size} would be a fair number."
            )
        count -= count % size
    return count


def _check_size(definition: Definition, asked: int | None, count: int, draws: int) -> None:
    if (count + 1) * (len(definition.variants) + 1) > MAX_RUNS:
        limit = f"passes the limit of {MAX_RUNS:,} runs, which counts those of the variants"
    elif count * draws > MAX_DRAWN:
        limit = f"times the {draws:,} draws passes the limit of {MAX_DRAWN:,}"
    else:
        return
    definition.problems.append(f"{_citation_of_cases(definition, asked)}: cases {limit}. Lower it.")
    raise_problems(definition.problems)


def _citation_of_cases(definition: Definition, asked: int | None) -> str:
    written = definition.settings.get("cases")
    return written.cite() if written and asked is None else str(definition.sources[0])
