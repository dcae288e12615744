import numpy as np
import pytest
from imageio_ffmpeg import read_frames
from picture_checks import ATTACKER, DEFENDER, MARCHER, colour_at, overlapping, words_of

from pickett.cli.plot import film
from pickett.errors import PickettError
from pickett.plots.film import HEIGHT, WIDTH, Stage, encode
from pickett.plots.style import house_style


@pytest.fixture
def stage(battle):
    with house_style():
        yield Stage(battle)


def test_the_board_gives_the_time_and_each_sides_strength(battle, stage):
    stage.frame(1800)
    men = battle.history.query("time_s == 1800").groupby("side")["strength"].sum()
    assert men[ATTACKER] < 890
    assert stage.clock.get_text() == "30 min 00 s"
    assert stage.counts["attacker"].get_text() == f"{men[ATTACKER]:,.0f} men"
    assert stage.counts["defender"].get_text() == f"{men[DEFENDER]:,.0f} men"
    assert {ATTACKER, DEFENDER} <= set(words_of(stage.figure).splitlines())
    assert overlapping(stage.clock.axes.texts) == []


def test_the_film_follows_the_march_and_leaves_no_trail(battle, stage, run_folder, tmp_path):
    film(run_folder, out=tmp_path / "-a film.mp4")
    reader = read_frames(str(tmp_path / "-a film.mp4"))
    assert next(reader)["codec"] == "h264"
    frames = [np.frombuffer(frame, np.uint8).reshape(HEIGHT, WIDTH, 3) for frame in reader]
    assert len(frames) == 46

    def is_red(minute, when):
        place = battle.units_at(60 * when).loc[MARCHER, ["x_m", "y_m"]].to_numpy(float)
        red, green, _ = colour_at(frames[minute], stage.map, place).astype(int)
        return red - green > 35

    assert is_red(0, when=0) and not is_red(0, when=15)
    assert is_red(15, when=15) and not is_red(15, when=0)


def test_a_failed_encoding_keeps_the_old_film(tmp_path):
    (old := tmp_path / "battle.mp4").write_bytes(b"old")
    with pytest.raises(PickettError, match="FFmpeg could not write"):
        encode([np.zeros((HEIGHT, WIDTH, 4), np.uint8)], 0, old)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
