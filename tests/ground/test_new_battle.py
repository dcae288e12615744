"""docs/how-to/gis.md, run as it is written."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/how-to/gis.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE))


@pytest.mark.slow
def test_the_page_runs_through_to_its_tracks(tmp_path):
    folder = tmp_path / "with spaces"
    folder.mkdir()
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    done = subprocess.run(
        ["bash", "-euc", blocks("sh")],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    assert "warning:" not in done.stdout

    project = folder / "my-battles"
    assert all(
        json.loads((project / "results/once/summary.json").read_text())["casualties"].values()
    )
    assert len(json.loads((project / "tracks.geojson").read_text())["features"]) == 4
    assert (project / "heron-ridge/map.png").read_bytes().startswith(b"\x89PNG")
