"""Maps of a scenario before it is solved, and of a saved battle at chosen times."""

from collections import Counter
from collections.abc import Mapping, Sequence
from string import ascii_lowercase

import numpy as np
import pandas as pd
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pickett.files.wording import moment
from pickett.plots import forces
from pickett.plots.batteries import draw_batteries, first_emplacements, state_entries
from pickett.plots.conduct import conduct_entries, draw_conduct
from pickett.plots.ground import Backdrop, draw_ground
from pickett.plots.labels import Label, place_labels
from pickett.plots.orders import all_notes, draw_orders, legs_of, notes_on, ordered_places
from pickett.plots.places import draw_areas, place_names
from pickett.plots.saved import SavedBattle
from pickett.plots.sheet import (
    View,
    add_height_bar,
    columns_for,
    finish_sheet,
    map_panels,
    view_around,
    whole_map,
)
from pickett.plots.sight import draw_sight, find_watcher, first_stance, stance_at
from pickett.plots.style import add_legend, house_style, wrapped
from pickett.results.measures import own_measures
from pickett.scenario.schema import Scenario

SKETCH_NOTE = "Without fields, units are sketched from their centroids, bearings and ordered shapes"
MOST_PANELS = 12
MOST_NOTES, MOST_LINES, MOST_ALIKE = 30, 4, 4  # of orders in words


def contour_note(scenario: Scenario, sketched: bool = False) -> str:
    levels = ", ".join(f"{level:g}" for level in forces.contour_levels(scenario))
    return f"Density contours at {levels} men/m²" + (f"\n{SKETCH_NOTE}" if sketched else "")


def outer_outlines(contours: forces.Contours) -> list[shapely.Geometry]:
    outer = (unit[0] for unit in contours.values() if unit)
    return [shapely.Polygon(ring) for outline in outer for ring in outline.to_polygons()]


def obstacles(scenario: Scenario, view: View) -> list[shapely.Geometry]:
    """Where the units, their routes and goals, and the arrows of first bearing lie."""
    reach = (view.east - view.west) / 45
    marks = outer_outlines(forces.first_contours(scenario))
    for force in forces.all_forces(scenario):
        for _, points in legs_of(scenario, force):
            marks += [
                shapely.LineString(points),
                *shapely.buffer(shapely.points(points[1:]), reach / 4),
            ]
        angle = np.radians(force.bearing)
        tip = force.position + reach * np.array([np.sin(angle), np.cos(angle)])
        marks.append(shapely.LineString([force.position, tip]))
    return marks


def draw_deployment(axes: Axes, scenario: Scenario, backdrop: Backdrop) -> list[Artist]:
    """Draw the ground and the forces at the start, and return the legend's entries."""
    ground = draw_ground(axes, backdrop)
    absent = {unit.name for unit in scenario.units if unit.arrives}
    forces.draw_contours(axes, scenario, forces.first_contours(scenario), absent)
    draw_batteries(axes, scenario, emplacements := list(first_emplacements(scenario).values()))
    late = conduct_entries(["absent"] * bool(absent))
    late += state_entries({battery.state for battery in emplacements})
    return [*forces.force_entries(scenario), *late, *ground]


def label_deployment(axes: Axes, scenario: Scenario, texts: Sequence[str]) -> None:
    """Label the units and then the batteries, in the scenario's order."""
    named = zip(forces.all_forces(scenario), texts, strict=True)
    labels = [forces.force_label(scenario, force, text) for force, text in named]
    place_labels(axes, labels, outer_outlines(forces.first_contours(scenario)))


def order_notes(scenario: Scenario) -> tuple[list[Label], list[str]]:
    """Waits and reactions: as labels, but for those that many share, which are said once."""
    told = [(force, notes_on(force)) for force in forces.all_forces(scenario)]
    counts = Counter((force.side, it) for force, notes in told for it in all_notes(notes))
    common = {key: count for key, count in counts.most_common(MOST_LINES) if count > MOST_ALIKE}
    labels = []
    for force, notes in told:
        colour = forces.force_label(scenario, force, "").colour
        for place, texts in notes.items():
            if own := [text for text in texts if (force.side, text) not in common]:
                labels.append(Label(own[0], place, colour, notes=own[1:MOST_LINES]))
    lines = [f"Each of {count} {side} units {text}" for (side, text), count in common.items()]
    if len(labels) > MOST_NOTES:
        return [], [*lines, "There are too many waits and reactions to label"]
    return labels, lines


@house_style()
def scenario_figure(scenario: Scenario, seen_by: str | None = None) -> Figure:
    backdrop = Backdrop.of(scenario).with_areas(own_measures(scenario))
    view = whole_map(scenario.grid)
    figure, (axes,) = map_panels(view, ordered_places(scenario), 1, 1, tallest=7)
    entries = draw_deployment(axes, scenario, backdrop) + draw_areas(axes, backdrop)
    entries += draw_orders(axes, scenario)
    if seen_by is not None:
        watcher = find_watcher(scenario, seen_by)
        entries += draw_sight(axes, scenario, backdrop, watcher, first_stance(watcher))
    add_height_bar(figure, [axes], backdrop)
    notes, shared = order_notes(scenario)
    add_legend(
        figure, entries, "\n".join([*(wrapped(it, 110) for it in shared), contour_note(scenario)])
    )
    finish_sheet(figure, [wrapped(scenario.name, 70)])
    names = [forces.force_label(scenario, it, it.name) for it in forces.all_forces(scenario)]
    place_labels(axes, names + notes + place_names(backdrop, view), obstacles(scenario, view))
    return figure


def footprints(history: pd.DataFrame) -> np.ndarray:
    """Opposite corners of a box around each row's formation."""
    angle = np.radians(history["bearing_deg"].to_numpy())
    turn = np.column_stack([np.cos(angle), np.sin(angle)])
    reach = 2.6 * np.hypot(
        history[["front_m"]].to_numpy() * turn, history[["depth_m"]].to_numpy() * turn[:, ::-1]
    )
    centres = history[["x_m", "y_m"]].to_numpy()
    return np.vstack([centres - reach, centres + reach])


def places_held(battle: SavedBattle) -> np.ndarray:
    """Points that span every battery, and every unit at every time."""
    batteries = [battery.path for battery in battle.batteries_at(battle.times[-1]).values()]
    return np.vstack([footprints(battle.history.query("strength >= 1 or time_s == 0")), *batteries])


def action_view(battle: SavedBattle, aspects: tuple[float, float] = (0.7, 1.15)) -> View:
    return view_around(places_held(battle), battle.scenario.grid, aspects)


def moment_title(battle: SavedBattle, time: float) -> str:
    """The time, and each side's infantry then."""
    sides = battle.scenario.sides.model_dump()
    counts = [f"{sides[role]}\xa0{men:,.0f}" for role, men in battle.strengths_at(time).items()]
    return f"{moment(time)}: {', '.join(counts)}"


@house_style()
def battle_figure(
    moments: Sequence[tuple[SavedBattle, float, str]],
    view: View,
    unit_labels: Mapping[str, str],
    landmarks: Sequence[Label] = (),
    note: str = "",
    heading: str = "",
    seen_by: str | None = None,
    only_retreats: bool = True,
) -> Figure:
    """A panel for each battle, time in seconds and title.

    The first battle gives the legend, and the first panel has the landmarks. The paper's figures
    mark only retreats.
    """
    count = len(moments)
    places = np.vstack([places_held(battle) for battle, _, _ in moments])
    figure, panels = map_panels(view, places, count, columns_for(view, count))
    ground, conducts, outlines = list[list[Artist]](), set[str](), []
    sight, states = list[Artist](), set[str]()
    for axes, (battle, time, _) in zip(panels, moments, strict=True):
        ground.append(draw_ground(axes, battle.backdrop) + draw_areas(axes, battle.backdrop))
        contours = forces.contours_at(battle, time)
        forces.draw_contours(axes, battle.scenario, contours, absent := battle.absent_at(time))
        emplacements = list(battle.batteries_at(time).values())
        draw_batteries(axes, battle.scenario, emplacements)
        states |= {battery.state for battery in emplacements}
        if seen_by is not None:
            watcher = find_watcher(battle.scenario, seen_by)
            stance = stance_at(battle, time, watcher)
            sight = draw_sight(axes, battle.scenario, battle.backdrop, watcher, stance)
        conducts |= {str(it.get_gid()) for it in draw_conduct(axes, battle, time, only_retreats)}
        conducts |= {"absent" for _ in absent}
        outlines.append(outer_outlines(contours))

    first = moments[0][0]
    entries = [*forces.force_entries(first.scenario), *conduct_entries(conducts)]
    entries += [*state_entries(states), *sight, *ground[0]]
    add_height_bar(figure, panels, first.backdrop)
    contours_are = contour_note(first.scenario, sketched=first.fields is None)
    add_legend(figure, entries, f"{note}Titles count each side's infantry. {contours_are}")
    letters = [f"({letter}) " if count > 1 else "" for letter in ascii_lowercase]
    finish_sheet(figure, [letters[n] + title for n, (_, _, title) in enumerate(moments)], heading)

    for axes, (battle, time, _), avoid in zip(panels, moments, outlines, strict=True):
        now = battle.units_at(time).query("conduct != 'destroyed'")
        labels = [
            forces.force_label(
                battle.scenario,
                unit,
                unit_labels[unit.name],
                tuple(now.loc[unit.name, ["x_m", "y_m"]]),
            )
            for unit in battle.scenario.units
            if unit.name in unit_labels and unit.name in now.index
        ]
        labels += landmarks if axes is panels[0] else []
        batteries = [battery.place for battery in battle.batteries_at(time).values()]
        place_labels(axes, labels, avoid, batteries, size=6 if count == 1 else 5.5)
    return figure


def snapshots_figure(
    battle: SavedBattle, times: Sequence[float], seen_by: str | None = None
) -> Figure:
    moments = [(battle, time, moment_title(battle, time)) for time in times]
    names = {unit.name: unit.name for unit in battle.scenario.units}
    view = action_view(battle)
    places = place_names(battle.backdrop, view)
    return battle_figure(
        moments, view, names, places, "", battle.title, seen_by, only_retreats=False
    )


def usual_minutes(battle: SavedBattle) -> list[float]:
    """Four, from the first to the last."""
    return [battle.times[-1] / 60 * third / 3 for third in range(4)]
