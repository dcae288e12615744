"""Elevation from spot heights."""

from pathlib import Path

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator, RBFInterpolator, RectBivariateSpline

from pickett.scenario.schema import Grid
from pickett.terrain.frame import grid_axes

MAX_SPLINE_SPOTS = 1000
MAX_SPLINE_NODES = 400  # on each axis


def spot_elevation(path: Path, grid: Grid) -> np.ndarray:
    table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2))
    return interpolate(table[:, :2], table[:, 2], grid)


def interpolate(places: np.ndarray, heights: np.ndarray, grid: Grid) -> np.ndarray:
    """A thin-plate spline: the surface through the spots that bends least.

    Its cost is spots × nodes. So a fine grid is filled in from fewer nodes, and of very many
    spots the spline takes a sample, while cubic patches add what it misses at the others.
    """
    x, y = grid_axes(grid)
    sample = np.random.default_rng(0).permutation(len(places))[:MAX_SPLINE_SPOTS]
    spline = RBFInterpolator(places[sample], heights[sample])
    node_x, node_y = (np.linspace(0, a[-1], np.clip(a.size, 4, MAX_SPLINE_NODES)) for a in (x, y))
    nodes = np.stack(np.meshgrid(node_x, node_y), axis=-1)
    at_nodes = spline(nodes.reshape(-1, 2)).reshape(nodes.shape[:2])
    elevation = RectBivariateSpline(node_y, node_x, at_nodes)(y, x)
    if len(places) > MAX_SPLINE_SPOTS:
        missed = CloughTocher2DInterpolator(places, heights - spline(places), fill_value=0.0)
        elevation += missed(x, y[:, None])
    return elevation
