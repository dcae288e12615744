"""The points at which behaviours act. The rest of the model and the solver know none by name.

A behaviour is a module in `behaviours/`. It may define:

- `STATE`, the fields that it adds to each force's record;
- `set_up(scenario, members, forces)`, which gives those their first values;
- a formula with the name of any hook below.

Its constants are keys of `scenario.model.Model`, and it reads them from `situation.rules[0]`. At
their defaults it must change no number. Behaviours act in the order of their files' names.
"""

import pkgutil
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from typing import Any

from pickett.compiled.kernels import formula
from pickett.model import behaviours

Hook = Callable[..., Any]

BEHAVIOURS = [
    import_module(f"{behaviours.__name__}.{module.name}")
    for module in pkgutil.iter_modules(behaviours.__path__)
]


def added(first: Hook, second: Hook) -> Hook:
    return formula(lambda *given: first(*given) + second(*given))


def multiplied(first: Hook, second: Hook) -> Hook:
    """The second is not asked if the first gives nothing."""

    def both(*given: Any) -> float:
        share = first(*given)
        return share * second(*given) if share > 0.0 else 0.0

    return formula(both)


def greater(first: Hook, second: Hook) -> Hook:
    return formula(lambda *given: max(first(*given), second(*given)))


def in_turn(first: Hook, second: Hook) -> Hook:
    """Each may change the last argument."""
    return formula(
        lambda situation, number, value: second(situation, number, first(situation, number, value))
    )


def each(first: Hook, second: Hook) -> Hook:
    def both(*given: Any) -> None:
        first(*given)
        second(*given)

    return formula(both)


def hook(name: str, join: Callable[[Hook, Hook], Hook]) -> Hook:
    return reduce(join, [getattr(module, name) for module in BEHAVIOURS if hasattr(module, name)])


# A `number` is that of a force in `situation.forces`.

# (situation, number): takes note of the battle, before any morale is worked out.
observe = hook("observe", each)
# (situation, number): what is added to a unit's morale.
morale_shift = hook("morale_shift", added)
# (situation, number, state): the state that it takes, given the one that the paper gives it.
state = hook("state", in_turn)
# (situation, number, place): where a pressing unit makes for, given its enemy's place.
pursuit_goal = hook("pursuit_goal", in_turn)
# (situation, number, x, y): the share of its ordered pace at which it marches to a place.
pace = hook("pace", multiplied)
# (situation, number, order): an enemy that a march turns aside to fight, or NOBODY.
opponent = hook("opponent", greater)
# (situation, number, further): the weight of an enemy that is this share further than the nearest.
attention = hook("attention", added)
# (situation, number): the share of its close combat that a unit deals.
close_effort = hook("close_effort", multiplied)
# (situation, number): the share of a unit's men that is taken a second.
capture_rate = hook("capture_rate", added)
# (situation, number, target): the share of its fire that would reach that enemy.
reach = hook("reach", multiplied)
# (situation, number, seconds): for how many of the seconds that it wants to, it can fire.
supply = hook("supply", in_turn)
# (situation, number, threat, exposure, seconds): books a battery's losses, at those two rates.
suffer = hook("suffer", each)
