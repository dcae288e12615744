"""A search's best plan beside the unchanged one, with what differs made to stand out."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pickett.files.problems import Location, locations_in, value_at
from pickett.files.wording import Form, amount, typeset
from pickett.plots.forces import all_forces, force_label
from pickett.plots.labels import Label, place_labels
from pickett.plots.maps import draw_deployment, obstacles
from pickett.plots.orders import Place, all_notes, draw_orders, notes_on, ordered_places, stops
from pickett.plots.palette import FLASH
from pickett.plots.places import draw_areas, place_names
from pickett.plots.saved import study_backdrop
from pickett.plots.sheet import add_height_bar, finish_sheet, map_panels, view_around
from pickett.plots.style import INK, add_legend, house_style, wrapped
from pickett.results.reader import StudyResults
from pickett.results.samples import answering
from pickett.scenario.paths import unit_at
from pickett.scenario.schema import Battery, Scenario, Unit

MOST_NOTES, MOST_REPEATS = 20, 2
RING: dict[str, Any] = {"ls": "", "marker": "o", "ms": 8, "mfc": (FLASH, 0.6), "mec": INK}


@house_style()
def plan_figure(results: StudyResults) -> Figure:
    plans = [results.scenario(0), results.scenario(answering(results).central)]
    backdrop = study_backdrop(results, plans[0])
    places = np.vstack([ordered_places(plan) for plan in plans])
    reach = 2.6 * max(max(u.shape.front, u.shape.depth) for plan in plans for u in plan.units)
    view = view_around(np.vstack([places - reach, places + reach]), plans[0].grid, (0.8, 1.4))
    figure, panels = map_panels(view, places, 2, 2)
    pairs = [pair for pair in zip(*map(all_forces, plans), strict=True) if differences(*pair)]
    entries: list[Artist] = []
    for side, (axes, plan) in enumerate(zip(panels, plans, strict=True)):
        entries = draw_deployment(axes, plan, backdrop) + draw_areas(axes, backdrop)
        entries += draw_orders(axes, plan, [pair[side] for pair in pairs])
    entries.append(Line2D([], [], label="Differs between the plans", mew=0.5, **RING))
    add_height_bar(figure, panels, backdrop)
    chosen = (results.search or {})["best"].items()
    choices = ", ".join(
        f"{name} {typeset(results.forms.input(name).text(it))}" for name, it in chosen
    )
    add_legend(figure, entries, wrapped(f"The best plan: {choices}", 130))
    finish_sheet(figure, ["(a) The unchanged scenario", "(b) The best plan"], results.title)
    for side, (axes, plan) in enumerate(zip(panels, plans, strict=True)):
        labels = mark_changes(axes, plan, [(pair[side], pair[1 - side]) for pair in pairs], side)
        if side and len(labels) + len(shared := shared_notes(plan, pairs)) <= MOST_NOTES / 2:
            labels += shared  # more would hide the changes
        named = [*plan.units, *(pair[side] for pair in pairs if isinstance(pair[side], Battery))]
        labels += [force_label(plan, force, force.name) for force in named]
        # Only the first panel has the places' names.
        labels += place_names(backdrop, view)[: len(backdrop.areas) if side else None]
        place_labels(axes, labels, obstacles(plan, view), size=5.5)
    return figure


def mark_changes(
    axes: Axes, plan: Scenario, pairs: list[tuple[Unit | Battery, Unit | Battery]], is_best: int
) -> list[Label]:
    """Ring each place at which a force's orders differ from the other plan's, and say how."""
    notes: dict[Place, list[str]] = {}
    for force, other in pairs:
        for place, text in changes_of(force, other, bool(is_best)):
            notes.setdefault(place, []).append(text)
    if notes:
        axes.plot(*np.transpose(list(notes)), mew=0.5, zorder=3.5, gid="changed", **RING)
    said = said_once(notes).items()
    return [Label("; ".join(it), place, bold=True, fill=FLASH) for place, it in said][:MOST_NOTES]


def said_once(notes: dict[Place, list[str]]) -> dict[Place, list[str]]:
    """A note that many places share is written only at the middle one, with their number."""
    kept: dict[Place, list[str]] = {}
    for text in filter(None, all_notes(notes)):
        places = sorted((place for place in notes if text in notes[place]), key=lambda it: it[::-1])
        if len(places) > MOST_REPEATS:
            kept.setdefault(places[len(places) // 2], []).append(f"{text} ({len(places)} places)")
        else:
            for place in places:
                kept.setdefault(place, []).append(text)
    return kept


def shared_notes(plan: Scenario, pairs: list[tuple[Unit | Battery, Unit | Battery]]) -> list[Label]:
    """The waits that a changed force has in both plans."""
    labels = []
    for old, new in pairs:
        colour = force_label(plan, new, "").colour
        for place, texts in notes_on(new).items():
            if kept := [text for text in texts if text in all_notes(notes_on(old))]:
                labels.append(Label(kept[0], place, colour, notes=kept[1:]))
    return labels


def differences(force: Unit | Battery, other: Unit | Battery) -> list[Location]:
    """Where the two hold different numbers. An advised refuge only follows other changes."""
    ours, theirs = force.model_dump(mode="json"), other.model_dump(mode="json")
    every = dict.fromkeys([*locations_in(ours, ()), *locations_in(theirs, ())])
    return [
        at
        for at in every
        if any(isinstance(value_at(data, at), float) for data in (ours, theirs))
        and value_at(ours, at) != value_at(theirs, at)
        and (
            at[0] != "retreat_to"
            or (force.position, force.bearing) == (other.position, other.bearing)
        )
        and "toward" not in at  # it follows its march's goal
    ]


def changes_of(
    force: Unit | Battery, other: Unit | Battery, is_best: bool
) -> Iterator[tuple[Place, str]]:
    for place, texts in notes_on(force).items():
        yield from ((place, text) for text in texts if text not in all_notes(notes_on(other)))
    ours, theirs = force.model_dump(mode="json"), other.model_dump(mode="json")
    kind = "units" if isinstance(force, Unit) else "batteries"
    for at in differences(force, other):
        if isinstance(at[-1], int) and not {"wait", "when"} & set(at):  # a coordinate
            here, there = value_at(ours, at[:-1]), value_at(theirs, at[:-1])
            if here:
                distance = amount(float(np.hypot(*np.subtract(here, there or here))), "m")
                yield tuple(here), f"moved {distance}" * is_best
        elif not {"wait", "when", "arrives"} & set(at):  # the notes have told of these
            is_order = at[0] == "orders"
            place = stops(force.position, force.orders)[int(at[1]) + 1 if is_order else 0]
            value = Form(unit_at((kind, 0, *at))).text(value_at(ours, at))
            yield place, f"{at[-1]} {typeset(value)}"
