"""A small battle in which somebody is absent, halts, fires, flees and is taken."""

from picture_checks import unit

AREA = [[400, 260], [540, 260], [540, 380], [400, 380]]
WAIT = {"wait": {"any": [{"breaks": "Picket"}, {"time": "6 min"}]}}
MILL = {
    "name": "The <b>mill</b>",
    "grid": {"nx": 81, "ny": 65, "spacing": 10},
    "time": {"step": 2, "duration": "20 min", "record_every": 20},
    "sides": {"attacker": "Red", "defender": "Blue"},
    "model": {"rules": "extended", "fire_area": 4e6, "surrender": 0.05},
    "units": [
        unit("Van", "Red", 1200, [120, 320], 90, morale=3)
        | {"orders": [{"march": {"to": [470, 320], "halt_within": 130}}]},
        unit("Wing", "Red", 300, [120, 120], 90, march_speed=0.1)
        | {"orders": [WAIT, {"march": {"to": [300, 130]}}, {"attack": "Picket"}]}
        | {"reactions": [{"when": {"losses": "25%"}, "orders": [{"march": {"to": [200, 60]}}]}]},
        unit("Picket", "Blue", 300, [480, 320], 270, morale=0.4, retreat_to=[520, 320]),
        unit("$Relief$", "Blue", 300, [700, 540], 225, arrives="10 min"),
    ],
    "batteries": [
        {"name": "Late", "side": "Blue", "guns": 1, "position": [740, 120], "bearing": 270}
        | {"arrives": "8 min"}
    ],
    "measures": {
        "<i>held": {"men": {"units": "Red", "steady": True, "inside": AREA}, "at_least": 500},
        "breaks": {"break_time": {"units": "Picket"}},
    },
    "victory": {"attacker_wins": "<i>held"},
}
