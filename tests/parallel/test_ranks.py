"""Real MPI ranks and threads give the bits of one core, and fail as one."""

import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from commands_run import BIN, ROOT, launch, run, summary_of
from solver.battles import MEN_AS_THEY_WERE, SCENARIOS, battery, battle, march, unit, write_areas

from pickett.scenario.save import save_scenario

FIELDS = ("--fields-every", 100)
OPTIONS = {"line_of_sight": "all", "gun_losses": True} | MEN_AS_THEY_WERE | {"halt_within": 0}
VARIANTS = {
    "plain": {},
    "diffusion": {"model": {"diffusion": 2}},
    **{
        f"{stepping}, with every option": {"solver": {"stepping": stepping}, "model": OPTIONS}
        for stepping in ("adaptive", "lean")
    },
}


@pytest.fixture(scope="module", params=VARIANTS)
def alone(request, tmp_path_factory):
    """Units march north and south through each other, and so across every edge between strips."""
    folder = tmp_path_factory.mktemp("alone")
    guns, more = [battery("Blue guns", (330, 560), 180)], VARIANTS[request.param]
    if "solver" in more:
        areas = write_areas(
            folder / "areas.json", woods=(230, 240, 270, 330), corn=(310, 0, 480, 400)
        )
        kinds = {"woods": {"height": 10}, "corn": {"cover": 0.5}}
        more = more | {"terrain": {"features": areas, "kinds": kinds}}
        guns.append(battery("Red guns", (320, 150), 0, orders=[march(320, 330)], ammunition=50))
        guns.append(battery("Blue late", (320, 300), 180, arrives=100))
    scenario = battle(
        unit("Red", (300, 200), 0, march(340, 520), morale=0.6),
        unit("Red far", (650, 60), 0, march(650, 200), front=12, depth=12),
        unit("Blue", (330, 400), 180, march(300, 120, bearing=200), morale=0.9),
        unit("Blue still", (200, 330), 90, arrives=60 * ("solver" in more)),
        batteries=guns,
        duration=400,
        **more,
    )
    save_scenario(scenario, folder / "battle.yaml")
    summary_of(folder / "battle.yaml", folder, *FIELDS)
    history = pd.read_parquet(folder / "history.parquet")
    assert history["close_losses"].max() > 50 and history["ranged_losses"].max() > 5
    assert "retreating" in set(history["state"])
    return folder


# Ranks spin while they wait, so more of them than cores are slow.
CROWDED = [pytest.param(*n, marks=pytest.mark.slow) for n in [(2, 2), (3, 1), (4, 1), (4, 2)]]


@pytest.mark.parametrize(("ranks", "threads"), [(1, 2), (2, 1), *CROWDED])
def test_any_split_gives_the_same_bits(alone, tmp_path, ranks, threads):
    summary = summary_of(
        alone / "battle.yaml", tmp_path, "--threads", threads, *FIELDS, ranks=ranks
    )
    assert (summary["run"]["ranks"], summary["run"]["threads"]) == (ranks, threads)
    for table in alone.glob("*.parquet"):
        ours, theirs = pd.read_parquet(tmp_path / table.name), pd.read_parquet(table)
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True)
    with xr.open_dataset(tmp_path / "fields.nc") as a, xr.open_dataset(alone / "fields.nc") as b:
        assert np.array_equal(a["density"], b["density"])


@pytest.mark.slow
def test_case_0_is_the_same_on_two_ranks(tmp_path):
    scenario = ROOT / "baseline" / "brigades.yaml"
    one, two = (summary_of(scenario, tmp_path / str(n), ranks=n) for n in (1, 2))
    assert two["run"]["ranks"] == 2
    assert one["casualties"] == two["casualties"]


@pytest.mark.slow
def test_ranks_may_be_as_many_as_the_strips_but_no_more(tmp_path):
    scenario = battle(unit("Red", (100, 28), 90, march(200, 28), front=10), duration=60, ny=8)
    save_scenario(scenario, file := tmp_path / "thin.yaml")
    assert summary_of(file, tmp_path, ranks=3)["survivors"]["Red"] == 1000
    done = run(file, tmp_path, ranks=4)
    assert done.returncode == 2
    assert done.stderr.count("4 ranks are too many") == 1
    assert "at most 3" in done.stderr


FAULTY = """
import os, sys
from pickett.cli import main
from pickett.parallel import team

def collect_tallies(battle, real=team.collect_tallies):
    if battle.clock[0]["stop"] == 20 and os.environ["PMI_RANK"] in os.environ["FAULTY"]:
        raise ZeroDivisionError("made " + "on purpose")
    real(battle)

team.collect_tallies = collect_tallies
main()
"""


@pytest.mark.parametrize("faulty", ["0", "1 2"])
def test_an_exception_on_some_ranks_ends_all_with_one_message(tmp_path, faulty):
    words = (sys.executable, "-c", FAULTY, "run", SCENARIOS / "wheel.yaml", "--out", tmp_path)
    done = launch(*words, ranks=3, env={"FAULTY": faulty})
    assert done.returncode == 1
    assert done.stderr.count("made on purpose") == 1
    assert f"Rank {faulty[0]} of 3" in done.stderr
    assert not (tmp_path / "summary.json").exists()


def test_bad_input_is_reported_once(tmp_path):
    done = run(SCENARIOS / "wheel.yaml", tmp_path, "--set", "model.difusion=1", ranks=3)
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1
    assert "diffusion" in done.stderr


def test_worlds_of_one_are_refused(tmp_path):
    # Each task is cut off from the launcher, as under plain srun, so that MPI starts it alone.
    script = (
        "export SLURM_STEP_NUM_TASKS=$PMI_SIZE SLURM_PROCID=$PMI_RANK;"
        ' unset PMI_FD PMI_PORT PMI_RANK PMI_SIZE MPI_LOCALNRANKS; exec "$@"'
    )
    words = (BIN / "pickett", "run", SCENARIOS / "wheel.yaml", "--out", tmp_path)
    done = launch("sh", "-c", script, "sh", *words, ranks=2)
    assert done.returncode == 1
    assert done.stderr.count("MPI sees a world of 1") == 1
    assert not (tmp_path / "summary.json").exists()
