"""Orders that depend on the battle, and what each unit is doing, on maps and in films."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from mill import AREA, MILL
from picture_checks import all_lettering, labels_of, legend_of, outlines, overlapping, with_gid

import pickett
from pickett.plots.film import Stage
from pickett.plots.maps import snapshots_figure
from pickett.plots.palette import FLASH
from pickett.plots.saved import open_battle
from pickett.plots.style import house_style


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    pickett.run(MILL, folder := tmp_path_factory.mktemp("mill"), fields_every=20)
    with open_battle(folder) as battle:
        yield battle


def first(battle, query):
    return battle.history.query(query).iloc[0]


def test_a_map_of_orders_has_attacks_reactions_waits_and_the_measures_area():
    (axes,) = (figure := pickett.plot(pickett.load_scenario(MILL))).axes
    assert with_gid(axes, "attack")[0].get_xydata().tolist() == [[300, 130], [480, 320]]
    assert with_gid(axes, "reaction")[0].get_xydata().tolist() == [[300, 130], [200, 60]]
    assert with_gid(axes, "areas")[0].get_segments()[0][:4].tolist() == AREA
    assert {
        "waits until Picket breaks or 6 min",
        "comes here when 25% are lost",
        "arrives at 10 min",
        "<i>held",
    } <= set(labels_of(axes))
    assert overlapping(all_lettering(figure)) == []


def test_each_panel_marks_what_its_units_are_doing(mill):
    moments = {
        "halted": first(mill, "activity == 'halted'"),
        "firing": first(mill, "activity == 'firing'"),
        "surrendering": first(mill, "captured > 20"),
        "taken": first(mill, "strength < 0.4"),
    }
    figure = snapshots_figure(mill, [row.time_s for row in moments.values()])
    for axes, (conduct, row) in zip(figure.axes, moments.items(), strict=True):
        marked = [place for line in with_gid(axes, conduct) for place in line.get_xydata().tolist()]
        assert [row.x_m, row.y_m] in marked
    assert not with_gid(figure.axes[0], "taken") and not with_gid(figure.axes[3], "halted")
    assert {"Halted to fire", "Firing", "All taken"} <= set(legend_of(figure))


def test_units_and_batteries_are_absent_until_they_arrive(mill):
    figure = snapshots_figure(mill, [460, 500, 620])
    assert [len(outlines(axes, "defender")) for axes in figure.axes] == [1, 1, 2]
    assert [len(with_gid(axes, "defender absent")) for axes in figure.axes] == [1, 1, 0]
    assert [len(with_gid(axes, "defender batteries absent")) for axes in figure.axes] == [1, 0, 0]
    assert {"Yet to arrive", "Battery yet to arrive"} <= set(legend_of(figure))


def test_a_film_flashes_where_men_fire_and_names_them(mill):
    def count(pixels, place, colour, reach):
        x, y = stage.map.transData.transform(place).astype(int)
        near = pixels[::-1][y - reach : y + reach, x - reach : x + reach, :3]
        return (np.abs(near - 255 * np.array(to_rgb(colour))).sum(axis=2) < 30).sum()

    firing = first(mill, "activity == 'firing' and unit == 'Picket'")
    with house_style():
        stage = Stage(mill)
        assert count(stage.frame(firing.time_s), (480, 320), FLASH, 8) > 10
        assert count(start := stage.frame(0), (480, 320), FLASH, 8) == 0
        assert count(start, (120, 320), "#a8260f", 60) > 30  # the colour of names alone
