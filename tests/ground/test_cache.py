import shutil

import pytest
from ground_files import box, feature, going_of, scenario_of, survey, write_features, write_tiff
from numpy.testing import assert_array_equal

from pickett.terrain import cache, going
from pickett.terrain.ground import ground_hash


@pytest.fixture
def path(tmp_path):
    return write_features(tmp_path, feature("fence_worm", "Polygon", [box(50, 50, 150, 150)]))


def test_ground_is_built_once_and_its_warning_is_kept(path, monkeypatch, caplog):
    first = going_of(path)
    monkeypatch.delattr(going, "going_field")
    going_of(path)[:] = 0  # a caller's change stays its own
    assert_array_equal(going_of(path), first)
    assert len(caplog.records) == 1
    cache.recent.clear()  # as in a new process
    assert_array_equal(going_of(path), first)
    assert len(caplog.records) == 2


def test_a_damaged_cache_is_rebuilt(path, ground_cache):
    first = going_of(path)
    cache.recent.clear()
    for stored in ground_cache.iterdir():
        stored.write_bytes(stored.read_bytes()[:500])
    assert_array_equal(going_of(path), first)


def test_the_cache_stays_within_its_size(path, ground_cache, monkeypatch):
    monkeypatch.setattr(cache, "DISK_BYTES", 25_000)  # two fields, besides the newest
    for tenths in range(1, 9):
        going_of(path, open_ground=tenths / 10)
    assert len(list(ground_cache.iterdir())) == 3


def test_the_hash_follows_content_and_settings_but_not_place(path, tmp_path):
    def hash_of(file, key="features", **settings):
        return ground_hash(scenario_of(file, key, **settings))

    assert hash_of(shutil.copy(path, tmp_path / "copy.json")) == hash_of(path)
    hashes = [hash_of(path), hash_of(path, spacing=4), hash_of(path, open_ground=0.7)]
    hashes += [hash_of(path, omit=["road"]), hash_of(path, kinds={"road": {"going": 0.9}})]
    path.write_text(path.read_text().replace("150", "160"))
    tiff = write_tiff(tmp_path / "dem.tif", *survey())
    hashes += [hash_of(path), hash_of(tiff, "elevation")]
    hashes.append(hash_of(tiff, "elevation", elevation_unit="feet"))
    tiff.with_suffix(".prj").write_text("another CRS")
    hashes.append(hash_of(tiff, "elevation"))
    assert len(set(hashes)) == len(hashes)
