"""A small fictional battle, and ways to read back what a picture shows."""

import json
import subprocess
import sys
from itertools import combinations

import numpy as np
import shapely
import yaml
from matplotlib.text import Text

ATTACKER, DEFENDER = "_North $a^2$", "<i>South</i> & Co"
MARCHER, HOLDER, RESERVE = "$x_1$", "<b>A & B</b>", "=Réserve|1"


def unit(name, side, strength, position, bearing, **more):
    shape = {"front": 40, "depth": 16}
    given = {"name": name, "side": side, "strength": strength, "morale": 1, "shape": shape}
    return given | {"position": position, "bearing": bearing} | more


def feature(kind, name, shape):
    properties = {"kind": kind, "name": name}
    return {"type": "Feature", "properties": properties, "geometry": shape.__geo_interface__}


FEATURES = [
    feature("road", "High Road", shapely.LineString([(300, 0), (340, 560)])),
    feature("fence_worm", None, shapely.LineString([(0, 150), (700, 150)])),
    feature("woods", "Ring Wood", shapely.box(40, 420, 200, 540) - shapely.box(90, 455, 150, 505)),
]
SCENARIO = {
    "name": "ford",
    "grid": {"nx": 90, "ny": 72, "spacing": 8},
    "time": {"step": 1, "duration": 2700, "record_every": 30},
    "sides": {"attacker": ATTACKER, "defender": DEFENDER},
    "terrain": {"elevation": "heights.csv", "features": "features.geojson"},
    "units": [
        unit(
            MARCHER,
            ATTACKER,
            900,
            [120, 250],
            90,
            march_speed=0.3,
            orders=[{"march": {"to": [300, 230]}}, {"march": {"to": [490, 250]}}],
        ),
        unit(HOLDER, DEFENDER, 1200, [520, 250], 270, morale=3),
        unit(RESERVE, DEFENDER, 500, [560, 440], 45),
    ],
    "model": {"fire_area": 1e8},
    "batteries": [
        {"name": "Guns", "side": DEFENDER, "guns": 4, "position": [600, 120], "bearing": 280}
    ],
}


def write_scenario(folder):
    (folder / "heights.csv").write_text("x,y,z\n0,0,10\n712,0,30\n0,568,10\n712,568,30\n")
    collection = {"type": "FeatureCollection", "features": FEATURES}
    (folder / "features.geojson").write_text(json.dumps(collection))
    (folder / "ford.yaml").write_text(yaml.safe_dump(SCENARIO))
    return folder / "ford.yaml"


def pickett(*arguments, cwd=None):
    command = [sys.executable, "-m", "pickett", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd)


def with_gid(axes, gid):
    return [artist for artist in axes.get_children() if artist.get_gid() == gid]


def labels_of(axes):
    return [text.get_text() for text in with_gid(axes, "label")]


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def words_of(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))


def outlines(axes, role):
    """The outermost contour of each of a side's units."""
    paths = with_gid(axes, f"{role} infantry")[0].get_paths()
    return [shapely.MultiPolygon([[ring] for ring in path.to_polygons()]) for path in paths]


def pixels_of(figure):
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())[..., :3].astype(int)


def colour_at(pixels, axes, point):
    x, y = axes.transData.transform(point)
    return pixels[len(pixels) - 1 - int(y), int(x)]


def overlapping(texts):
    boxes = [(text.get_text(), text.get_window_extent()) for text in texts if text.get_text()]
    return [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]


def all_lettering(figure):
    """Labels, titles, axis names and the legend, each where it is drawn."""
    figure.draw_without_rendering()
    texts = [*figure.texts, *figure.legends[0].get_texts(), figure.legends[0].get_title()]
    for axes in figure.axes:
        texts += [child for child in axes.get_children() if isinstance(child, Text)]
        texts += [axes.xaxis.label, axes.yaxis.label] if axes.axison else []
    return texts
