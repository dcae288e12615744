"""`pickett plot`, `film` and `plot-study`, and the workflow's commands for the paper's figures."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pickett.errors import InputError

commands = typer.Typer()

Case = Annotated[
    int | None, typer.Option(metavar="NUMBER", help="Draw this case of a study's folder.")
]


def output_path(out: Path | None, default: Path, *suffixes: str) -> Path:
    out = out or default
    if out.suffix.lower() not in suffixes or out.is_dir():
        raise InputError(f"--out {out}: give a file whose name ends in {' or '.join(suffixes)}.")
    return out


def picture_of(folder: Path, case: int | None, form: str) -> Path:
    from pickett.results import derived, run

    if case is None:
        return folder / f"{run.PICTURE}.{form}"
    return derived.figure_file(folder, derived.case_figure(case), form)


def folder_of(source: Path) -> Path:
    """A run's results stand for the folder that they are in."""
    from pickett.results.run import FIELDS, HISTORY

    if not source.exists():
        raise InputError(f"{source}: there is no such file or folder.")
    return source.parent if source.name in (FIELDS, HISTORY) else source


@commands.command()
def plot(
    source: Annotated[
        Path, typer.Argument(help="A scenario file, a run's folder, or a study's with --case.")
    ],
    at: Annotated[
        list[float] | None,
        typer.Option(metavar="MINUTES", help="A time to draw; repeat it for more panels."),
    ] = None,
    case: Case = None,
    out: Annotated[Path | None, typer.Option(help="A .png, .pdf or .svg file.")] = None,
    seen_by: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Shade the ground that this unit or battery cannot see."),
    ] = None,
) -> None:
    """Draw a saved battle, or a scenario's ground, units and routes without solving it."""
    source = folder_of(source)
    is_battle = source.is_dir()
    default = picture_of(source, case, "png") if is_battle else Path(f"{source.stem}.png")
    out = output_path(out, default, ".png", ".pdf", ".svg")
    if not is_battle and (at or case is not None):
        raise InputError(f"{source}: --at and --case need results. Give their folder instead.")

    from pickett.files.wording import moment
    from pickett.plots.maps import MOST_PANELS, scenario_figure, snapshots_figure, usual_minutes
    from pickett.plots.style import save_figure
    from pickett.scenario.load import load_scenario

    if at and len(at) > MOST_PANELS:
        raise InputError(f"--at: give at most {MOST_PANELS} times, or use `pickett film`.")
    if is_battle:
        from pickett.plots.saved import open_battle

        with open_battle(source, case) as battle:
            minutes = at or usual_minutes(battle)
            times = [battle.time_near(minute) for minute in minutes]
            for minute, time in zip(at or [], times, strict=False):
                if abs(time - 60 * minute) > 0.5:
                    news = f"Nothing was saved at {minute:g} min: drawing {moment(time)}."
                    print(news, file=sys.stderr)
            figure = snapshots_figure(battle, list(dict.fromkeys(times)), seen_by)
    else:
        figure = scenario_figure(load_scenario(source), seen_by)
    save_figure(figure, out)
    print(f"Wrote {out}")


@commands.command()
def film(
    folder: Annotated[Path, typer.Argument(help="A run's folder, or a study's with --case.")],
    case: Case = None,
    out: Annotated[Path | None, typer.Option(help="An .mp4 file.")] = None,
) -> None:
    """Film a saved battle, with a clock and each side's strength."""
    folder = folder_of(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: a film needs results. Give the folder `pickett run` wrote.")
    out = output_path(out, picture_of(folder, case, "mp4"), ".mp4")

    from pickett.plots.film import write_film
    from pickett.plots.saved import open_battle

    with open_battle(folder, case) as battle:
        write_film(battle, out)
    print(f"Wrote {out}")


@commands.command()
def plot_study(
    folder: Annotated[Path, typer.Argument(help="A study's results, such as results/paper.")],
    cores: Annotated[int, typer.Option(hidden=True)] = 1,
) -> None:
    """Draw a study's statistical plots from its stored results."""
    from pickett.plots.study import write_study_figures
    from pickett.results.reader import open_results

    print(f"Wrote the plots in {write_study_figures(open_results(folder), cores)}")


@commands.command(hidden=True)
def paper_figure(number: int, sources: list[Path], out: Annotated[Path, typer.Option()]) -> None:
    """Draw one of the paper's figures from its scenario, battles or study."""
    from pickett.paper.figures import FIGURES
    from pickett.plots.style import save_figure
    from pickett.results.derived import FORMATS

    save_figure(FIGURES[number](*sources), *(out / f"figure{number}.{form}" for form in FORMATS))


@commands.command(hidden=True)
def paper_tables(scenario: Path, out: Annotated[Path, typer.Option()]) -> None:
    """Write the paper's three tables from a scenario."""
    from pickett.paper.tables import write_tables
    from pickett.scenario.load import load_scenario

    write_tables(load_scenario(scenario), out)
