"""A battle's story in plain words, a line to an event."""

from collections.abc import Iterator
from typing import Any

from pickett.files.wording import amount
from pickett.model.events import BREAKS, MOST_EVENTS, REACTS, STOPS_WAITING, WORDS
from pickett.model.muster import Muster
from pickett.scenario.orders import Condition


def story(muster: Muster) -> list[dict[str, Any]]:
    """In order of time. Each event has its `time_s`, its `unit` and its `text`."""
    told = [
        {"time_s": round(time, 6), "unit": member.name, "text": f"{member.name} {text}."}
        for number, member in enumerate(muster.members)
        for time, text in events_of(muster, number)
    ]
    return sorted(told, key=lambda event: event["time_s"])


def events_of(muster: Muster, number: int) -> Iterator[tuple[float, str]]:
    events = muster.situation.events[number, : muster.situation.forces[number]["event_count"]]
    for count, (time, kind, value, cause) in enumerate(events.tolist(), 1):
        because = in_words(muster.conditions[cause]) if kind in (STOPS_WAITING, REACTS) else ""
        text = WORDS[kind].format(value=value, reaction=round(value), condition=because)
        text += f", {WORDS[cause]}" if kind == BREAKS and cause else ""
        yield time, text + ". Its later events are not told" * (count == MOST_EVENTS)


def in_words(condition: Condition) -> str:
    value = condition.value
    match condition.key:
        case "time" | "until":
            return f"it was {amount(value, 's')} into the battle"
        case "for":
            return f"{amount(value, 's')} had passed"
        case "enemy_within":
            return f"the enemy was within {amount(value, 'm')}"
        case "losses":
            return f"it had lost {amount(value, 'share')}"
        case "ammunition":
            return f"it had {amount(value, 's') if value else 'no'} ammunition left"
        case "moves" | "breaks":
            return f"{' or '.join(value)} had {'moved' if condition.key == 'moves' else 'broken'}"
        case "approach":
            near = f"{amount(value.within, 'm')} of [{value.to[0]:.0f}, {value.to[1]:.0f}]"
            return f"{' or '.join(value.units)} came within {near}"
    return (" and " if condition.all else " or ").join(map(in_words, value))
