"""The paper's victory criteria."""

from pickett.scenario.victory import Victory

OUTCOMES = ("defender_conclusive", "defender_thin", "attacker")


def outcome_of(victory: Victory, retreat_share: float, surviving_share: float) -> str:
    """Who won, given the shares of the attacker's survivors in retreat and of its men left."""
    if retreat_share >= victory.conclusive_at_least:
        return "defender_conclusive"
    if victory.attacker_share_of == "initial":
        retreat_share *= surviving_share
    return "attacker" if retreat_share <= victory.attacker_at_most else "defender_thin"


def outcome_labels(attacker: str, defender: str) -> dict[str, str]:
    return {
        "defender_conclusive": f"Conclusive {defender} victory",
        "defender_thin": f"Thin {defender} victory",
        "attacker": f"{attacker} victory",
    }
