"""`pickett plot`, `film` and `plot-study`, and the workflow's commands for the paper's figures."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pickett.errors import InputError

commands = typer.Typer()

MOST_PANELS = 12


def check_suffix(out: Path, *suffixes: str) -> None:
    if out.suffix.lower() not in suffixes or out.is_dir():
        raise InputError(f"--out {out}: give a file whose name ends in {' or '.join(suffixes)}.")


@commands.command()
def plot(
    source: Annotated[
        Path, typer.Argument(help="A folder that `pickett run` wrote, or a scenario file.")
    ],
    at: Annotated[
        list[float] | None,
        typer.Option(metavar="MINUTES", help="A time to draw; repeat it for more panels."),
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A .png, .pdf or .svg file.")] = None,
) -> None:
    """Draw a saved battle, or a scenario's ground, units and routes without solving it."""
    is_battle = source.is_dir()
    out = out or (source / "battle.png" if is_battle else Path(f"{source.stem}.png"))
    check_suffix(out, ".png", ".pdf", ".svg")
    if at and not is_battle and source.exists():
        raise InputError(
            f"{source}: --at needs a solved battle. Give the folder that `pickett run` wrote."
        )
    if at and len(at) > MOST_PANELS:
        raise InputError(f"--at: give at most {MOST_PANELS} times, or use `pickett film`.")

    from pickett.plots.maps import clock, scenario_figure, snapshots_figure
    from pickett.plots.saved import open_battle
    from pickett.plots.style import save_figure
    from pickett.scenario.load import load_scenario

    if is_battle:
        with open_battle(source, tell) as battle:
            minutes = at or [battle.times[-1] / 60 * third / 3 for third in range(4)]
            times = [battle.time_near(minute) for minute in minutes]
            for minute, time in zip(at or [], times, strict=False):
                if abs(time - 60 * minute) > 0.5:
                    tell(f"Nothing was saved at {minute:g} min: drawing {clock(time)}.")
            figure = snapshots_figure(battle, list(dict.fromkeys(times)))
    else:
        figure = scenario_figure(load_scenario(source))
    save_figure(figure, out)
    print(f"Wrote {out}")


@commands.command()
def film(
    folder: Annotated[Path, typer.Argument(help="A folder that `pickett run` wrote.")],
    out: Annotated[Path | None, typer.Option(help="An .mp4 file.")] = None,
) -> None:
    """Film a saved battle, with a clock and each side's strength."""
    out = out or folder / "battle.mp4"
    check_suffix(out, ".mp4")

    from pickett.plots.film import write_film
    from pickett.plots.saved import open_battle

    with open_battle(folder, tell) as battle:
        write_film(battle, out)
    print(f"Wrote {out}")


@commands.command()
def plot_study(
    folder: Annotated[Path, typer.Argument(help="A study's results, such as results/paper.")],
) -> None:
    """Draw a study's statistical plots from its stored results."""
    from pickett.plots.ensemble import write_study_figures

    print(f"Wrote the plots in {write_study_figures(folder)}")


@commands.command(hidden=True)
def paper_figure(number: int, sources: list[Path], out: Annotated[Path, typer.Option()]) -> None:
    """Draw one of the paper's figures from its scenario, battles or study."""
    from pickett.paper.figures import FIGURES
    from pickett.plots.style import save_in_all_formats

    save_in_all_formats(FIGURES[number](*sources), out, f"figure{number}")


@commands.command(hidden=True)
def paper_tables(scenario: Path, out: Annotated[Path, typer.Option()]) -> None:
    """Write the paper's three tables from a scenario."""
    from pickett.paper.tables import write_tables
    from pickett.scenario.load import load_scenario

    write_tables(load_scenario(scenario), out)


def tell(message: str) -> None:
    print(message, file=sys.stderr)
