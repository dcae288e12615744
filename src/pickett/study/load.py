"""From a study's file to a checked Study."""

from copy import deepcopy
from dataclasses import replace
from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import Document, brief, collected_warnings, raise_problems, warn
from pickett.results.measures import ResolvedMeasure, resolve_measures
from pickett.scenario.load import change, checked
from pickett.scenario.roles import misnamed
from pickett.scenario.save import scenario_data, without_advice
from pickett.scenario.schema import Scenario
from pickett.scenario.victory import fault_in
from pickett.study.case_maker import CaseMaker
from pickett.study.definition import Definition, Entry
from pickett.study.designs import INDEX_DESIGNS, Sampler, block_size, grid_size
from pickett.study.doubts import overwritten_sets
from pickett.study.draws import Draw, find_draws
from pickett.study.inheritance import Heir, Inheritance, inheritance_from
from pickett.study.load_steered import as_fit, as_search
from pickett.study.ranges import kept_legal, try_extremes
from pickett.study.schema import MAX_RUNS
from pickett.study.sources import Sources, read_sources
from pickett.study.study import Study
from pickett.study.table import Rows, TableStudy, read_rows
from pickett.study.targets import Data
from pickett.study.variants import Baseline, vary

__all__ = ["Study", "build_study", "load_study"]

MAX_DRAWN = 100_000_000  # cases times draws
MAX_INDEX_DRAWS = 10_000  # the Sobol sequence has dimensions for twice as many
FEWEST_BLOCKS = 4


def load_study(path: str | Path, cases: int | None = None, root: Path | None = None) -> Study:
    """Read and check a study. `cases` replaces the file's number of perturbed cases."""
    return build_study(read_sources(Path(path), cases), root)


def build_study(sources: Sources, root: Path | None = None) -> Study:
    """Reads no file of the user's. `root` holds the results of the studies that it needs.

    Without it, stand-ins for their answers give a study of the same size, which can be checked.
    """
    sources.chain()
    with collected_warnings() as noted:
        noted += sources.warnings
        study = _built(sources, root)[0]
    return replace(study, noted=tuple(noted))


def _bequest(sources: Sources, root: Path | None) -> Inheritance:
    with collected_warnings():  # they are that study's own
        return inheritance_from(*_built(sources, root), root)


def _built(sources: Sources, root: Path | None) -> tuple[Study, Definition, Inheritance | None]:
    definition, cases = deepcopy(sources.definition), sources.cases
    _check_settings(definition, cases)
    if definition.setting("design") != "grid":  # before the work that each variant takes
        count = (definition.setting("cases") or 0) if cases is None else cases
        _check_size(definition, cases, count, 0)
    if not (sources.parent or sources.scenario):
        raise_problems(definition.problems)
    inherited = _bequest(sources.parent, root) if sources.parent else None
    if inherited and sources.scenario:
        inherited = inherited.for_another_battle()
    heir = Heir(inherited, definition) if inherited else None
    plans = {name: _bequest(other, root).plan() for name, other in sources.plans.items()}
    for name in (name for name, plan in plans.items() if not plan):
        definition.variants[name].complain("names no search that chose orders.", "orders_from")
    baselines = _baselines(_base(sources, definition, heir), definition, plans)
    makers = _makers(definition, baselines, heir)
    measures = _measures(definition, baselines, sources)
    raise_problems(definition.problems)

    design, draws = definition.setting("design"), makers[None].draws
    own, table = [draw for draw in draws if not draw.depth], definition.setting("table")
    rows = read_rows(sources.table, table, baselines[0].scenario) if sources.table else None
    if design in INDEX_DESIGNS and own != draws:
        raise InputError(
            f"{definition.settings['design'].cite()}: design is {design}, whose cases must differ "
            "only by its own draws. Name fitted.yaml or best.yaml as the scenario instead."
        )
    count = _count(definition, cases, own, rows)
    _check_size(definition, cases, count, len(draws))
    chain, files = sources.chain().values(), [definition.setting("scenario"), table]
    study = Study(
        sources.path,
        [*definition.sources, *filter(None, files)],
        [text for each in chain for text in each.definition.texts],
        definition.setting("victory"),
        measures,
        Sampler(design, definition.setting("seed"), count, own),
        makers,
        variant_levers={it.variant: it.levers for it in baselines if it.variant},
    )
    for warning in heir.warnings if heir else ():
        warn(warning)
    if "fit" in definition.settings:
        study = as_fit(study, definition, _citation_of_cases(definition, cases))
    elif "search" in definition.settings:
        study = as_search(study, definition, _citation_of_cases(definition, cases))
    elif rows:
        changes = {name: (it, plans.get(name, [])) for name, it in definition.variants.items()}
        study = TableStudy(**vars(study), rows=rows, changes=changes)
    return study, definition, inherited


def _makers(
    definition: Definition, baselines: list[Baseline], heir: Heir | None
) -> dict[str | None, CaseMaker]:
    data = [scenario_data(baseline.scenario) for baseline in baselines]
    found, makers = find_draws(definition.perturbations, data), {}
    found = heir.draws(found, baselines, data) if heir else found
    for baseline, draws, its_data in zip(baselines, found, data, strict=True):
        known = len(definition.problems)
        maker = CaseMaker(baseline.scenario, list(kept_legal(draws, baseline, its_data)))
        if maker.draws:
            of_variant = f" of {baseline.variant}" if baseline.variant else ""
            line = (definition.perturbations or [maker.draws[0].line])[0]
            label = f"{line.cite()} (with the {{}} draws{of_variant})"
            definition.problems += try_extremes(maker, label)
        makers[baseline.variant] = maker
        if len(definition.problems) > known:
            break  # each further variant would say the same
    return makers


def _measures(
    definition: Definition, baselines: list[Baseline], sources: Sources
) -> dict[str, ResolvedMeasure]:
    """One by one, since each looks for files beside the study that names them."""
    scenarios, resolved = [baseline.scenario for baseline in baselines], sources.measures
    for name, entry in definition.measures.items():
        folder, citations = entry.document.source.parent, {name: entry.cite()}
        try:
            if name not in resolved:
                with collected_warnings() as warnings:
                    resolved |= resolve_measures({name: entry.value}, scenarios, folder, citations)
                sources.warnings += warnings
                for warning in warnings:
                    warn(warning)
        except InputError as error:
            definition.problems += str(error).splitlines()
    asked = {name: entry.value for name, entry in definition.measures.items()}
    if fault := fault_in(definition.setting("victory"), asked):
        definition.settings["victory"].complain(fault)
    return dict(resolved)


def _check_settings(definition: Definition, cases: int | None) -> None:
    path, problems, settings = definition.sources[0], definition.problems, definition.settings
    design = definition.setting("design")
    if not problems:  # or else the key may be there, but faulty or misspelt
        if not settings.keys() & {"scenario", "builds_on"}:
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
        settings["search"].complain("cannot share a study with fit. Let another build on this one.")
    if cases is not None and cases < 0:
        problems.append(f"{path}: cases must be at least 0, not {cases}.")
    folders: dict[str, str] = {}
    for name, entry in definition.variants.items():
        if (other := folders.setdefault(name.casefold(), name)) != name:
            entry.complain(f"would share a folder with {brief(other)} on some systems. Rename it.")


def _base(sources: Sources, definition: Definition, heir: Heir | None) -> Scenario:
    """Case 0. The definition gains the measures and the victory that come with it."""
    if sources.scenario:
        document = deepcopy(sources.scenario)
        citation = definition.settings["builds_on"].cite() if heir else ""
        for path, value in heir.inheritance.fitted_values() if heir else ():
            change(document, path, value, citation, Path())
    else:
        assert heir
        given, citation = heir.inheritance.scenario, definition.settings["builds_on"].cite()
        data = without_advice(scenario_data(given), given)
        document = Document(data, sources.path, {(): citation})
    problems, document.problems = document.problems, definition.problems
    for key, entry in definition.changes:
        change(document, key, entry.value, entry.cite(), entry.document.source.parent)
    document.problems = problems
    try:
        scenario = checked(document)
    except InputError as error:
        raise_problems([*definition.problems, *str(error).splitlines()])
    definition.problems += misnamed(definition.attackers_named, scenario.sides)
    # File by file, since one may well replace what another sets.
    for file in {id(entry.document): entry.document for _, entry in definition.changes}.values():
        for warning in overwritten_sets(document.data, file, ("set",)):
            warn(warning)
    if heir:
        heir.note_changes(scenario)
        definition.inherit(heir.inheritance.measures, heir.inheritance.victory)
    asked = {key: Entry(it, document, ("measures", key)) for key, it in scenario.measures.items()}
    victory = Entry(scenario.victory, document, ("victory",))
    definition.inherit(asked, victory if scenario.victory.model_fields_set else None)
    return scenario


def _baselines(
    base: Scenario, definition: Definition, plans: dict[str, list[Data]]
) -> list[Baseline]:
    """The base's, and those of the variants that are sound."""
    baselines = [Baseline(base)]
    for name, variant in definition.variants.items():
        try:
            baselines.append(vary(base, name, variant, plans.get(name, [])))
            data = scenario_data(baselines[-1].scenario) if len(variant.value.set) > 1 else {}
            for warning in overwritten_sets(data, variant.document, (*variant.location, "set")):
                warn(warning)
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
