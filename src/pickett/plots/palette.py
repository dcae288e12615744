"""Colours and names of sides and outcomes. They differ in lightness too, so they read in grey."""

from typing import Any

from pickett.scenario.schema import Scenario

ROLES = ("attacker", "defender")
SIDE_COLOURS = {"attacker": "#dd4124", "defender": "#12357f"}
TEXT_COLOURS = {**SIDE_COLOURS, "attacker": "#a8260f"}  # small print needs more contrast
FLASH = "#ffd43b"  # for fire, and for whatever else must catch the eye
SIDE_DASHES: dict[str, Any] = {"attacker": "solid", "defender": (0, (3, 1.2))}
SIDE_MARKERS = {"attacker": "o", "defender": "s"}
OUTCOME_COLOURS = {
    "defender_conclusive": SIDE_COLOURS["defender"],
    "defender_thin": "#7fbfe8",
    "attacker": SIDE_COLOURS["attacker"],
}
OUTCOME_MARKERS = {"defender_conclusive": "o", "defender_thin": "s", "attacker": "^"}


def role_of(scenario: Scenario, side: str) -> str:
    return "attacker" if side == scenario.sides.attacker else "defender"
