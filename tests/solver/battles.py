"""Small scenarios and their ground, built in a line."""

import json
from pathlib import Path

import numpy as np
from shapely.geometry import box, mapping

from pickett.scenario.load import scenario_from_data

SCENARIOS = Path(__file__).parents[1] / "scenarios"
NO_COMBAT = {"close_combat": 0, "infantry_fire": 0, "artillery_fire": 0}


def unit(name, position, bearing, *orders, strength=1000, front=40, depth=24, **more):
    """A steady unit, whose name begins with that of its side: Red attacks and Blue defends."""
    return {
        "name": name,
        "side": side_of(name),
        "strength": strength,
        "morale": 100,
        "position": list(position),
        "bearing": bearing,
        "shape": {"front": front, "depth": depth},
        "orders": list(orders),
    } | more


def battery(name, position, bearing, guns=10, **more):
    place = {"position": list(position), "bearing": bearing}
    return {"name": name, "side": side_of(name), "guns": guns} | place | more


def side_of(name):
    return "Red" if name.startswith("Red") else "Blue"


def march(x, y, **more):
    return {"march": {"to": [x, y]} | more}


def battle(*units, duration, step=1, record_every=10, nx=96, ny=80, spacing=8, **more):
    data = {
        "name": "test",
        "grid": {"nx": nx, "ny": ny, "spacing": spacing},
        "time": {"step": step, "duration": duration, "record_every": record_every},
        "sides": {"attacker": "Red", "defender": "Blue"},
        "units": list(units),
    }
    return scenario_from_data(data | more, Path("test.yaml"))


def with_solver(scenario, **keys):
    return scenario.model_copy(update={"solver": scenario.solver.model_copy(update=keys)})


def write_elevation(path, height, nx=96, ny=80, spacing=8):
    """Save height(x, y) as an ESRI grid whose cell centres are the grid's points."""
    x, y = np.meshgrid(np.arange(nx) * spacing, np.arange(ny)[::-1] * spacing)
    header = f"ncols {nx}\nnrows {ny}\nxllcenter 0\nyllcenter 0\ncellsize {spacing}"
    np.savetxt(path, height(x, y), header=header, comments="")
    return str(path)


def write_lines(path, **points_by_kind):
    features = [
        {
            "type": "Feature",
            "properties": {"kind": kind},
            "geometry": {"type": "LineString", "coordinates": np.asarray(points).tolist()},
        }
        for kind, points in points_by_kind.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return str(path)


def write_areas(path, **box_by_kind):
    """Save rectangles, each given as (west, south, east, north)."""
    features = [
        {"type": "Feature", "properties": {"kind": kind}, "geometry": mapping(box(*edges))}
        for kind, edges in box_by_kind.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return str(path)


def all_options(folder, **more):
    """Red comes over a rise and past a copse, on to a battery and the men in a field beside it."""
    size = {"nx": 61, "ny": 50}
    rise = write_elevation(
        folder / "rise.asc", lambda x, y: 2 * np.exp(-(((x - 170) / 50) ** 2)), **size
    )
    areas = write_areas(folder / "areas.json", woods=(230, 250, 270, 300), corn=(330, 0, 480, 200))
    kinds = {"woods": {"height": 10}, "corn": {"cover": 0.6}}
    forward = [{"wait": {"until": 60}}, march(165, 320, bearing=110)]
    return battle(
        unit("Red", (120, 170), 85, march(290, 160), {"face": "enemy"}, strength=1500),
        unit("Red left", (150, 280), 100, front=30),
        unit("Blue", (370, 200), 270, {"face": "enemy"}),
        batteries=[
            battery("Blue near", (280, 150), 270, 6),
            battery("Blue far", (420, 300), 260, 60, ammunition=200),
            battery("Red guns", (110, 330), 90, 40, orders=forward, march_speed=1),
        ],
        terrain={"elevation": rise, "features": areas, "kinds": kinds},
        model={"line_of_sight": "all", "gun_losses": True, "artillery_fire": 200},
        duration=400,
        **size | more,
    )


# Spelled out, so that these battles do not change with what `rules: extended` advises.
MEN_AS_THEY_WERE = {
    **{"retreating_fire": 0.1, "retreat_speed": 1, "fugitive_range": 150, "surrender": 0.003},
    **{"recovery": 0.002, "rally_morale": 0.2, "safe_distance": 170, "screening": 0.9},
    **{"fire_spread": 0.8, "flank_shock": 0.3, "panic": 0.2, "halt_within": 90, "lead": 5},
}


def two_lines(**more):
    """Red's first line halts, breaks and runs, and its second comes up. Blue's reserve is late."""
    second = [{"wait": {"any": [{"breaks": "Red"}, {"time": 300}]}}, march(230, 170, speed=0.8)]
    nearing = {"approach": {"units": "Red", "to": [330, 200], "within": 150}}
    spent = {"when": {"all": [{"ammunition": 0}, {"for": 20}]}, "orders": [march(390, 210)]}
    shape = {"front": 24, "depth": 16}
    return battle(
        unit("Red", (170, 200), 90, march(320, 200), morale=0.3, retreat_to=[60, 250], **shape),
        unit("Red second", (90, 170), 85, *second, morale=3, pursuit=0, fire_range=140, **shape),
        unit(
            "Blue", (330, 200), 270, morale=3, ammunition=170, hold_fire=200, fire_rate=30,
            reactions=[spent], **shape,
        ),
        unit(
            "Blue flank", (290, 330), 215, {"wait": nearing}, march(265, 285), {"face": "enemy"},
            morale=3, arrives=40, pursuit=15, **shape,
        ),
        batteries=[
            battery("Red guns", (40, 300), 90, 40, target="Blue", arrives=25),
            battery("Blue guns", (420, 120), 280, 30),
            battery("Red flank guns", (120, 360), 100, 30),
        ],
        model=MEN_AS_THEY_WERE | {"infantry_fire": 12, "artillery_fire": 100},
        **{"nx": 61, "ny": 50, "duration": 330} | more,
    )  # fmt: skip


def meeting(**more):
    """Red turns aside on an enemy who overlaps its path, breaks him, and lets him get clear."""
    shape = {"front": 24, "depth": 16}
    return battle(
        unit("Blue", (250, 260), 250, morale=0.2, retreat_to=[420, 260], fire_rate=2, **shape),
        unit("Red", (130, 200), 90, march(400, 200), morale=3, pursuit=0, **shape),
        model=MEN_AS_THEY_WERE
        | {"engage": True, "halt_within": 80, "infantry_fire": 20, "lead": 25},
        **{"nx": 61, "ny": 50, "duration": 330} | more,
    )


def counter_attack(**more):
    """Blue's reserve falls on the flank of an attack, which is then caught as it runs."""
    shape = {"front": 24, "depth": 16}
    stung = {"when": {"losses": 0.03}, "orders": [{"attack": "enemy"}, {"face": 270}]}
    return battle(
        unit("Red", (190, 160), 90, {"attack": "Blue"}, morale=0.5, **shape),
        unit("Blue", (350, 160), 270, morale=5, reactions=[stung], **shape),
        unit(
            "Blue reserve", (260, 320), 180, {"wait": {"moves": "Red"}}, {"attack": "Red"}, **shape
        ),
        batteries=[battery("Red guns", (40, 250), 90, 100)],
        model=MEN_AS_THEY_WERE | {"close_combat": 0.01, "artillery_fire": 100},
        **{"nx": 61, "ny": 50, "duration": 300} | more,
    )
