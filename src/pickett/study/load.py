"""From a study's file to a checked Study."""

from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import brief, raise_problems
from pickett.files.yaml_reader import read_yaml
from pickett.scenario.load import as_scenario, change, checked, is_study
from pickett.scenario.save import scenario_data
from pickett.study.designs import INDEX_DESIGNS, Sampler, block_size, grid_size
from pickett.study.draws import Draw, find_draws
from pickett.study.outline import Outline, read_outline
from pickett.study.ranges import kept_legal
from pickett.study.recipe import Recipe
from pickett.study.schema import MAX_RUNS
from pickett.study.study import Study
from pickett.study.variants import Baseline, vary

__all__ = ["Study", "load_study"]

MAX_DRAWN = 100_000_000  # cases times draws
MAX_INDEX_DRAWS = 10_000  # the Sobol sequence has dimensions for twice as many
FEWEST_BLOCKS = 4
FAR_QUANTILE = 1e-6


def load_study(path: str | Path, cases: int | None = None) -> Study:
    """Read and check a study. `cases` replaces the file's number of perturbed cases."""
    path = Path(path)
    outline = read_outline(path)
    _check_settings(outline, cases)
    if outline.setting("design") != "grid":  # before the work that each variant takes
        _check_size(outline, cases, (outline.setting("cases") or 0) if cases is None else cases, 0)
    baselines = _baselines(outline)
    data = [scenario_data(baseline.scenario) for baseline in baselines]
    recipes: dict[str | None, Recipe] = {}
    found = find_draws(outline.perturbations, data)
    for baseline, draws, its_data in zip(baselines, found, data, strict=True):
        known = len(outline.problems)
        recipe = Recipe(baseline.scenario, list(kept_legal(draws, baseline, its_data)))
        _try_extremes(recipe, baseline.variant, outline)
        recipes[baseline.variant] = recipe
        if len(outline.problems) > known:
            break  # each further variant would say the same
    raise_problems(outline.problems)
    inputs = recipes[None].draws
    count = _count(outline, cases, inputs)
    _check_size(outline, cases, count, len(inputs))
    sampler = Sampler(outline.setting("design"), outline.setting("seed"), count, inputs)
    sources = [*outline.sources, outline.setting("scenario")]
    return Study(path, sources, outline.setting("victory"), sampler, recipes)


def _check_settings(outline: Outline, cases: int | None) -> None:
    path, problems = outline.sources[0], outline.problems
    if not problems:  # or else the key may be there, but faulty or misspelt
        if "scenario" not in outline.settings:
            problems.append(f"{path}:1: scenario is missing. Add the name of a scenario's file.")
        if (
            cases is None
            and "cases" not in outline.settings
            and outline.setting("design") != "grid"
        ):
            problems.append(f"{path}:1: cases is missing. Add the number of perturbed cases.")
    if cases is not None and cases < 0:
        problems.append(f"{path}: cases must be at least 0, not {cases}.")
    victory = outline.setting("victory")
    if victory.attacker_at_most >= victory.conclusive_at_least:
        outline.settings["victory"].complain(
            f"needs attacker_at_most ({victory.attacker_at_most:g}) to be less than "
            f"conclusive_at_least ({victory.conclusive_at_least:g})."
        )
    folders: dict[str, str] = {}
    for name, entry in outline.variants.items():
        if (other := folders.setdefault(name.casefold(), name)) != name:
            entry.complain(f"would share a folder with {brief(other)} on some systems. Rename it.")


def _baselines(outline: Outline) -> list[Baseline]:
    """The base's, and those of the variants that are sound."""
    if (path := outline.setting("scenario")) is None:
        raise_problems(outline.problems)
    try:
        document = read_yaml(path)
        if is_study(document.data):
            outline.settings["scenario"].complain("names a study. To build on it, use extends.")
            raise_problems(outline.problems)
        document = as_scenario(document)
        problems, document.problems = document.problems, outline.problems
        for key, entry in outline.changes:
            change(document, key, entry.value, entry.place(), entry.document.source.parent)
        document.problems = problems
        baselines = [Baseline(checked(document))]
    except InputError as error:
        raise_problems([*outline.problems, *str(error).splitlines()])
    for name, variant in outline.variants.items():
        try:
            baselines.append(vary(baselines[0].scenario, name, variant))
        except InputError as error:
            outline.problems += str(error).splitlines()
    return baselines


def _try_extremes(recipe: Recipe, variant: str | None, outline: Outline) -> None:
    """Catch what only a whole scenario shows, such as a map drawn too small for its units."""
    if not recipe.draws:
        return
    of_variant = f" of {variant}" if variant else ""
    for end, quantile in (("lowest", FAR_QUANTILE), ("highest", 1 - FAR_QUANTILE)):
        quantiles = [draw.distribution.quantile_at_end(quantile) for draw in recipe.draws]
        label = f"{outline.perturbations[0].place()} (with the {end} draws{of_variant})"
        try:
            recipe.case(quantiles, label)
        except InputError as error:
            outline.problems += str(error).splitlines()
            return


def _count(outline: Outline, asked: int | None, draws: list[Draw]) -> int:
    """The number of perturbed cases."""
    design, written = outline.setting("design"), outline.settings.get("cases")
    count = asked if asked is not None else outline.setting("cases")
    if design == "grid":
        size, entry = grid_size(draws), outline.settings["design"]
        if size >= MAX_RUNS:
            raise InputError(
                f"{entry.place()}: design is a grid of {len(draws)} draws, which passes the limit "
                f"of {MAX_RUNS:,} runs. Use fewer levels, draw: once, or another design."
            )
        if written and written.document is entry.document and written.value != size:
            raise InputError(f"{written.place()}: cases is not the grid's {size}. Remove it.")
        count = size if asked is None else min(asked, size)
    elif design in INDEX_DESIGNS and count:
        size = block_size(design, draws)
        if not 0 < len(draws) <= MAX_INDEX_DRAWS:
            raise InputError(
                f"{outline.settings['design'].place()}: design is {design}, which needs from 1 "
                f"to {MAX_INDEX_DRAWS:,} draws, and perturb has {len(draws)}."
            )
        if count < FEWEST_BLOCKS * size:
            raise InputError(
                f"{_place_of_cases(outline, asked)}: cases must be at least "
                f"{FEWEST_BLOCKS * size} for Sobol indices of {size - 2} factors. "
                f"{256 * size} would be a fair number."
            )
        count -= count % size
    return count


def _check_size(outline: Outline, asked: int | None, count: int, draws: int) -> None:
    if (count + 1) * (len(outline.variants) + 1) > MAX_RUNS:
        limit = f"passes the limit of {MAX_RUNS:,} runs, which counts those of the variants"
    elif count * draws > MAX_DRAWN:
        limit = f"times the {draws:,} draws passes the limit of {MAX_DRAWN:,}"
    else:
        return
    outline.problems.append(f"{_place_of_cases(outline, asked)}: cases {limit}. Lower it.")
    raise_problems(outline.problems)


def _place_of_cases(outline: Outline, asked: int | None) -> str:
    written = outline.settings.get("cases")
    return written.place() if written and asked is None else str(outline.sources[0])
