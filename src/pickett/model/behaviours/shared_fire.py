"""`fire_spread`: fire is shared among the enemies in front, and the nearer draw the more."""

from pickett.compiled.kernels import formula
from pickett.model.situation import Situation, nearness


@formula
def attention(situation: Situation, number: int, further: float) -> float:
    spread = situation.rules[0].fire_spread
    return nearness(further, spread) if spread > 0.0 else 0.0
