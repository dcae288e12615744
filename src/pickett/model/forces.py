"""Units and batteries as the records that compiled code works on."""

from typing import Any

import numpy as np

from pickett.model.hooks import BEHAVIOURS
from pickett.model.situation import ATTACKER, DEFENDER, record
from pickett.model.walking import BATTERY_RADIUS
from pickett.scenario.model import Model
from pickett.scenario.schema import Battery, Scenario, Unit

MOST_TARGETS = 6

# Infantry and batteries share one record, since they fire alike. Angles are in radians.
FORCE = record(
    x=float,  # the centroid
    y=float,
    first_x=float,
    first_y=float,
    height=float,
    speed=float,  # the length of our men's mean velocity
    travelled=float,  # the sum of all moves that could change what we see
    strength=float,  # men or guns
    least=float,  # with less strength than this we are out of the battle
    side=int,
    close_losses=float,
    ranged_losses=float,
    captured=float,
    # The formation, as ordered and at first.
    centre_x=float,  # y2
    centre_y=float,
    bearing=float,
    facing_x=float,  # the bearing as a unit vector
    facing_y=float,
    front=float,
    depth=float,
    home_x=float,  # y1
    home_y=float,
    first_bearing=float,
    first_front=float,
    first_depth=float,
    # Orders.
    march_speed=float,
    retreat_speed=float,
    refuge_x=float,  # where we retreat to
    refuge_y=float,
    post_x=float,  # where orders last put y2
    post_y=float,
    order=int,  # our current order, and the one past our last
    orders_end=int,
    order_began=float,
    reaction=int,  # our first, and the one past our last
    reactions_end=int,
    activity=int,
    has_moved=bool,
    has_broken=bool,
    event_count=int,
    # Morale.
    first_strength=float,
    first_morale=float,
    morale=float,
    watched=int,  # the nearest enemy infantry ahead, seen or not
    is_heartened=bool,  # by the retreat of that enemy
    worst_shock=float,  # of those that now lower it
    worst_cause=int,
    state=int,
    next_state=int,
    # Fire.
    fire_rate=float,
    fire_range=float,
    hold_fire=float,
    preferred=int,  # the group that we fire at first
    spending=float,  # seconds of fire a second, of late
    is_exposed=bool,  # whether we can be fired at
    passed_over=bool,  # by the force that is now choosing among its enemies
    target_count=int,
    targets=(int, MOST_TARGETS),
    fire_shares=(float, MOST_TARGETS),  # of our full fire, on each
    firing=float,  # the seconds of this step that our orders leave for fire
    **{name: kind for each in BEHAVIOURS for name, kind in getattr(each, "STATE", {}).items()},
)


def rules_record(model: Model) -> np.ndarray:
    """The model's numbers and switches. A number that is left out is NaN."""
    given = {key: value for key, value in model if not isinstance(value, str)}
    kinds = {key: bool if isinstance(value, bool) else float for key, value in given.items()}
    return np.array([tuple(given.values())], record(**kinds))


def force_records(scenario: Scenario) -> tuple[list[Unit | Battery], np.ndarray]:
    """The infantry and then the batteries, and their records.

    They are sorted, attackers first, so that the order of a file's lines changes no bit.
    """
    model, attacker = scenario.model, scenario.sides.attacker
    units = sorted(scenario.units, key=lambda unit: (unit.side != attacker, unit.name))
    batteries = sorted(scenario.batteries, key=lambda battery: battery.name)
    members: list[Unit | Battery] = [*units, *batteries]
    records = np.zeros(len(members), FORCE)
    forces: Any = records.view(np.recarray)
    forces.side = [ATTACKER if member.side == attacker else DEFENDER for member in members]
    forces.x = forces.home_x = forces.centre_x = [member.position[0] for member in members]
    forces.y = forces.home_y = forces.centre_y = [member.position[1] for member in members]
    forces.bearing = forces.first_bearing = np.radians([member.bearing for member in members])
    forces.facing_x, forces.facing_y = np.sin(forces.bearing), np.cos(forces.bearing)
    forces.march_speed = [member.march_speed for member in members]
    forces.first_x, forces.first_y = forces.post_x, forces.post_y = forces.x, forces.y
    forces.hold_fire = [member.hold_fire or np.inf for member in members]

    infantry, guns = forces[: len(units)], forces[len(units) :]
    infantry.strength = infantry.first_strength = [unit.strength for unit in units]
    infantry.first_morale = [unit.morale for unit in units]
    infantry.front = infantry.first_front = [unit.shape.front for unit in units]
    infantry.depth = infantry.first_depth = [unit.shape.depth for unit in units]
    infantry.refuge_x, infantry.refuge_y = np.transpose([u.retreat_to or u.position for u in units])
    infantry.retreat_speed = model.retreat_speed or infantry.march_speed
    infantry.least, infantry.is_exposed = 1.0, True
    guns.strength = guns.first_strength = [battery.guns for battery in batteries]
    guns.front = BATTERY_RADIUS  # for its rate of turn
    rates = [model.infantry_fire] * len(units) + [model.artillery_fire] * len(batteries)
    ranges = [model.infantry_range] * len(units) + [model.artillery_range] * len(batteries)
    forces.fire_rate = [
        (rate if member.fire_rate is None else member.fire_rate) / model.fire_area
        for member, rate in zip(members, rates, strict=True)
    ]
    forces.fire_range = [it.fire_range or usual for it, usual in zip(members, ranges, strict=True)]
    for behaviour in BEHAVIOURS:
        if hasattr(behaviour, "set_up"):
            behaviour.set_up(scenario, members, forces)
    return members, records


def guns_change(scenario: Scenario) -> bool:
    """Whether any battery can arrive, move, run out or be lost."""
    return any(
        scenario.model.gun_losses
        or battery.orders
        or battery.reactions
        or battery.arrives
        or battery.ammunition is not None
        for battery in scenario.batteries
    )
