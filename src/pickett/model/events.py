"""What happens in a battle, noted as it happens, for its story."""

import zlib

from pickett.compiled.kernels import Record, formula, routine
from pickett.model.situation import Situation, record

MOST_EVENTS = 40  # of one force
EVENT = record(time=float, kind=int, value=float, cause=int)
WORDS: dict[int, str] = {}


def event(words: str) -> int:
    """A kind of event, or a cause of breaking. The words follow a name, singular or plural."""
    WORDS[kind := zlib.crc32(words.encode())] = words
    return kind


BREAKS = event("broke, having lost {value:.0%}")
RALLIES = event("rallied")
PURSUES = event("pursued a broken enemy")
HALTS = event("halted to fire")
STOPS_WAITING = event("waited no longer, because {condition}")
REACTS = event("acted on reaction {reaction}, because {condition}")
# Under the paper's morale a unit can change state every second. That is one event.
WAVERING = 60.0


@routine
def note(situation: Situation, number: int, kind: int, value: float, cause: int) -> None:
    force, time = situation.forces[number], situation.now[0].time
    if force.event_count:
        last = situation.events[number, force.event_count - 1]
        if kind == BREAKS and last.kind == RALLIES and time - last.time < WAVERING:
            force.event_count -= 1
            return
        if kind == last.kind and (kind == PURSUES or kind == HALTS):  # noqa: SIM109
            return
    if force.event_count < MOST_EVENTS:
        entry = situation.events[number, force.event_count]
        entry.time, entry.kind, entry.value, entry.cause = time, kind, value, cause
        force.event_count += 1


@formula
def shaken(unit: Record, amount: float, cause: int) -> float:
    """A fall in morale, whose cause is remembered if it is the greatest."""
    if amount > unit.worst_shock:
        unit.worst_shock, unit.worst_cause = amount, cause
    return -amount
