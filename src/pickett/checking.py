"""Everything that can be known of a scenario or a study without solving it."""

from collections.abc import Iterator
from pathlib import Path

from pickett.errors import InputError
from pickett.files.problems import brief, collected_warnings, warn
from pickett.files.yaml_reader import read_yaml
from pickett.scenario.load import Changes, changed, checked, is_study, read_scenario
from pickett.scenario.schema import Scenario


def check(path: str | Path, changes: Changes = ()) -> list[str]:
    """Validate a scenario or a study with all that it names, and return lines that describe it.

    Bad input raises InputError. Warnings go to the logger "pickett".
    """
    with collected_warnings():  # they come again when it is read as what it is
        document = read_yaml(Path(path))
    if not is_study(document.data):
        return check_scenario(Path(path), changes)
    if changes:
        raise InputError(f'{path}: --set changes a scenario. In a study, use the key "set".')
    return check_study(Path(path))


def check_scenario(path: Path, changes: Changes) -> list[str]:
    scenario, warnings = load_with_warnings(path, changes)
    for warning in warnings:
        warn(warning)
    return [
        f"{path} is a valid scenario.",
        *describe_scenario(scenario),
        *describe_ground(scenario),
    ]


def check_study(path: Path) -> list[str]:
    from pickett.study.describe import describe
    from pickett.study.load import build_study
    from pickett.study.sources import read_sources
    from pickett.workflow.forecast import forecast

    study = build_study(sources := read_sources(path))
    of_others = (warning for other in sources.chain().values() for warning in other.warnings)
    for warning in dict.fromkeys([*of_others, *study.warnings]):
        warn(warning)
    lines = [*describe(study), forecast(sources, study)]
    return [f"{path} is a valid study.", *lines, *describe_ground(study.scenario)]


def load_with_warnings(path: str | Path, changes: Changes = ()) -> tuple[Scenario, list[str]]:
    """As `load_scenario`, with warnings that give their file and line."""
    from pickett.terrain.inspection import inspect

    with collected_warnings() as warnings:
        document = changed(read_scenario(Path(path)), changes)
        scenario = checked(document)
        if scenario.measures or scenario.victory.model_fields_set:
            from pickett.results.measures import own_measures

            own_measures(scenario, document)
        warnings += inspect(scenario, document)
    return scenario, list(dict.fromkeys(warnings))


def describe_scenario(scenario: Scenario) -> Iterator[str]:
    """Totals by which a user can see that the files were read as meant."""
    grid, time = scenario.grid, scenario.time
    width, height = grid.extent
    yield (
        f"{brief(scenario.name)}: {grid.nx} × {grid.ny} points at {grid.spacing:g} m "
        f"({width:g} by {height:g} m), for {time.duration:g} s in steps of {time.step:g} s."
    )
    for role, side in scenario.sides:
        men = [unit.strength for unit in scenario.units if unit.side == side]
        guns = [battery.guns for battery in scenario.batteries if battery.side == side]
        yield (
            f"  {brief(side)} ({role}): units {len(men):,}, men {sum(men):,.0f}, "
            f"batteries {len(guns):,}, guns {sum(guns):,.0f}"
        )


def describe_ground(scenario: Scenario) -> Iterator[str]:
    if scenario.terrain:
        from pickett.terrain.ground import build_ground
        from pickett.terrain.heights import steepest_slope

        ground = build_ground(scenario)
        slope, place = steepest_slope(ground.elevation, scenario.grid.spacing)
        yield (
            f"  Ground: elevation {ground.elevation.min():.1f} to {ground.elevation.max():.1f} m, "
            f"steepest slope {slope:.0%}{f' at {place}' if slope else ''}, "
            f"going {ground.going.min():.2f} to {ground.going.max():.2f}"
        )
