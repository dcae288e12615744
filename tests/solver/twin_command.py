"""The twin's sight, morale and orders: all that is decided once a step for a unit as a whole."""

from math import atan2, copysign, cos, degrees, dist, erf, exp, inf, radians, sin

import numpy as np

STANDS = ("following", "pressing")


def heading(bearing):
    return np.array([sin(radians(bearing)), cos(radians(bearing))])


def bearing_to(offset):
    return degrees(atan2(offset[0], offset[1]))


def turn_between(start, end):
    """The shorter turn in degrees, positive clockwise."""
    return 180 - (180 - (end - start)) % 360


def enemies(side, commanders):
    return [other for other in commanders if other.unit.side != side and other.in_battle]


def nearest(place, commanders):
    return min(commanders, key=lambda other: dist(place, other.centroid), default=None)


def ahead(side, place, bearing, commanders):
    """The nearest enemy within ±45° of the bearing, if any."""
    seen = [
        other
        for other in enemies(side, commanders)
        if abs(turn_between(bearing, bearing_to(other.centroid - place))) <= 45
    ]
    return nearest(place, seen)


def sizes(shape):
    return np.array([shape.front, shape.depth])


def steady_enemies(force, commanders):
    return [other for other in enemies(force.unit.side, commanders) if other.state in STANDS]


def nearness(distance, reach):
    return max(0, 1 - distance / reach)


def named(words, speaker, everyone):
    """Only plain names, and "enemy"."""
    return [
        other
        for other in everyone
        if other.unit.name in words or ("enemy" in words and other.unit.side != speaker.unit.side)
    ]


class Commander:
    """Where a unit has been told to be, and how it stands."""

    def __init__(self, unit, attacker, model):
        self.take_post(unit, model)
        self.shape, self.strength = sizes(unit.shape), unit.strength
        self.first_strength, self.halt_within = unit.strength, model.halt_within
        self.morale, self.boosted, self.regained = unit.morale, False, 0
        self.pursuit = (
            (inf if unit.side == attacker else 0) if unit.pursuit is None else unit.pursuit
        )

    def take_post(self, unit, model):
        self.unit, self.model, self.bearing = unit, model, unit.bearing
        self.orders, self.reactions, self.began = (
            list(unit.orders),
            list(unit.reactions),
            unit.arrives,
        )
        self.centre = self.centroid = self.post = np.array(unit.position, float)
        self.state = "absent" if unit.arrives else "following"
        self.ammunition = inf if unit.ammunition is None else unit.ammunition
        self.has_moved = self.has_broken = False

    @property
    def in_battle(self):
        return self.strength >= 1 and self.state != "absent"

    @property
    def effort(self):
        """The share of its fire and close combat that it deals."""
        return {"retreating": self.model.retreating_fire, "absent": 0}.get(self.state, 1)

    def arrive(self, time):
        if self.state == "absent" and time >= self.unit.arrives:
            self.state = "following"

    def remember(self):
        self.has_moved |= dist(self.centroid, self.unit.position) >= 10
        self.has_broken |= self.state == "retreating"

    def danger(self, commanders):
        """The distance to the nearest steady enemy."""
        return min(
            (dist(self.centroid, e.centroid) for e in steady_enemies(self, commanders)), default=inf
        )

    def formation(self):
        """A: from the map's axes to the unit's first ones, stretched, and back from its new."""

        def axes(bearing):
            return np.array([heading(bearing + 90), heading(bearing)])

        stretch = np.diag(self.shape / sizes(self.unit.shape))
        return axes(self.bearing).T @ stretch @ axes(self.unit.bearing)

    def facing(self, commanders):
        return ahead(self.unit.side, self.centroid, self.bearing, commanders)

    def mood(self, commanders, step):
        """Morale and state, given everyone's state of the step before."""
        model, enemy = self.model, self.facing(commanders)
        if self.state == "absent":
            return self.morale, self.state
        heartened = enemy is not None and enemy.state == "retreating"
        self.boosted = heartened or (self.boosted and model.boost_lasts)
        spent = (1 - self.strength / self.unit.strength) / model.reference_losses
        safe, broken = self.danger(commanders) >= model.safe_distance, self.state == "retreating"
        self.regained = min(self.regained + safe * model.recovery * step, spent)
        morale = self.unit.morale - spent + self.regained + self.boosted * model.morale_boost
        morale -= 0 if broken or safe else self.shock(commanders)
        needed = min(model.rally_morale, 0.99 * self.unit.morale)
        rallies = model.rally and (not model.rally_morale or (safe and morale >= needed))
        if morale < 0 or (broken and not rallies):
            return morale, "retreating"
        return morale, "pressing" if heartened and self.pursuit else "following"

    def shock(self, commanders):
        def near(other):
            return nearness(dist(self.centroid, other.centroid), self.model.safe_distance)

        def turned(enemy):
            rear = self.centroid - 2 * self.shape[1] * heading(self.bearing)
            angle = abs(turn_between(self.bearing, bearing_to(enemy.centroid - rear)))
            return near(enemy) * np.clip(angle / 45 - 1, 0, 1)

        friends = [c for c in commanders if c.unit.side == self.unit.side and c.in_battle]
        upon_us = [c for c in steady_enemies(self, commanders) if c.facing(commanders) is self]
        flank = max(map(turned, upon_us), default=0)
        flight = max((near(c) for c in friends if c.state == "retreating"), default=0)
        return self.model.flank_shock * flank + self.model.panic * flight

    def is_true(self, condition, time, commanders):
        key, value = condition.key, condition.value
        if key in ("any", "all"):
            return {"any": any, "all": all}[key](self.is_true(c, time, commanders) for c in value)
        if key == "enemy_within":
            others = enemies(self.unit.side, commanders)
            return any(dist(self.centroid, enemy.centroid) <= value for enemy in others)
        if key == "approach":
            others = [c for c in named(value.units, self, commanders) if c.state in STANDS]
            return any(dist(c.centroid, value.to) <= value.within for c in others)
        if key in ("moves", "breaks"):
            others = named(value, self, commanders)
            return any(c.has_moved if key == "moves" else c.has_broken for c in others)
        if key == "ammunition":
            return self.ammunition <= value
        lost = 1 - self.strength / self.first_strength
        return {"for": time - self.began, "losses": lost}.get(key, time) >= value

    def command(self, time, step, commanders):
        if self.state == "absent":
            return
        if due := [each for each in self.reactions if self.is_true(each.when, time, commanders)]:
            self.reactions = [each for each in self.reactions if each not in due]
            self.orders, self.began = list(due[0].orders), time
        if self.state == "retreating":
            speed = self.model.retreat_speed or self.unit.march_speed
            self.move(self.unit.retreat_to or self.unit.position, step * speed)
        elif self.state == "pressing":
            away = self.facing(commanders).centroid - self.post
            goal = self.post + away * min(1, self.pursuit / np.hypot(*away))
            self.move(goal, step * self.unit.march_speed)
        else:
            while self.orders and self.is_done(self.orders[0], time, commanders):
                self.orders, self.began = self.orders[1:], time
            if self.orders:
                self.obey(self.orders[0], step, commanders)

    def quarry(self, order, commanders):
        return nearest(self.centroid, named(order.attack, self, steady_enemies(self, commanders)))

    def halting(self, march):
        return self.halt_within if march.halt_within is None else march.halt_within

    def in_path(self, goal, within, others):
        way = complex(*np.subtract(goal, self.centre))
        for other in others if self.model.engage and way else ():
            place = complex(*np.subtract(other.centroid, self.centroid)) / way * abs(way)
            is_near = abs(np.angle(place, deg=True)) < 135 and place.real <= within
            if is_near and abs(place.imag) < 3**0.5 * (self.shape[0] + other.shape[0]):
                yield other

    def opponent(self, march, commanders):
        enemies = steady_enemies(self, commanders) if self.halting(march) else []
        return nearest(self.centroid, list(self.in_path(march.to, self.halting(march), enemies)))

    def must_halt(self, march, commanders):
        within = self.halting(march)
        enemy = self.facing(steady_enemies(self, commanders))
        if enemy is None or not within:
            return False
        way, offset = np.subtract(march.to, self.centre), enemy.centroid - self.centroid
        return way @ offset > 0 and np.hypot(*offset) <= within

    def ordered_bearing(self, order, commanders):
        if order.march:
            return self.bearing if order.march.bearing is None else order.march.bearing
        if order.attack:
            return bearing_to(self.quarry(order, commanders).centroid - self.centroid)
        if order.face == "enemy":
            enemy = nearest(self.centroid, enemies(self.unit.side, commanders))
            return bearing_to(enemy.centroid - self.centroid) if enemy else self.bearing
        if isinstance(order.face, float):
            return order.face
        return bearing_to(np.subtract(order.face.toward, self.centre))

    def is_done(self, order, time, commanders):
        if order.wait:
            return self.is_true(order.wait, time, commanders)
        if order.attack:
            return self.quarry(order, commanders) is None
        if order.face == "enemy" or (order.march and dist(self.centre, order.march.to) > 1):
            return False
        return abs(turn_between(self.bearing, self.ordered_bearing(order, commanders))) <= 1

    def obey(self, order, step, commanders):
        if order.wait:
            return
        stride = step * ((order.march and order.march.speed) or self.unit.march_speed)
        if enemy := order.march and self.opponent(order.march, commanders):
            east, north = np.subtract(enemy.centroid, self.centroid)
            self.turn(degrees(np.arctan2(east, north)), stride)
            if dist(enemy.centroid, self.centroid) > self.halting(order.march):
                self.move(enemy.centroid, stride * self.pace(enemy.centroid, commanders))
                self.post = self.centre
            return
        self.turn(self.ordered_bearing(order, commanders), stride)
        if order.attack:
            goal = self.quarry(order, commanders).centroid
            self.move(goal, stride * self.pace(goal, commanders))
        elif order.march and not self.must_halt(order.march, commanders):
            share = self.move(order.march.to, stride * self.pace(order.march.to, commanders))
            if order.march.shape:
                self.shape = self.shape + share * (sizes(order.march.shape) - self.shape)
        else:
            return
        self.post = self.centre

    def pace(self, goal, commanders):
        fleeing = [
            other
            for other in commanders
            if other.unit.side != self.unit.side and other.in_battle and other.state == "retreating"
            if dist(other.centre, other.unit.retreat_to or other.unit.position) > 1
        ]
        is_held = getattr(self, "pursuit", None) == 0
        if is_held and any(self.in_path(goal, self.model.safe_distance, fleeing)):
            return 0
        if not (self.model.lead and (left := dist(goal, self.centre))):
            return 1
        ahead = np.subtract(self.centre, self.centroid) @ np.subtract(goal, self.centre) / left
        return np.interp(ahead / self.model.lead, [1, 1.9], [1, 0.1])

    def move(self, goal, stride):
        """Move the ordered centre, and return the share of the remaining way that it covered."""
        left = dist(self.centre, goal)
        share = min(1, stride * erf(left / 10) / left) if left else 1
        self.centre = self.centre + share * np.subtract(goal, self.centre)
        return share

    def turn(self, bearing, stride):
        left = turn_between(self.bearing, bearing)
        most = degrees(stride / self.shape[0]) * erf(abs(left) / 10)
        self.bearing += copysign(min(abs(left), most), left)

    def spend(self, seconds):
        """Give the seconds of fire that it has of those."""
        seconds = min(seconds, self.ammunition)
        self.ammunition -= seconds
        return seconds


class Gunner(Commander):
    """A battery: a point that is where its orders put it, and has no morale."""

    def __init__(self, battery, model):
        self.take_post(battery, model)
        self.shape, self.halt_within = np.array([20, 0]), 0
        self.strength = self.first_strength = battery.guns

    @property
    def in_battle(self):
        return (self.strength >= 0.5 or not self.model.gun_losses) and self.state != "absent"

    def serve(self, time, step, commanders, has_target):
        """Follow orders for a step, and note the share of it that is spent firing."""
        if self.in_battle:
            self.command(time, step, commanders)
        speed, self.centroid = dist(self.centre, self.centroid) / step, self.centre
        self.firing = self.spend(has_target * step * exp(-50 * speed / self.model.max_speed)) / step
