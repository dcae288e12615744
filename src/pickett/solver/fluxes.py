"""What flows through the faces of one block's cells."""

from typing import NamedTuple

import numpy as np

from pickett.compiled.blocks import along_x, along_y, east_edge, north_edge
from pickett.compiled.kernels import Record, formula
from pickett.compiled.lanes import Lanes, filled, load, store
from pickett.solver.edges import beside, walled
from pickett.solver.state import MISSING, Constants
from pickett.solver.transport import advection, diffusion_fluxes, drift, walking_flux


class Neighbours(NamedTuple):
    """Read once, so that LLVM knows that they do not change."""

    west: int
    east: int
    south: int
    north: int


@formula
def neighbours_of(block: Record) -> Neighbours:
    return Neighbours(block.west, block.east, block.south, block.north)


@formula
def in_ring(flows: np.ndarray, number: int) -> Record:
    return flows[np.uint32(number) & np.uint32(len(flows) - 1)]


@formula
def density_in(cells: np.ndarray, neighbour: int, nothing: Lanes) -> Lanes:
    return nothing if neighbour == MISSING else load(cells[np.uint32(neighbour)].density)


@formula
def find_fluxes(cells: np.ndarray, flows: np.ndarray, number: int, block: Neighbours) -> None:
    """ρV through each cell's east and north faces. Nobody walks out through a window's edge."""
    flow, density = in_ring(flows, number), load(cells[number].density)
    vx, vy, nothing = load(flow.vx), load(flow.vy), filled(density, 0.0)
    west, east = density_in(cells, block.west, nothing), density_in(cells, block.east, nothing)
    south, north = density_in(cells, block.south, nothing), density_in(cells, block.north, nothing)
    vx_east = 0.0 - east_edge(vx) if block.east == MISSING else load(in_ring(flows, block.east).vx)
    vy_north = (
        0.0 - north_edge(vy) if block.north == MISSING else load(in_ring(flows, block.north).vy)
    )
    face_vx = 0.5 * (vx + along_x(vx, vx, vx_east)[3])
    face_vy = 0.5 * (vy + along_y(vy, vy, vy_north)[3])
    store(flow.to_east, walking_flux(along_x(west, density, east), face_vx))
    store(flow.to_north, walking_flux(along_y(south, density, north), face_vy))


@formula
def outflows(
    constants: Constants,
    cells: np.ndarray,
    flows: np.ndarray,
    number: int,
    block: Neighbours,
    formation: Record,
    border: bool,
    x: Lanes,
    y: Lanes,
) -> tuple[Lanes, Lanes, Lanes]:
    """Δs ∇·(ρu), and both parts of Δs u·∇ξ (Eqs. 1 and 6).

    The fluxes of this block, and of those to its west and south, must have been found.
    """
    own, flow = cells[number], in_ring(flows, number)
    density, place_x, place_y = load(own.density), load(own.place_x), load(own.place_y)
    west = beside(cells, own, block.west, -1, 0, formation)
    east = beside(cells, own, block.east, 1, 0, formation)
    south = beside(cells, own, block.south, 0, -1, formation)
    north = beside(cells, own, block.north, 0, 1, formation)

    to_east, to_north, nothing = load(flow.to_east), load(flow.to_north), filled(density, 0.0)
    entering = nothing if block.west == MISSING else load(in_ring(flows, block.west).to_east)
    from_west = along_x(entering, to_east, to_east)[1]
    entering = nothing if block.south == MISSING else load(in_ring(flows, block.south).to_north)
    from_south = along_y(entering, to_north, to_north)[1]

    ux, uy = load(flow.vx), load(flow.vy)
    if constants.diffusion > 0.0:
        speed = constants.diffusion / constants.spacing
        spread_x = diffusion_fluxes(along_x(west[0], density, east[0]), speed)
        spread_y = diffusion_fluxes(along_y(south[0], density, north[0]), speed)
        if border:
            spread_x = walled(spread_x[0], spread_x[1], x, constants.extent_x, constants.spacing)
            spread_y = walled(spread_y[0], spread_y[1], y, constants.extent_y, constants.spacing)
        from_west, to_east = from_west + spread_x[0], to_east + spread_x[1]
        from_south, to_north = from_south + spread_y[0], to_north + spread_y[1]
        ux, uy = ux + drift(spread_x, density, speed), uy + drift(spread_y, density, speed)
    if border:
        from_west, to_east = walled(from_west, to_east, x, constants.extent_x, constants.spacing)
        from_south, to_north = walled(
            from_south, to_north, y, constants.extent_y, constants.spacing
        )
    return (
        (to_east - from_west) + (to_north - from_south),
        advection(along_x(west[1], place_x, east[1]), ux)
        + advection(along_y(south[1], place_x, north[1]), uy),
        advection(along_x(west[2], place_y, east[2]), ux)
        + advection(along_y(south[2], place_y, north[2]), uy),
    )
