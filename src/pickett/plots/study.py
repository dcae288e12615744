"""All the plots of a study."""

from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.figure import Figure

from pickett.forks import in_parallel
from pickett.plots.ensemble import ensemble_figures
from pickett.plots.fit import fit_figures
from pickett.plots.measures import measure_figures
from pickett.plots.search import search_figures
from pickett.plots.style import house_style, save_figure
from pickett.results.derived import FORMATS, figure_file, remove_figures
from pickett.results.reader import StudyResults

# Each yields the name and the figure of every plot that it has for these results.
SOURCES: list[Callable[[StudyResults], Iterator[tuple[str, Figure]]]] = [
    ensemble_figures,
    measure_figures,
    fit_figures,
    search_figures,
]


@house_style()
def write_study_figures(results: StudyResults, cores: int = 1) -> Path:
    """Gives the folder that they are in."""
    for family in ("measure", "fit", "search"):  # which the study may have dropped
        remove_figures(results.folder, family)
    figures = [each for source in SOURCES for each in source(results)]
    paths = [[figure_file(results.folder, name, form) for form in FORMATS] for name, _ in figures]
    in_parallel(lambda at: save_figure(figures[at][1], *paths[at]), range(len(figures)), cores)
    return paths[0][0].parent
