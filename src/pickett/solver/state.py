"""Everything that a battle in progress consists of.

The map is cut into blocks of 4 × 4 grid points. A unit's window is the set of blocks that hold
its men, and moves with them. All windows' blocks lie in one array, sorted by row, then unit, then
column, so a strip of the map is one slice of it: a thread's strip, a rank's tile or a halo.
"""

from dataclasses import dataclass

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.compiled.bundle import Bundle
from pickett.compiled.kernels import formula
from pickett.compiled.lanes import WIDTH
from pickett.model.forces import MOST_TARGETS
from pickett.model.situation import Situation, record

MISSING = -1
BLOCK = record(**dict.fromkeys(["unit", "column", "west", "east", "south", "north"], np.int32))

CLOCK = record(
    stop=int,  # the last of the battle's `times` that has been reached
    time=float,  # at this step's start
    step_end=float,
    steps=int,
    recorded=int,  # rows of the history, and those of them that need no more interpolating
    completed=int,
    last_time=float,  # at the start of the step before
    current=int,  # which of the two copies of the cells is the present
    time_left=float,  # in this step
    substep=float,  # the length of the part of the step now under way
    longest_substep=float,
    substeps=int,  # in this step
    travel=float,  # the furthest that anyone can have gone since the windows were fitted
    blocks_wanted=int,
    row_wanted=int,
    block_stages=int,
    status=int,
    limiting_unit=int,  # the one that limits the substep, or that has failed
)
OK, NEEDS_ROOM, NOT_A_NUMBER, TOO_STIFF = range(4)

# A unit's mass budget, and what else the solver keeps about it beside what the model does.
BUDGET = record(
    blocks=int,
    scale=float,  # true density over stored density
    men_per_tally=float,
    first_loss=float,  # to close combat, in the first stage
    first_strength=float,
    lag=float,  # the furthest that a man is from his place
    put_back=float,
    close_combat=float,  # k, at its full
    losing=float,  # men a second, of late
    poses=(float, (2, 6)),  # y2 and A, at the step's start and at its end
    start=(float, 3),  # the centroid and strength at the step's start
)

ENTRY = record(
    strength=float,
    x=float,
    y=float,
    bearing=float,
    morale=float,
    state=int,
    close_losses=float,
    ranged_losses=float,
    front=float,
    depth=float,
    ammunition=float,
    captured=float,
    activity=int,
)

# What the scheme keeps of the fire that each force gives and takes.
FIRE = record(
    velocity_x=float,  # the mean over our men
    velocity_y=float,
    cover=float,  # likewise
    incoming=float,  # `exposure`, were there no cover
    exposure=float,  # the share of our own men lost a second to ranged fire
    taking=float,  # and the share that is taken prisoner
    first_velocity_x=float,  # in the first stage of this substep
    first_velocity_y=float,
    first_cover=float,
    first_exposure=float,
    first_threat=float,  # to a battery
    first_fire=(float, MOST_TARGETS),
    waited=int,  # the fixed steps of this step that passed before y2 moved
    crowd_x=float,  # where a battery was when its crowd was last laid on the ground
    crowd_y=float,
)

# Each unit's sums over its window, and its greatest values there.
CLOSE, FLOW_X, FLOW_Y, MEN, MOMENT_X, MOMENT_Y, COVERED = SUMS = range(7)
SPEED, LOSS_RATE, LAG = PEAKS = range(3)
# What a stage works out for each cell on its way.
FLOWS = ("vx", "vy", "loss_rate", "to_east", "to_north")


def lanes_record(real: type, *names: str) -> np.dtype:
    return record(**dict.fromkeys(names, (real, WIDTH)))


def cells_record(real: type) -> np.dtype:
    """ρ, and ξ - y1: a man's place in the first formation, which is small and so precise."""
    return lanes_record(real, "density", "place_x", "place_y")


def tallies_record(real: type) -> np.dtype:
    """A unit's sums and peaks, lane by lane."""
    return record(sums=(float, (len(SUMS), WIDTH // 2)), peaks=(real, (len(PEAKS), WIDTH)))


def formation_record(real: type) -> np.dtype:
    """What the sweep needs of a unit, mostly in the fields' own precision."""
    return record(
        centre_x=float,  # y2
        centre_y=float,
        **dict.fromkeys(["xx", "xy", "yx", "yy"], real),  # A
        # How a place changes from one column or row to the next, for a unit in step.
        **dict.fromkeys(["x_by_column", "y_by_column", "x_by_row", "y_by_row"], real),
        scale=real,
        carry=real,  # what the second stage keeps of the density before the substep
        tally_scale=real,
        occupied=real,  # the least stored density that counts as men
        dense=real,  # and the least whose speed limits the step
        close_combat=real,
        incoming=real,
        cover=real,
        side=np.int32,
        resting=np.int32,
        absent=np.int32,
    )


@dataclass(frozen=True)
class Constants(Bundle):
    max_speed: float
    max_density: float
    goal_scale: float
    diffusion: float
    friendly_fire: float
    guns_change: bool
    windows: bool
    adaptive: bool
    stops_to_record: bool
    centroid_travel: float
    fastest_travel: float
    occupied_share: float
    refit_travel: float
    settled: float
    still: float
    fixed_step: float
    longest_step: float
    spacing: float
    corner_x: float  # of the first block, which overhangs the map
    corner_y: float
    extent_x: float
    extent_y: float
    border_x: float
    border_y: float


@dataclass(frozen=True)
class Windows(Bundle):
    blocks: np.ndarray
    cells: np.ndarray  # [copy, block]
    occupancy: np.ndarray  # for each block, a bit for each cell that holds men
    flows: np.ndarray  # [thread, place in a ring that holds the last three rows swept]


@dataclass(frozen=True)
class Battle(Bundle):
    constants: Constants
    clock: np.ndarray  # one record
    times: np.ndarray  # the stops: times at which a step must begin or end
    record_times: np.ndarray  # and after the last, infinity
    history: np.ndarray  # [record and two spare, force], with batteries only if they can change
    situation: Situation
    fires: np.ndarray
    budgets: np.ndarray
    formations: np.ndarray
    elevation: np.ndarray  # [j, i]
    cover: np.ndarray  # [row, column] of blocks; empty where there is none
    ground: np.ndarray  # [row, column] of blocks
    windows: Windows
    boxes: np.ndarray  # round each unit's window, for fitting it
    row_starts: np.ndarray  # the first block of each row, and one past the last row's last
    strips: np.ndarray  # the first row of each thread, and one past this rank's last
    crowds: np.ndarray  # [thread, column]
    tallies: np.ndarray  # [thread, unit]
    sums: np.ndarray  # [force, sum]
    peaks: np.ndarray


@formula
def blocks_in(battle: Battle, row: int) -> range:
    # Unsigned, so that indexing needs no test for a negative index.
    return range(np.uint32(battle.row_starts[row]), np.uint32(battle.row_starts[row + 1]))


@formula
def cell_of(battle: Battle, i: int, j: int) -> tuple[int, int, int]:
    """A grid point's row and column of blocks, and its lane."""
    i += round(-battle.constants.corner_x / battle.constants.spacing)
    j += round(-battle.constants.corner_y / battle.constants.spacing)
    return j // SIDE, i // SIDE, j % SIDE * SIDE + i % SIDE


@formula
def parts_of(battle: Battle, step: float) -> int:
    """How many fixed steps a step stands for."""
    return max(round(step / battle.constants.fixed_step), 1)


@formula
def are_guns_exposed(battle: Battle) -> bool:
    return battle.situation.exposed > battle.situation.units
