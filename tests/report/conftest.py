"""A small study, really solved, and a real browser in which to open its report."""

import shutil

import pytest
import yaml
from playwright.sync_api import sync_playwright

from pickett.analysis.tables import analyse
from pickett.ensemble.backlog import find_backlog
from pickett.ensemble.batch import Batch, load_case, record_failure
from pickett.ensemble.prepare import prepare_wave
from pickett.ensemble.publish import publish
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.updates import Update
from pickett.ensemble.worker import solve_cases
from pickett.plots.study import write_study_figures
from pickett.report.page import write_report
from pickett.results.reader import open_results
from pickett.study.load import load_study
from pickett.study.sources import read_sources

ATTACKER, DEFENDER = "<i>Red</i>", 'Blå "&amp;"'
NAMES = ["<b>A & B</b>", "$x_1$", "</script><!--", "{{ 1 + 1 }}"]


def unit(name, side, strength, position, bearing, **more):
    shape = {"front": 25, "depth": 14}
    serial = {"position": position, "bearing": bearing, "shape": shape}
    return {"name": name, "side": side, "strength": strength, "morale": 1} | serial | more


SCENARIO = {
    "name": "ford",
    "grid": {"nx": 64, "ny": 48, "spacing": 8},
    "time": {"step": 1, "duration": 245},
    "sides": {"attacker": ATTACKER, "defender": DEFENDER},
    "terrain": {
        "elevation": "heights.csv",
        "features": "features.geojson",
        "kinds": {"<u>bog</u>": {"going": 0.5, "scale": 10}},
    },
    "model": {"fire_area": 1e7},
    "units": [
        unit(NAMES[0], ATTACKER, 1200, [150, 250], 90, orders=[{"march": {"to": [280, 250]}}]),
        unit(NAMES[1], DEFENDER, 700, [340, 250], 270),
        unit(NAMES[2], ATTACKER, 500, [150, 120], 90, orders=[{"march": {"to": [280, 130]}}]),
        unit(NAMES[3], DEFENDER, 400, [350, 130], 270),
    ],
    "batteries": [
        {"name": "<s>Guns", "side": DEFENDER, "guns": 2.5, "position": [440, 190], "bearing": 270}
    ],
}
BOG = """{"type": "FeatureCollection", "features": [{"type": "Feature",
  "properties": {"kind": "<u>bog</u>"}, "geometry": {"type": "Polygon",
  "coordinates": [[[40, 40], [120, 40], [120, 90], [40, 90], [40, 40]]]}}]}"""
STUDY = {
    "scenario": "ford.yaml",
    "cases": 40,
    "perturb": [
        {"target": "units.*.strength", "scale": {"uniform": [0.7, 1.3]}},
        {"target": "units.*.morale", "scale": {"uniform": [0.02, 1]}, "draw": "side"},
    ],
    "variants": {"damp-powder": {"set": {"batteries.*.guns": 0, "model.infantry_fire": 1}}},
}


class Solved:
    """A study's files and results."""

    def __init__(self, folder):
        self.folder = folder
        self.results = folder / "results/raid"
        self.report = self.results / "report.html"

    def study(self):
        return load_study(self.folder / "raid.yaml")

    def snapshot(self):
        return Snapshot.take(read_sources(self.folder / "raid.yaml"), self.results)

    def solve(self, study):
        (self.folder / "ford.yaml").write_text(yaml.safe_dump(SCENARIO))
        (self.folder / "raid.yaml").write_text(yaml.safe_dump(study))
        (self.folder / "heights.csv").write_text("x,y,z\n0,0,0\n504,0,9\n0,376,2\n504,376,12\n")
        (self.folder / "features.geojson").write_text(BOG)
        update = find_backlog(self.snapshot()).update
        prepare_wave(self.snapshot(), update)
        serials = len(self.study().numbers) * len(self.study().makers)
        solve_cases(Batch(update.folder / "0", f"0-{serials - 1}"))
        self.finish()
        return self

    def fail(self, serials, reason):
        (update,) = Update.all_in(self.results)
        for serial in serials:
            batch = Batch(update.folder / "0", f"{serial}-{serial}")
            (task,) = update.queue(0).tasks(range(serial, serial + 1))
            record_failure(batch, task, load_case(batch, task), reason)
        self.finish()

    def finish(self):
        publish(self.snapshot(), *Update.all_in(self.results))
        analyse(results := open_results(self.results), results.design)


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    study = Solved(tmp_path_factory.mktemp("report")).solve(STUDY)
    write_study_figures(open_results(study.results))
    write_report(open_results(study.results))
    return study


@pytest.fixture
def copy(solved, tmp_path):
    return Solved(shutil.copytree(solved.folder, tmp_path / "copy"))


@pytest.fixture
def baseline_alone(tmp_path):
    return Solved(tmp_path).solve({"scenario": "ford.yaml", "cases": 0})


@pytest.fixture(scope="module")
def browser():
    if (chromium := shutil.which("chromium")) is None:
        pytest.skip("needs `chromium` on the PATH; on Debian, apt-get install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Opens a report. The test then fails on any console message, exception or request."""
    pages, troubles = [], []

    def open_report(report, **device):
        def on_request(request):
            if request.url != report.as_uri() and not request.url.startswith(("data:", "blob:")):
                troubles.append(request.url)

        pages.append(page := browser.new_page(offline=True, **device))
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.on("request", on_request)
        page.goto(report.as_uri())
        return page

    yield open_report
    for page in pages:
        page.close()
    assert troubles == []
