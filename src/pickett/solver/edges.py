"""What lies beyond a window's edge, and at the map's."""

import numpy as np

from pickett.compiled.blocks import (
    SIDE,
    columns,
    east_edge,
    north_edge,
    rows,
    south_edge,
    west_edge,
)
from pickett.compiled.kernels import Record, formula
from pickett.compiled.lanes import Lanes, filled, load, multiply_add, rounded_product, where
from pickett.solver.state import MISSING, Constants


@formula
def continued(field: Lanes, east: int, north: int, by_column: float, by_row: float) -> Lanes:
    """A field in the next block: the nearest cell's value, carried on at the given slopes."""
    if east < 0:
        field = multiply_add(columns(field) - SIDE, by_column, west_edge(field))
    elif east > 0:
        field = multiply_add(columns(field) + 1, by_column, east_edge(field))
    if north < 0:
        field = multiply_add(rows(field) - SIDE, by_row, south_edge(field))
    elif north > 0:
        field = multiply_add(rows(field) + 1, by_row, north_edge(field))
    return field


@formula
def places_beyond(cells: Record, east: int, north: int, formation: Record) -> tuple[Lanes, Lanes]:
    """ξ in the next block, such that each cell is as far from its goal as the nearest known."""
    return (
        continued(load(cells.place_x), east, north, formation.x_by_column, formation.x_by_row),
        continued(load(cells.place_y), east, north, formation.y_by_column, formation.y_by_row),
    )


@formula
def beside(
    cells: np.ndarray, own: Record, neighbour: int, east: int, north: int, formation: Record
) -> tuple[Lanes, Lanes, Lanes]:
    """ρ and ξ in the block next to `own`, whether or not the window has it."""
    if neighbour == MISSING:
        place_x, place_y = places_beyond(own, east, north, formation)
        return filled(place_x, 0.0), place_x, place_y
    other = cells[np.uint32(neighbour)]
    return load(other.density), load(other.place_x), load(other.place_y)


@formula
def block_corner(constants: Constants, column: int, row: int) -> tuple[float, float]:
    size = SIDE * constants.spacing
    return constants.corner_x + column * size, constants.corner_y + row * size


@formula
def from_corner(constants: Constants, like: Lanes) -> tuple[Lanes, Lanes]:
    """How far east and north of its block's corner each cell is."""
    spacing = constants.spacing
    return rounded_product(columns(like), spacing), rounded_product(rows(like), spacing)


@formula
def in_border(constants: Constants, x: float, y: float) -> bool:
    """Whether any of the block with this south-west corner is in the border or off the map."""
    size = SIDE * constants.spacing
    return (
        min(x, constants.extent_x - size - x) <= constants.border_x
        or min(y, constants.extent_y - size - y) <= constants.border_y
    )


@formula
def between(position: Lanes, low: float, high: float, inside: Lanes, outside: Lanes) -> Lanes:
    return where(position > low, where(position < high, inside, outside), outside)


@formula
def walled(
    low: Lanes, high: Lanes, position: Lanes, extent: float, spacing: float
) -> tuple[Lanes, Lanes]:
    """The fluxes through each cell's two faces, but none through a face that is off the map."""
    half = 0.5 * spacing
    return (
        between(position, half, extent + half, low, 0.0),
        between(position, -half, extent - half, high, 0.0),
    )


@formula
def on_map(constants: Constants, x: Lanes, y: Lanes, inside: Lanes, outside: Lanes) -> Lanes:
    half = 0.5 * constants.spacing
    inside = between(x, -half, constants.extent_x + half, inside, outside)
    return between(y, -half, constants.extent_y + half, inside, outside)
