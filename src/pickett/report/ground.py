"""The map under a replay."""

import base64
import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from pickett.errors import InputError
from pickett.files.wording import Form, typeset
from pickett.plots.ground import FLAT_TINT, HEIGHT_TINTS, Backdrop, draw_ground, shaded_relief
from pickett.plots.places import AREA_COLOUR, place_names
from pickett.plots.style import house_style
from pickett.results.reader import StudyResults
from pickett.scenario.schema import Scenario

MAP_PIXELS = 1400
DPI = 240  # at which lines and hatches still show where the page halves the image
SWATCH = (48, 24)  # pixels

Drawn = tuple[bytes, list[dict[str, str]]]  # an image, and the entries of its legend


def data_url(image: bytes, format: str) -> str:
    return f"data:image/{format};base64,{base64.b64encode(image).decode()}"


def ground_maps(variants: Sequence[StudyResults]) -> tuple[list[dict[str, Any]], list[int]]:
    """Each distinct ground of a case 0, and which of them each variant has."""
    keys, maps, which = list[Any](), [], []
    for variant in variants:
        stored = Backdrop(*variant.ground, features=[]).with_areas(variant.measures)
        try:
            scenario = variant.scenario(0)
        except InputError:
            scenario = None
        key = (
            scenario and scenario.terrain,
            stored.grid,
            stored.elevation.tobytes(),
            stored.going.tobytes(),
        )
        if key not in keys:
            keys.append(key)
            maps.append(ground_map(traced(stored, scenario)))
        which.append(keys.index(key))
    return maps, which


def traced(stored: Backdrop, scenario: Scenario | None) -> Backdrop:
    """With its features, if the terrain's files are still those that it was solved on."""
    try:
        backdrop = Backdrop.of(scenario) if scenario and scenario.terrain else stored
    except (InputError, OSError):
        return stored
    is_same = backdrop.going.shape == stored.going.shape and np.allclose(
        [backdrop.elevation, backdrop.going], [stored.elevation, stored.going], atol=1e-4
    )
    return replace(stored, features=backdrop.features) if is_same else stored


def ground_map(backdrop: Backdrop) -> dict[str, Any]:
    """An image, its extent in metres, its legend, and the names and areas to put on it."""
    image, legend = featured_map(backdrop) if backdrop.features else plain_map(backdrop)
    if heights := backdrop.heights:
        low, high = map(round, heights.get_clim())
        label = f"Height, {typeset(Form('m').span(low, high))}"
        legend.append(swatch(label, HEIGHT_TINTS(np.linspace(0, 1, 8)[None])))
    names = place_names(backdrop, (0, 0, *backdrop.grid.extent))
    rings = shapely.get_rings(shapely.get_parts(np.array([*backdrop.areas.values()], object)))
    return {
        "image": data_url(image, "webp"),
        "extent": backdrop.grid.extent,
        "legend": legend,
        "names": [
            {"name": it.text, "at": it.point, "isArea": it.colour == AREA_COLOUR} for it in names
        ],
        "areas": [shapely.get_coordinates(ring).round(1).tolist() for ring in rings],
    }


@house_style()
def featured_map(backdrop: Backdrop) -> Drawn:
    extent = np.array(backdrop.grid.extent)
    figure = sheet(np.maximum(np.round(MAP_PIXELS * extent / extent.max()), 1))
    axes = figure.add_axes((0, 0, 1, 1))
    entries = draw_ground(axes, backdrop)
    axes.set(xlim=(0, extent[0]), ylim=(0, extent[1]), aspect="auto")
    axes.set_axis_off()
    figure.savefig(image := io.BytesIO(), format="webp", dpi=DPI)
    return image.getvalue(), [swatch(str(it.get_label()), sample_of(it)) for it in entries]


def plain_map(stored: Backdrop) -> Drawn:
    """Relief, darkened where the going is slow."""
    speed = stored.going / max(stored.going.max(), 1e-9)
    pixels = shaded_relief(stored)[..., :3] * (0.6 + 0.4 * speed[..., None])
    step = 1 + max(speed.shape) // MAP_PIXELS
    imsave(image := io.BytesIO(), pixels[::-step, ::step], format="webp")
    slowest = pixels.reshape(-1, 1, 1, 3)[speed.argmin()]
    return image.getvalue(), [swatch("Slow ground", slowest)] if speed.min() < 1 else []


def sheet(pixels: Any) -> Figure:
    figure = Figure(figsize=tuple(np.add(pixels, 0.01) / DPI), dpi=DPI, facecolor=FLAT_TINT)
    FigureCanvasAgg(figure)
    return figure


def sample_of(entry: Artist) -> np.ndarray:
    """A scrap of ground, drawn with the map's own pen, so that the legend looks like the map."""
    figure = sheet(SWATCH)
    is_point = isinstance(entry, Line2D) and entry.get_linestyle() == "None"
    scrap: Artist = Line2D([0.5] if is_point else [0, 1], [0.5])
    if isinstance(entry, Patch):
        scrap = Rectangle((0, 0), 1, 1)
    scrap.update_from(entry)
    scrap.set(transform=figure.transFigure, clip_on=False)
    figure.add_artist(scrap)
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())  # type: ignore[attr-defined]


def swatch(label: str, pixels: np.ndarray) -> dict[str, str]:
    imsave(image := io.BytesIO(), pixels, format="png")
    return {"label": label, "image": data_url(image.getvalue(), "png")}
