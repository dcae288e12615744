"""A saved battle as an MP4. The ground is drawn once; each frame adds only what moves."""

import subprocess
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from imageio_ffmpeg import get_ffmpeg_exe
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from rich.console import Console
from rich.progress import track

from pickett.errors import PickettError
from pickett.files.atomic import atomic_path
from pickett.plots import forces
from pickett.plots.batteries import draw_batteries, state_entries
from pickett.plots.conduct import conduct_entries, draw_conduct
from pickett.plots.film_names import Names
from pickett.plots.ground import draw_ground
from pickett.plots.labels import place_labels
from pickett.plots.maps import action_view, contour_note, places_held
from pickett.plots.palette import SIDE_COLOURS, SIDE_DASHES, TEXT_COLOURS
from pickett.plots.places import draw_areas, place_names
from pickett.plots.saved import SavedBattle
from pickett.plots.sheet import frame_map
from pickett.plots.style import INK, add_legend, count_men_on, freeze_layout, house_style, wrapped

WIDTH, HEIGHT, DPI = 1280, 960, 160
SECONDS = 15
MOST_FRAMES = 25 * SECONDS


def trodden(battle: SavedBattle) -> list[shapely.Geometry]:
    """The units' tracks, which the names of places should keep off."""
    places = battle.history[["x_m", "y_m"]].to_numpy().reshape(-1, len(battle.scenario.units), 2)
    tracks = shapely.linestrings(np.vstack([places, places[-1:]]).swapaxes(0, 1))
    widths = [2 * unit.shape.depth for unit in battle.scenario.units]
    return list(shapely.buffer(shapely.simplify(tracks, 5), widths, quad_segs=2))


class Stage:
    """The film's picture: a map, a clock, and each side's strength as a number and a curve."""

    def __init__(self, battle: SavedBattle) -> None:
        self.battle, scenario = battle, battle.scenario
        self.figure = Figure(figsize=(WIDTH / DPI, HEIGHT / DPI), dpi=DPI, layout="constrained")
        self.canvas = FigureCanvasAgg(self.figure)
        panels = self.figure.subplot_mosaic("mb;mc", width_ratios=(3.3, 1), height_ratios=(1, 1.5))
        self.map, board, self.chart = panels["m"], panels["b"], panels["c"]

        frame_map(self.map, view := action_view(battle, aspects=(0.85, 0.85)), places_held(battle))
        self.map.set_title(wrapped(battle.title, 70))
        entries = [*forces.force_entries(scenario), *conduct_entries(battle.conducts)]
        # A battery falls silent before it is lost, so the last time would not show every state.
        seen = (battle.batteries_at(time).values() for time in battle.times)
        entries += state_entries({battery.state for batteries in seen for battery in batteries})
        entries += draw_ground(self.map, battle.backdrop) + draw_areas(self.map, battle.backdrop)
        add_legend(self.figure, entries, contour_note(scenario, sketched=battle.fields is None))
        self.figure.set_figheight(HEIGHT / DPI)

        board.set_axis_off()
        self.clock = board.text(0, 1, "", size=14, weight="bold", color=INK, va="top")
        strengths, self.counts = battle.side_strengths, {}
        for (role, side), y in zip(scenario.sides.model_dump().items(), (0.53, 0.15), strict=True):
            ink: dict[str, Any] = {"color": TEXT_COLOURS[role], "in_layout": False}
            board.text(0, y + 0.02, wrapped(side, 22), size=8.5, va="bottom", **ink)
            self.counts[role] = board.text(0, y, "", size=13, va="top", **ink)
            pen = {"color": SIDE_COLOURS[role], "ls": SIDE_DASHES[role]}
            self.chart.plot(strengths.index / 60, strengths[role], **pen)
        self.chart.set(xlabel="Time (min)", title="Infantry (men)", xmargin=0)
        self.chart.set_ylim(0, 1.05 * strengths.to_numpy().max())
        count_men_on(self.chart.yaxis)
        self.cursor = self.chart.axvline(0, color=INK, lw=0.7, animated=True)

        freeze_layout(self.figure)
        guns = [battery.position for battery in scenario.batteries]
        place_labels(self.map, place_names(battle.backdrop, view), trodden(battle), guns, size=5.5)
        labels = {it.name: forces.force_label(scenario, it, it.name) for it in scenario.units}
        self.names = Names(self.map, labels, {it.name: it.bearing for it in scenario.units})
        self.canvas.draw()
        self.background = self.canvas.copy_from_bbox(self.figure.bbox)

    def frame(self, time: float) -> np.ndarray:
        """The picture at `time`, as rows of RGBA pixels that the next frame overwrites."""
        minutes, seconds = divmod(round(time), 60)
        self.clock.set_text(f"{minutes:02d} min {seconds:02d} s")
        for role, men in self.battle.strengths_at(time).items():
            self.counts[role].set_text(f"{men:,.0f} men")
        self.cursor.set_xdata([time / 60] * 2)
        contours = forces.contours_at(self.battle, time)
        absent = self.battle.absent_at(time)
        units = forces.draw_contours(self.map, self.battle.scenario, contours, absent)
        emplacements = list(self.battle.batteries_at(time).values())
        batteries = draw_batteries(self.map, self.battle.scenario, emplacements)
        marks = draw_conduct(self.map, self.battle, time)

        self.canvas.restore_region(self.background)
        readings: list[Artist] = [self.clock, self.cursor, *self.counts.values()]
        for artist in (*units, *batteries, *marks, *readings):
            self.figure.draw_artist(artist)
        for artist in (*units, *batteries, *marks):
            artist.remove()
        rows = self.battle.rows_at(time)[["unit", "x_m", "y_m", "conduct"]].tolist()
        places = {name: (x, y) for name, x, y, conduct in rows if conduct != "destroyed"}
        self.names.draw(self.canvas.get_renderer(), places)
        return np.asarray(self.canvas.buffer_rgba())


@house_style()
def write_film(battle: SavedBattle, path: Path) -> None:
    stage, times = Stage(battle), battle.times
    # Every nth time keeps the pace even, and the last time is always shown.
    times = np.union1d(times[:: -(-len(times) // MOST_FRAMES)], times[-1:])
    console = Console(stderr=True)
    shown = track(
        times, "Filming", console=console, transient=True, disable=not console.is_terminal
    )
    encode(map(stage.frame, shown), max(len(times) // SECONDS, 2), path)


def encode(frames: Iterable[np.ndarray], rate: int, path: Path) -> None:
    """Pipe to FFmpeg ourselves: imageio's writer does not report a failed exit."""
    source = f"-v error -f rawvideo -pix_fmt rgba -s {WIDTH}x{HEIGHT} -r {rate} -i -"
    codec = "-c:v libx264 -preset veryfast -crf 20 -bf 0 -pix_fmt yuv420p -threads 1"
    codec += " -movflags +faststart"
    with atomic_path(path) as draft:
        command = [get_ffmpeg_exe(), *source.split(), *codec.split(), str(draft.absolute())]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as ffmpeg:
            assert ffmpeg.stdin
            with suppress(BrokenPipeError):  # its own message, below, says why it stopped
                ffmpeg.stdin.writelines(frame.data for frame in frames)
            complaint = ffmpeg.communicate()[1].decode(errors="replace").strip()
        if ffmpeg.returncode:
            raise PickettError(f"{path}: FFmpeg could not write the film. {complaint}")
