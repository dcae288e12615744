import pytest
import yaml

from pickett.errors import InputError
from pickett.study.load import load_study

SCENARIO = """\
name: ford
grid: {nx: 101, ny: 51, spacing: 10}
time: {step: 1, duration: 100}
sides: {attacker: Red, defender: Blue}
terrain: {open_ground: 0.8}
units:
  - name: Ash
    side: Red
    strength: 1000
    morale: 1
    position: [100, 250]
    bearing: 355
    shape: {front: 40, depth: 20}
    orders:
      - face: {toward: [400, 250]}
      - march: {to: [400, 250]}
      - face: {toward: [900, 100]}
      - march: {to: [600, 250], bearing: 100, shape: {front: 30, depth: 30}}
      - face: 45
      - face: enemy
  - {name: St. Élie, side: Red, strength: 500, morale: 0.8, position: [100, 100], bearing: 90,
     shape: {front: 40, depth: 20}}
  - {name: Oak, side: Blue, strength: 700, morale: 1, position: [800, 250], bearing: 270,
     shape: {front: 40, depth: 20}, orders: [{wait: {enemy_within: 300}}]}
batteries:
  - {name: Elm, side: Blue, guns: 6, position: [850, 300], bearing: 270}
"""


@pytest.fixture
def write(tmp_path):
    """Write a study of a small scenario, given its keys or its text."""
    (tmp_path / "ford.yaml").write_text(SCENARIO, encoding="utf-8")

    def write(text=None, name="study.yaml", **keys):
        if text is None:
            text = yaml.safe_dump({"scenario": "ford.yaml", "cases": 20} | keys, sort_keys=False)
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return write


@pytest.fixture
def study(write):
    return lambda *perturb, **keys: load_study(write(perturb=list(perturb), **keys))


@pytest.fixture
def refusal(write, tmp_path):
    """The message for a study whose first two lines are sound."""

    def refusal(text, head="scenario: ford.yaml\ncases: 20\n"):
        with pytest.raises(InputError) as error:
            load_study(write(head + text))
        return str(error.value).replace(f"{tmp_path}/", "")

    return refusal
