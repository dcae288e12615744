import shutil
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.colors import to_rgb
from picture_checks import (
    ATTACKER,
    DEFENDER,
    HOLDER,
    MARCHER,
    RESERVE,
    all_lettering,
    colour_at,
    labels_of,
    legend_of,
    outlines,
    overlapping,
    pickett,
    pixels_of,
    with_gid,
    words_of,
)

from pickett.cli.plot import film, plot
from pickett.errors import InputError
from pickett.plots import forces, palette
from pickett.plots.ground import Backdrop, shaded_relief
from pickett.plots.labels import Label, place_labels
from pickett.plots.looks import looks_of
from pickett.plots.maps import battle_figure, scenario_figure, snapshots_figure
from pickett.plots.saved import open_battle
from pickett.plots.sheet import View, view_around
from pickett.plots.style import freeze_layout, house_style, new_figure, save_figure
from pickett.scenario.load import load_scenario
from pickett.scenario.schema import Grid

PLACES = ["Ring Wood", "High Road"]


@pytest.fixture(scope="module")
def plan(scenario_file):
    return scenario_figure(load_scenario(scenario_file))


def test_a_scenario_shows_its_units_routes_and_batteries(plan):
    axes = plan.axes[0]
    (marcher,) = outlines(axes, "attacker")
    assert marcher.centroid.coords[0] == pytest.approx((120, 250), abs=0.5)
    west, south, east, north = marcher.bounds
    assert (north - south) / (east - west) == pytest.approx(40 / 16, rel=0.01)
    # Facing north-east, a line runs from north-west to south-east.
    reserve = outlines(axes, "defender")[1]
    assert reserve.contains(shapely.Point(560 - 40, 440 + 40))
    assert not reserve.contains(shapely.Point(560 + 40, 440 + 40))
    assert with_gid(axes, "route")[0].get_xydata().tolist() == [[120, 250], [300, 230], [490, 250]]
    assert with_gid(axes, "defender batteries")[0].get_xydata().tolist() == [[600, 120]]
    assert labels_of(axes) == [MARCHER, HOLDER, RESERVE, "Guns", *PLACES]
    assert overlapping(all_lettering(plan)) == []


def test_a_scenario_shows_its_ground_with_a_legend_and_a_true_scale(plan):
    axes, pixels = plan.axes[0], pixels_of(plan)
    wood, clearing, low, high = (
        colour_at(pixels, axes, point) for point in [(60, 480), (120, 480), (30, 60), (690, 340)]
    )
    assert wood[1] > wood[0] + 10
    assert abs(clearing[1] - clearing[0]) < 8
    assert low.sum() > high.sum() + 50
    wanted = {f"{ATTACKER} infantry", f"{DEFENDER} battery", "Woods", "Road", "Worm fence"}
    assert wanted <= set(legend_of(plan))
    assert not {f"{ATTACKER} battery", "Stone wall"} & set(legend_of(plan))
    (scale,) = axes.artists
    metres = scale.size_bar.get_window_extent().width / axes.bbox.width * 712
    assert scale.txt_label.get_text() == f"{metres:.0f} m"


def test_the_scale_keeps_clear_of_the_forces(scenario_file):
    scenario = load_scenario(scenario_file, {"batteries.Guns.position": [650, 25]})
    axes = scenario_figure(scenario).axes[0]
    assert not axes.artists[0].get_window_extent().contains(*axes.transData.transform((650, 25)))


def test_names_are_drawn_as_typed_whatever_the_users_settings(scenario_file, tmp_path):
    with matplotlib.rc_context({"text.usetex": True}):
        save_figure(scenario_figure(load_scenario(scenario_file)), tmp_path / "plan.svg")
    glyphs = [
        use.get("{http://www.w3.org/1999/xlink}href")
        for use in ElementTree.parse(tmp_path / "plan.svg").findall(".//*[@id='label']//{*}use")
    ]
    assert len(glyphs) == len(MARCHER + HOLDER + RESERVE + "Guns" + "".join(PLACES))
    assert glyphs[0] == glyphs[4]  # the two dollar signs


def test_no_kind_of_the_users_looks_like_water_but_water():
    kinds = ["earthwork", "Mill Pond", "river_bridge", "marsh", "rail_fence", "hurdle fence", "x"]
    looks = looks_of([*kinds, "water", "road"])
    colours = {kind: to_rgb(look.colour) for kind, look in looks.items()}
    assert {kind for kind, (r, g, b) in colours.items() if b > g > r} == {"Mill Pond", "water"}
    assert len({look[1:] for look in looks.values()}) == len(looks)
    assert (
        list(looks).index("water") < list(looks).index("road") < list(looks).index("river_bridge")
    )


def test_a_pdf_embeds_one_font_and_other_letters_still_show(tmp_path, caplog):
    def drawn(title):
        with house_style():
            (figure := new_figure(2, 1)).add_subplot(title=title)
        save_figure(figure, tmp_path / "title.pdf")
        return (tmp_path / "title.pdf").read_bytes().count(b"/FontFile2")

    assert (drawn("The fitted rifles × 2"), drawn("Łódź, Бородино")) == (1, 2)
    assert not caplog.text


def test_relief_is_lit_from_the_north_west():
    y, x = np.mgrid[-20:21, -20:21]
    hill = 30 * np.exp(-(x**2 + y**2) / 150)
    image = shaded_relief(Backdrop(Grid(nx=41, ny=41, spacing=8), hill, hill, []))
    assert image[27, 13, :3].sum() > 1.1 * image[13, 27, :3].sum()


def test_contours_of_the_saved_field_are_the_gaussians_ellipses(battle):
    """A contour at density d encloses 2π × front × depth × ln(peak / d)."""
    levels, contours = forces.contour_levels(battle.scenario), forces.contours_at(battle, 0)
    for unit in battle.scenario.units:
        area = 2 * np.pi * 40 * 16
        outer = shapely.Polygon(contours[unit.name][0].to_polygons()[0])
        assert outer.area == pytest.approx(
            area * np.log(unit.strength / area / levels[0]), rel=0.03
        )
        assert outer.centroid.coords[0] == pytest.approx(unit.position, abs=1)


def test_each_panel_shows_the_battle_at_its_own_time(battle):
    marcher = battle.history.query("unit == @MARCHER").set_index("time_s")
    assert marcher.at[2400, "state"] == "retreating" != marcher.at[600, "state"]
    figure = snapshots_figure(battle, [600, 2400])
    for axes, time in zip(figure.axes, [600, 2400], strict=False):
        then = marcher.loc[time]
        assert outlines(axes, "attacker")[0].centroid.x == pytest.approx(then["x_m"], abs=12)
        title = " ".join(axes.get_title("left").split())
        assert f"{time // 60} min: {ATTACKER} {then['strength']:,.0f}," in title
        arrows = [line.get_xydata()[0] for line in axes.lines if line.get_gid() == "fleeing"]
        assert np.ravel(arrows).tolist() == ([then["x_m"], then["y_m"]] if time == 2400 else [])
        assert labels_of(axes) == [MARCHER, HOLDER, RESERVE] + PLACES * (time == 600)
    assert overlapping(all_lettering(figure)) == []


@pytest.mark.parametrize("view", [View(0, 0, 230, 568), View(0, 100, 712, 390)])
def test_long_titles_fit_panels_of_any_shape(battle, view):
    moments = [(battle, 0, "The Grand Army of the Northern Coalition " * 2)] * 3
    figure = battle_figure(moments, view, {}, heading="A heading")
    assert overlapping(all_lettering(figure)) == []


def test_a_run_without_fields_or_ground_is_sketched_and_says_so(run_folder, tmp_path, caplog):
    moved = shutil.copytree(run_folder, tmp_path / "run", ignore=shutil.ignore_patterns("*.nc"))
    with open_battle(moved) as battle:
        figure = snapshots_figure(battle, [600])
        x = battle.units_at(600).at[MARCHER, "x_m"]
    assert outlines(figure.axes[0], "attacker")[0].centroid.x == pytest.approx(x, abs=0.1)
    assert "sketched" in words_of(figure)
    assert "--fields-every" in caplog.text and "features.geojson" in caplog.text


@pytest.mark.parametrize(("count", "spread"), [(40, 0.1), (200, 0.5)])
def test_crowded_labels_never_overlap_and_omissions_are_counted(count, spread):
    figure = new_figure(3, 2.5)
    axes = figure.add_subplot(xlim=(-1, 1), ylim=(-1, 1))
    freeze_layout(figure)
    points = np.random.default_rng(1).uniform(-spread, spread, (count, 2))
    place_labels(axes, [Label(f"Unit {n}", tuple(point)) for n, point in enumerate(points)])
    texts = with_gid(axes, "label")
    assert len(texts) >= 30 and overlapping(texts) == []
    assert all(axes.bbox.count_contains(t.get_window_extent().corners()) == 4 for t in texts)
    notes = [text.get_text() for text in axes.texts if text not in texts]
    assert notes == ([] if count == 40 else [f"No room for {count - len(texts)} of the names"])


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.tuples(st.integers(8, 2000), st.integers(8, 2000)),
    st.lists(st.tuples(st.floats(0, 1), st.floats(0, 1)), min_size=1, max_size=5),
)
def test_a_view_holds_all_its_points(size, shares):
    grid = Grid(nx=size[0], ny=size[1], spacing=8)
    points = np.array(shares) * grid.extent
    view = view_around(points, grid, (0.7, 1.15))
    assert shapely.box(*view).buffer(1e-6).covers(shapely.MultiPoint(points))
    assert 0.39 < view.aspect < 2.51


# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
EYES = {
    "grey": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("colours", [palette.SIDE_COLOURS, palette.OUTCOME_COLOURS])
def test_colours_differ_in_lightness_to_every_eye(colours, eye):
    linear = np.array([to_rgb(colour) for colour in colours.values()]) ** 2.2
    luminance = (linear @ np.transpose(EYES[eye])).clip(0, 1) @ [0.2126, 0.7152, 0.0722]
    assert np.diff(np.sort(116 * np.cbrt(luminance))).min() > 12  # CIE L*


def test_the_command_draws_a_scenario_and_solves_nothing(scenario_file, tmp_path):
    done = pickett("plot", scenario_file, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "Wrote ford.png\n", "")
    assert [file.name for file in tmp_path.iterdir()] == ["ford.png"]
    assert (tmp_path / "ford.png").read_bytes().startswith(b"\x89PNG")


def test_a_time_between_saves_is_drawn_at_the_nearest(run_folder, tmp_path, capsys):
    plot(run_folder / "fields.nc", at=[10.2], out=tmp_path / "new" / "one.PDF")
    assert "Nothing was saved at 10.2 min: drawing 10 min." in capsys.readouterr().err
    assert (tmp_path / "new" / "one.PDF").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("command", "source", "options", "message"),
    [
        (plot, "run", {"at": [46]}, "runs from 0 to 45 min"),
        (plot, "run", {"at": [float("nan")]}, "cannot draw minute nan"),
        (plot, "run", {"at": [1] * 13}, "at most 12"),
        (plot, "run", {"case": 3}, "needs a study's folder"),
        (plot, "ford.yaml", {"at": [1]}, "need results"),
        (plot, ".", {}, "has no scenario.yaml"),
        (plot, "nowhere", {}, "no such file or folder"),
        (film, "ford.yaml", {}, "a film needs results"),
    ],
)
def test_a_wrong_request_is_explained(run_folder, command, source, options, message):
    with pytest.raises(InputError, match=message):
        command(run_folder.parent / source, **options)


def test_an_input_is_never_taken_for_the_output(scenario_file):
    with pytest.raises(InputError, match=r"ends in \.png"):
        plot(scenario_file, out=scenario_file)


@pytest.mark.parametrize("name", ["fields.nc", "history.parquet"])
def test_a_truncated_result_is_named(run_folder, tmp_path, name):
    file = shutil.copytree(run_folder, tmp_path / "run") / name
    file.write_bytes(file.read_bytes()[:3000])
    with pytest.raises(InputError, match=f"{name}: this file is damaged"):
        plot(file.parent)


def test_a_scenario_edited_after_its_run_is_refused(run_folder, tmp_path):
    file = shutil.copytree(run_folder, tmp_path / "run") / "scenario.yaml"
    file.write_text(file.read_text(encoding="utf-8").replace("x_1", "x_2"), encoding="utf-8")
    with pytest.raises(InputError, match="other units"):
        plot(file.parent)
