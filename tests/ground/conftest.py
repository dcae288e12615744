import pytest

from pickett.terrain import cache


@pytest.fixture(autouse=True)
def ground_cache(tmp_path, monkeypatch):
    """Each test builds its own ground. The compiled solver's cache is left alone."""
    folder = tmp_path / "ground cache"
    monkeypatch.setattr(cache, "cache_folder", lambda name: folder)
    monkeypatch.setattr(cache, "recent", {})
    return folder
