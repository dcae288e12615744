"""Who fires at whom, and with how much of its full fire."""

from pickett.compiled.kernels import formula, routine
from pickett.model import hooks
from pickett.model.situation import NOBODY, Situation, enemies_of, in_battle, nearest_enemy


@formula
def choose_target(situation: Situation, number: int, among: range) -> None:
    """The nearest enemy ahead that any of its fire would reach."""
    forces = situation.forces
    force, has_passed = forces[number], False
    while force.target_count == 0:
        target = nearest_enemy(force, forces, among, True)
        if target == NOBODY:
            break
        force.targets[0], force.fire_shares[0] = target, hooks.reach(situation, number, target)
        force.target_count = force.fire_shares[0] > 0.0
        if force.target_count == 0:
            forces[target].passed_over = has_passed = True
    if has_passed:
        for other in among:
            forces[other].passed_over = False


@routine
def choose_targets(situation: Situation) -> None:
    for number, force in enumerate(situation.forces):
        force.target_count = 0
        if in_battle(force):
            has_guns = situation.exposed > situation.units
            among = range(situation.exposed) if has_guns else enemies_of(situation, force)
            choose_target(situation, number, among)


@formula
def limit_fire(situation: Situation, number: int, wanted: float, step: float) -> None:
    """A force that would fire for `wanted` seconds of a step does so for as many as it can."""
    force = situation.forces[number]
    if force.target_count:
        share = hooks.supply(situation, number, wanted) / step
        for each in range(force.target_count):
            force.fire_shares[each] *= share
