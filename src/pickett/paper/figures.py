"""The paper's five figures, drawn from our inputs and results."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pickett.paper import published
from pickett.paper.tables import numbered_forces
from pickett.plots.ensemble import study_figure
from pickett.plots.ensemble_data import read_ensemble
from pickett.plots.ground import (
    Backdrop,
    draw_features,
    draw_going,
    draw_height_contours,
)
from pickett.plots.labels import Label, place_labels
from pickett.plots.looks import kind_name
from pickett.plots.maps import (
    action_view,
    battle_figure,
    contour_note,
    draw_deployment,
    footprints,
    label_deployment,
    moment_title,
)
from pickett.plots.orders import ordered_places
from pickett.plots.places import distinct_places, features_within, middle
from pickett.plots.saved import SavedBattle, nearest, open_battle
from pickett.plots.sheet import (
    add_colour_bar,
    add_height_bar,
    finish_sheet,
    map_panels,
    view_around,
    whole_map,
)
from pickett.plots.style import add_legend, house_style
from pickett.results.reader import open_results
from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Unit
from pickett.terrain.features import Feature

ARMY_MINUTES = (0, 20, 30, 40)
BRIGADE_MINUTES = (0, 25, 33, 43)
CONTACT_SHARE = 0.01  # of all the losses in close combat

# The places that the paper's captions name, by their features' names in the baseline.
LANDMARKS = {"Emmitsburg Road": "Emmitsburg Road", "Cemetery Ridge wall and the Angle": "The Angle"}


@house_style()
def battlefield(scenario_file: Path) -> Figure:
    """Figure 1."""
    scenario = load_scenario(scenario_file)
    backdrop = Backdrop.of(scenario)
    view, places = whole_map(scenario.grid), ordered_places(scenario)
    figure, (deployment, overlay) = map_panels(view, places, 2, 1, tallest=3.8)
    entries = draw_deployment(deployment, scenario, backdrop)
    add_height_bar(figure, [deployment], backdrop)
    add_colour_bar(
        figure, [overlay], draw_going(overlay, backdrop), "Going T, the share of full speed"
    )
    entries += draw_height_contours(overlay, backdrop)
    draw_features(overlay, replace(backdrop, features=roads(backdrop)))
    add_legend(figure, entries, contour_note(scenario))
    titles = [
        "(a) The ground and the forces at the start, numbered as in tables 1 and 2",
        "(b) The overlay and its features, with roads and heights",
    ]
    finish_sheet(figure, titles)
    label_deployment(deployment, scenario, [f"{n}. {f.name}" for n, f in numbered_forces(scenario)])
    place_labels(overlay, feature_labels(backdrop))
    return figure


def roads(backdrop: Backdrop) -> list[Feature]:
    """In the overlay a road is lost between its fences, so it is drawn on top."""
    return [feature for feature in backdrop.features if feature.kind == "road"]


def feature_labels(backdrop: Backdrop) -> list[Label]:
    """Name the named features, and an example of each other kind."""
    shown = features_within(backdrop, (0, 0, *backdrop.grid.extent))
    chosen = distinct_places(shown)
    for feature in sorted(shown, key=lambda f: (bool(f.name), -f.geometry.length)):
        if all(feature.kind != other.kind for other in chosen):
            chosen.append(replace(feature, name=kind_name(feature.kind)))
    return [Label(f.name, middle(f.geometry), bold=f.kind == "road") for f in chosen]


def snapshots(
    battle: SavedBattle, minutes: tuple[int, ...], labels: Mapping[str, str], note: str = ""
) -> Figure:
    times = sorted({nearest(battle.times, 60 * minute) for minute in minutes})
    moments = [(battle, time, moment_title(battle, time)) for time in times]
    return battle_figure(moments, action_view(battle), labels, landmarks(battle.backdrop), note)


def landmarks(backdrop: Backdrop) -> list[Label]:
    named = {feature.name: feature.geometry for feature in backdrop.features}
    return [Label(text, middle(named[name])) for name, text in LANDMARKS.items() if name in named]


def armies(folder: Path) -> Figure:
    """Figure 2."""
    with open_battle(folder) as battle:
        return snapshots(battle, ARMY_MINUTES, {})


def terrain_and_flat(terrain_folder: Path, flat_folder: Path) -> Figure:
    """Figure 3."""
    with open_battle(terrain_folder) as terrain, open_battle(flat_folder) as flat:
        time = first_contact(terrain)
        moments = [
            (battle, time, f"{title}\n{moment_title(battle, time)}")
            for battle, title in ((terrain, "With terrain"), (flat, "Flat ground"))
        ]
        corners = np.vstack([footprints(battle.units_at(time)) for battle in (terrain, flat)])
        return battle_figure(moments, view_around(corners, terrain.scenario.grid, (1.15, 1.15)), {})


def first_contact(battle: SavedBattle) -> float:
    """The whole minute in which close combat begins to tell, or else that of the heaviest fire."""
    totals = battle.history.groupby("time_s")[["close_losses", "ranged_losses"]].sum()
    if (close := totals["close_losses"]).max() >= 1:
        seconds = (close >= CONTACT_SHARE * close.max()).idxmax()
    else:
        seconds = totals["ranged_losses"].diff().idxmax()
    return battle.time_near(seconds // 60)


def brigades(folder: Path) -> Figure:
    """Figure 4."""
    with open_battle(folder) as battle:
        numbers = {
            u.name: str(n) for n, u in numbered_forces(battle.scenario) if isinstance(u, Unit)
        }
        return snapshots(battle, BRIGADE_MINUTES, numbers, "Units are numbered as in table 1. ")


def ensemble(folder: Path) -> Figure:
    """Figure 5."""
    shares = ", ".join(f"{share:.1%}" for share in published.SHARES.values())
    note = f"The paper's shares, in the same order: {shares}"
    return study_figure(read_ensemble(open_results(folder)), "ensemble", note)


FIGURES: dict[int, Callable[..., Figure]] = {
    1: battlefield,
    2: armies,
    3: terrain_and_flat,
    4: brigades,
    5: ensemble,
}
