"""The ground's fields, laid out in blocks as the sweep reads them."""

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.compiled.kernels import kernel
from pickett.model.walking import BATTERY_RADIUS, battery_crowd
from pickett.scenario.schema import Scenario
from pickett.solver.lattice import aligned_zeros, axes_of
from pickett.solver.state import lanes_record
from pickett.terrain.ground import Ground


def lay_ground(scenario: Scenario, ground: Ground, real: type) -> tuple[np.ndarray, np.ndarray]:
    """Going, slopes and the batteries' crowd for each block. Then cover, or none where none is."""
    across, up = axes_of(scenario)
    shape, has_cover = (up.blocks, across.blocks), ground.cover is not None
    blocks = aligned_zeros(shape, lanes_record(real, "going", "slope_x", "slope_y", "batteries"))
    covers = aligned_zeros(shape if has_cover else (0, 0), lanes_record(real, "cover"))
    fields = (ground.elevation, ground.going, ground.cover if has_cover else ground.going)
    elevation, going, cover = (np.ascontiguousarray(field, float) for field in fields)
    padding = across.padding[0], up.padding[0]
    lay_fields(blocks, covers, elevation, going, cover, across.spacing, *padding)
    add_batteries(scenario, blocks["batteries"])
    return blocks, covers


@kernel()
def lay_fields(
    blocks: np.ndarray,
    covers: np.ndarray,
    elevation: np.ndarray,
    going: np.ndarray,
    cover: np.ndarray,
    spacing: float,
    west_padding: int,
    south_padding: int,
) -> None:
    """The padding repeats the map's edge, where slopes are one-sided."""
    ny, nx = elevation.shape
    for row in range(blocks.shape[0] * SIDE):
        j = min(max(row - south_padding, 0), ny - 1)
        south, north = max(j - 1, 0), min(j + 1, ny - 1)
        for column in range(blocks.shape[1] * SIDE):
            i = min(max(column - west_padding, 0), nx - 1)
            west, east = max(i - 1, 0), min(i + 1, nx - 1)
            block, lane = blocks[row // SIDE, column // SIDE], row % SIDE * SIDE + column % SIDE
            rise_x = elevation[j, east] - elevation[j, west]
            rise_y = elevation[north, i] - elevation[south, i]
            block.slope_x[lane] = rise_x / ((east - west) * spacing)
            block.slope_y[lane] = rise_y / ((north - south) * spacing)
            block.going[lane] = going[j, i]
            if len(covers):
                covers[row // SIDE, column // SIDE].cover[lane] = cover[j, i]


def add_batteries(scenario: Scenario, crowds: np.ndarray) -> None:
    across, up = axes_of(scenario)
    xs, ys = (it.indices(range(it.blocks)).reshape(-1, SIDE) * it.spacing for it in (across, up))
    xs, ys = np.tile(xs, SIDE), np.repeat(ys, SIDE, axis=1)[:, None]  # lane by lane
    for x, y in sorted(battery.position for battery in scenario.batteries if not battery.arrives):
        near = up.covering(y, 5 * BATTERY_RADIUS), across.covering(x, 5 * BATTERY_RADIUS)
        rows, columns = (slice(each.start, each.stop) for each in near)
        crowd = battery_crowd(np.hypot(xs[columns] - x, ys[rows] - y), scenario.model.max_density)
        crowds[rows, columns] += np.where(crowd > 1e-12, crowd, 0.0)
