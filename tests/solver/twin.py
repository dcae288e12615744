"""The whole model on the whole grid in plain NumPy: the readable reference for the solver.

It shares no code with the solver, and has no windows, no mass budget and no substeps.
A field is indexed [y, x]; a vector field is [axis, y, x], with x the first axis.
"""

from copy import copy
from dataclasses import dataclass

import numpy as np
from scipy.special import erf
from scipy.stats import norm
from solver.twin_command import (
    Commander,
    Gunner,
    ahead,
    bearing_to,
    heading,
    named,
    nearness,
    turn_between,
)
from solver.twin_sight import share_seen

AXES = (-1, -2)  # of x and of y in a field


@dataclass
class Twin:
    """The end of a battle, with an entry for each unit in the scenario's order."""

    density: np.ndarray
    strength: np.ndarray
    centroid: np.ndarray
    close_losses: np.ndarray
    ranged_losses: np.ndarray
    captured: np.ndarray
    bearing: list[float]
    morale: list[float]
    state: list[str]
    batteries: list[Gunner]


class Field:
    """What stays the same throughout a battle."""

    def __init__(self, scenario, ground):
        grid, model = scenario.grid, scenario.model
        self.model, self.spacing, self.ground = model, grid.spacing, ground
        self.units, self.gunners = scenario.units, [Gunner(b, model) for b in scenario.batteries]
        self.cover = 0 * ground.going if ground.cover is None else ground.cover
        self.x = np.stack(np.meshgrid(np.arange(grid.nx), np.arange(grid.ny))) * grid.spacing
        self.slope = np.stack(np.gradient(ground.elevation, grid.spacing, axis=AXES))
        size = self.x[:, -1:, -1:]
        self.room_behind = np.minimum(1, self.x / (0.02 * size))
        self.room_ahead = np.minimum(1, (size - self.x) / (0.02 * size))

    def gun_density(self):
        return sum(
            0.1 * self.model.max_density * np.exp(-(self.offset(gun.centroid) ** 2).sum(0) / 20**2)
            for gun in self.gunners
            if gun.state != "absent"
        )

    def offset(self, point):
        return self.x - np.reshape(point, (2, 1, 1))

    def total(self, field):
        return field.sum(axis=AXES) * self.spacing**2

    def mean(self, vectors, density):
        return self.total(vectors * density) / self.total(density)

    def at(self, values, point):
        """Bilinear interpolation."""
        rows = [np.interp(point[0], self.x[0, 0], row) for row in values]
        return np.interp(point[1], self.x[1, :, 0], rows)

    def first_density(self, unit):
        offset = self.offset(unit.position)
        along = np.tensordot(heading(unit.bearing + 90), offset, 1) / unit.shape.front
        across = np.tensordot(heading(unit.bearing), offset, 1) / unit.shape.depth
        bell = np.exp(-(along**2 + across**2) / 2)
        return bell * unit.strength / self.total(bell)


def walking(field, commander, identity, total_density):
    """V = Vm f g h T d, with its outward part tapered in the border."""
    model, scale = field.model, field.model.goal_scale
    in_formation = identity - np.reshape(commander.unit.position, (2, 1, 1))
    to_goal = np.tensordot(commander.formation(), in_formation, 1) - field.offset(commander.centre)
    r = np.hypot(*to_goal)
    d = to_goal / np.maximum(r, 1e-30)
    q = np.minimum(1, total_density / model.max_density)
    f = 1 - 10 * q**3 + 15 * q**4 - 6 * q**5
    g = 1 / (1 + 3.5 * np.maximum(0, (d * field.slope).sum(0)))
    h = erf(r / (1.5 * scale)) + (1 + erf((r - 40 * scale) / (10 * scale))) / 2
    velocity = model.max_speed * f * g * h * field.ground.going * d
    return velocity * np.where(velocity > 0, field.room_ahead, field.room_behind)


def face_values(padded):
    """Van Leer's values on each side of each face along the last axis, given two ghost cells."""
    jump = np.diff(padded)
    before, after = jump[..., :-1], jump[..., 1:]
    product = before * after
    half_slope = np.divide(product, before + after, out=np.zeros_like(product), where=product > 0)
    cells = padded[..., 1:-1]
    return (cells + half_slope)[..., :-1], (cells - half_slope)[..., 1:]


def with_ghosts(values):
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(2, 2)])


def transport(field, density, identity, velocity):
    """The rates of change of ρ and ξ that come from walking and diffusion."""
    spacing, diffusion = field.spacing, field.model.diffusion
    density_rate, identity_rate = 0, 0
    for component, axis in enumerate(AXES):
        rho, v, shift = (
            np.swapaxes(values, axis, -1)
            for values in (density, velocity[component], identity - field.x)
        )
        left, right = (values[..., 1:-1] for values in face_values(with_ghosts(rho)))
        v_face = (v[..., :-1] + v[..., 1:]) / 2
        flux = v_face * np.where(v_face > 0, left, right) - diffusion * np.diff(rho) / spacing
        flux = np.pad(flux, [(0, 0), (1, 1)])  # nobody crosses the edge
        density_rate -= np.swapaxes(np.diff(flux), axis, -1) / spacing

        u = v
        if diffusion:  # ∇ρ / ρ needs a bound where there is next to nobody
            steepness = np.clip(np.gradient(rho, axis=-1) / (rho + 1e-30), -2, 2)
            u = v - diffusion * steepness / spacing
        xi = with_ghosts(shift)  # beyond the edge ξ = x
        xi[component] += spacing * np.arange(xi.shape[-1])
        left, right = face_values(xi)
        gradient = np.where(u > 0, np.diff(left), np.diff(right)) / spacing
        identity_rate -= np.swapaxes(u * gradient, axis, -1)
    return density_rate, identity_rate


def threat(field, side, commanders, densities, friendly_fire):
    """Σ k ρ."""

    def deadliness(other):
        if other.unit.side == side:
            return friendly_fire * (other.state != "absent")
        own = other.unit.close_combat
        return other.effort * (field.model.close_combat if own is None else own)

    return np.tensordot([deadliness(other) for other in commanders], densities, 1)


def close_combat(field, own, density, commanders, densities):
    rate = threat(field, own.unit.side, commanders, densities, field.model.friendly_fire)
    taper = np.minimum(1, density / (1e-4 * field.model.max_density))
    return density * rate * taper * (own.state != "absent")


def aim(field, place, bearing, full_range, target_place, target_bearing):
    """f1 f2 f3 f4."""
    distance = np.hypot(*(target_place - place))
    alpha = turn_between(bearing, bearing_to(target_place - place))
    rise = field.at(field.ground.elevation, target_place) - field.at(field.ground.elevation, place)
    theta = np.degrees(np.arctan2(rise, distance))
    f1 = (full_range / max(full_range, distance)) ** 2
    f2 = np.exp(-2 * (alpha / 90) ** 2)
    f3 = (3 + np.cos(np.radians(bearing - target_bearing))) / 2
    f4 = np.exp(-2 * (theta / 30) ** 2)
    return f1 * f2 * f3 * f4


def deviation(force, axis):
    axes = np.array([heading(force.bearing + 90), heading(force.bearing)])
    return np.hypot(*(force.shape * (axes @ axis)))


def share_with_room(firer, commanders, most):
    """Two Gaussians overlap as one does with the sum of their variances."""
    axes, crowd = (heading(firer.bearing + 90), heading(firer.bearing)), 0
    for friend in commanders:
        if friend.unit.side == firer.unit.side and friend.in_battle:
            scales = [np.hypot(deviation(firer, axis), deviation(friend, axis)) for axis in axes]
            overlap = norm.pdf(np.array(axes) @ (friend.centroid - firer.centroid), scale=scales)
            crowd += friend.strength * overlap.prod() * 2 * np.sqrt(np.pi) * firer.shape[1]
    return min((most or np.inf) / crowd, 1)


def share_clear(firer, target, commanders, screening):
    """Each friend between the two masks a band of the firer's front."""
    distance = np.hypot(*(target.centroid - firer.centroid))
    along = (target.centroid - firer.centroid) / distance
    across, clear = np.array([along[1], -along[0]]), 1

    half = np.sqrt(3) * deviation(firer, across)
    for friend in commanders:
        offset = friend.centroid - firer.centroid
        between = deviation(firer, along) < offset @ along < distance - deviation(target, along)
        if between and friend.unit.side == firer.unit.side and friend.in_battle:
            edges = offset @ across + np.sqrt(3) * deviation(friend, across) * np.array([-1, 1])
            clear *= 1 - screening * np.ptp(np.clip(edges, -half, half)) / (2 * half)
    return clear


def reach(field, firer, target, commanders):
    """The share of its fire that would get there."""
    model, is_battery = field.model, isinstance(firer, Gunner)
    distance = np.hypot(*(target.centroid - firer.centroid))
    limit = model.fugitive_range if target.state == "retreating" else None
    if distance > min(firer.unit.hold_fire or np.inf, limit or np.inf) or not firer.ammunition:
        return 0
    blocked = model.line_of_sight == "all" or (model.line_of_sight == "infantry" and not is_battery)
    clear = 1 if is_battery else share_clear(firer, target, commanders, model.screening)
    clear *= 1 if is_battery else share_with_room(firer, commanders, model.firers_per_metre)
    return firer.effort * clear * (share_seen(field, firer, target) if blocked else 1)


def choose_targets(field, firer, commanders):
    """The share of its fire on each unit or battery, by number."""
    forces, spread = (
        commanders + (field.gunners if field.model.gun_losses else []),
        field.model.fire_spread,
    )
    for left in (named(firer.unit.target or [], firer, forces), forces) if firer.in_battle else ():
        found = []
        while target := ahead(firer.unit.side, firer.centroid, firer.bearing, left):
            if share := reach(field, firer, target, commanders):
                found.append(
                    (forces.index(target), share, np.hypot(*(target.centroid - firer.centroid)))
                )
                if not spread:
                    return {found[0][0]: share}
            left = [force for force in left if force is not target]
        if found:
            heed = [share * nearness(far / found[0][2] - 1, spread) for _, share, far in found]
            return {n: share * h / sum(heed) for (n, share, _), h in zip(found, heed, strict=True)}
    return {}


def motion(field, density, velocity):
    """f5."""
    return np.exp(-50 * np.hypot(*field.mean(velocity, density)) / field.model.max_speed)


def ranged_fire(field, commanders, targets, densities, velocities, guns):
    """The share of each unit and then each battery that would fall in a second without cover."""
    model, firers = field.model, []

    def arms(force, rate, full_range):
        own = force.unit.fire_rate
        return force.bearing, force.unit.fire_range or full_range, rate if own is None else own

    for commander, density, velocity in zip(commanders, densities, velocities, strict=True):
        *aiming, rate = arms(commander, model.infantry_fire, model.infantry_range)
        fire = rate * motion(field, density, velocity) * field.total(density)
        firers.append((field.mean(field.x, density), *aiming, fire))
    for gunner, count in zip(field.gunners, guns, strict=True):
        *aiming, rate = arms(gunner, model.artillery_fire, model.artillery_range)
        firers.append((gunner.centroid, *aiming, rate * count * gunner.firing))

    rate = np.zeros(len(firers))
    for (place, bearing, full_range, fire), shares in zip(firers, targets, strict=True):
        for target, share in shares.items():
            rate[target] += (
                fire * share * aim(field, place, bearing, full_range, *firers[target][:2])
            )
    return rate / model.fire_area


def gun_loss_rate(field, gunner, exposure, commanders, densities):
    if not field.model.gun_losses or gunner.state == "absent":
        return 0
    overrun = field.at(threat(field, gunner.unit.side, commanders, densities, 0), gunner.centroid)
    return overrun + exposure * (1 - field.at(field.cover, gunner.centroid))


def is_abandoned(field, gunner, commanders, densities):
    gaps = {True: [np.inf], False: [np.inf]}  # by whether they are friends
    for unit, density in zip(commanders, densities, strict=True):
        if unit.in_battle and unit.state != "retreating":
            gap = np.hypot(*(field.mean(field.x, density) - gunner.centroid))
            gaps[unit.unit.side == gunner.unit.side].append(gap)
    is_reached = min(gaps[False]) <= (field.model.abandon_within or -1)
    return is_reached and min(gaps[True]) >= field.model.safe_distance


def velocities_of(field, commanders, densities, identities):
    present = [commander.state != "absent" for commander in commanders]
    crowd = densities[present].sum(0) + field.gun_density()
    return [walking(field, *unit, crowd) for unit in zip(commanders, identities, strict=True)]


def rates(field, commanders, targets, densities, identities, guns):
    """The rates of change of ρ, of ξ, of the guns, and of the three totals of losses."""
    model, velocities = field.model, velocities_of(field, commanders, densities, identities)
    moved = [
        transport(field, *unit) for unit in zip(densities, identities, velocities, strict=True)
    ]
    flow, identity_rates = map(np.array, zip(*moved, strict=True))
    own = zip(commanders, densities, strict=True)
    close = np.array([close_combat(field, *unit, commanders, densities) for unit in own])
    exposure = ranged_fire(field, commanders, targets, densities, velocities, guns)
    ranged = densities * exposure[: len(densities), None, None] * (1 - field.cover)
    caught = [
        (c.state == "retreating") * nearness(c.danger(commanders), model.surrender_range)
        for c in commanders
    ]
    taken = densities * model.surrender * np.array(caught)[:, None, None]
    batteries = zip(field.gunners, exposure[len(densities) :], strict=True)
    lost = guns * [gun_loss_rate(field, *battery, commanders, densities) for battery in batteries]
    losses = (close, ranged, taken)
    return flow - sum(losses), identity_rates, -lost, *map(field.total, losses)


def runge_kutta(field, before, after, targets, state, step):
    """Heun's method. Its stages see the formations as ordered at the step's start and end."""

    def euler(commanders, values):
        change = rates(field, commanders, targets, *values[:3])
        return [value + step * rate for value, rate in zip(values, change, strict=True)]

    twice = euler(after, euler(before, state))
    return [(old + new) / 2 for old, new in zip(state, twice, strict=True)]


def update_morale(field, commanders, densities, time, step):
    for force in commanders + field.gunners:
        force.arrive(time)
    for commander, density in zip(commanders, densities, strict=True):
        commander.strength = field.total(density)
        commander.centroid = field.mean(field.x, density)
    moods = [commander.mood(commanders, step * (time > 0)) for commander in commanders]
    for commander, mood in zip(commanders, moods, strict=True):
        commander.morale, commander.state = mood
        commander.remember()


def solve_twin(scenario, ground):
    """Solve the battle. Its duration must be a whole number of steps, each short enough."""
    field, step = Field(scenario, ground), scenario.time.step
    commanders = [Commander(unit, scenario.sides.attacker, field.model) for unit in scenario.units]
    densities = np.array([field.first_density(unit) for unit in scenario.units])
    no_losses = np.zeros(len(commanders))
    guns = np.array([battery.guns for battery in scenario.batteries])
    state = [densities, np.array([field.x] * len(commanders)), guns, *[no_losses] * 3]

    for count in range(round(scenario.time.duration / step)):
        update_morale(field, commanders, state[0], count * step, step)
        before = list(map(copy, commanders))
        targets = [choose_targets(field, firer, commanders) for firer in commanders + field.gunners]
        for gunner, shares in zip(field.gunners, targets[len(commanders) :], strict=True):
            gunner.serve(count * step, step, commanders, bool(shares))
        velocities = velocities_of(field, commanders, *state[:2])
        for number, commander in enumerate(commanders):
            commander.command(count * step, step, commanders)
            wanted = step * motion(field, state[0][number], velocities[number])
            firing = commander.spend(wanted * bool(targets[number])) / wanted
            targets[number] = {target: firing * x for target, x in targets[number].items()}
        state = runge_kutta(field, before, commanders, targets, state, step)
        assert state[0].min() > -1e-12, "the step is too long for the twin"
        for number, gunner in enumerate(field.gunners):
            is_lost = gunner.in_battle and is_abandoned(field, gunner, commanders, state[0])
            gunner.strength = 0 if is_lost else state[2][number]
            gunner.strength = state[2][number] = gunner.strength * (
                gunner.in_battle or gunner.state == "absent"
            )

    densities, _, _, close_losses, ranged_losses, captured = state
    update_morale(field, commanders, densities, scenario.time.duration, step)
    return Twin(
        density=densities,
        strength=field.total(densities),
        centroid=np.array([commander.centroid for commander in commanders]),
        close_losses=close_losses,
        ranged_losses=ranged_losses,
        captured=captured,
        bearing=[commander.bearing % 360 for commander in commanders],
        morale=[commander.morale for commander in commanders],
        state=[commander.state for commander in commanders],
        batteries=field.gunners,
    )
