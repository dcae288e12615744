import pytest

from pickett.errors import InputError
from pickett.scenario.load import load_scenario


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in a fresh working folder, so that messages show short names."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write_file


@pytest.fixture
def load(write):
    return lambda content, *changes: load_scenario(write("battle.yaml", content), changes)


@pytest.fixture
def errors(load):
    """The lines of the error that a scenario gives."""

    def lines(content, *changes):
        with pytest.raises(InputError) as failure:
            load(content, *changes)
        return str(failure.value).splitlines()

    return lines
