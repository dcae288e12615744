import pytest
from picture_checks import pickett, write_scenario

from pickett.plots.saved import open_battle


@pytest.fixture(scope="session")
def scenario_file(tmp_path_factory):
    return write_scenario(tmp_path_factory.mktemp("a battle"))


@pytest.fixture(scope="session")
def run_folder(scenario_file):
    folder = scenario_file.parent / "run"
    done = pickett("run", scenario_file, "--out", folder, "--fields-every", 60)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def battle(run_folder):
    with open_battle(run_folder) as saved:
        yield saved
