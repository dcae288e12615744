"""Curves in one input, as orthonormal columns onto which an output is projected."""

import math

import numpy as np
import pandas as pd
from numpy.polynomial.legendre import legvander

MOST_BENDS = 12
HIGHEST_DEGREE = 14
FEWEST_ASIDE = 2  # cases on each side of a step or a kink
LEAST_SPARE = 0.1  # of a case's freedom, so that one that a curve runs through stays finite


def has_levels(values: pd.Series, terms: int) -> bool:
    return values.dtype.kind not in "fiu" or values.nunique() <= terms + 1


def curve_basis(values: pd.Series, terms: int, is_circle: bool = False) -> np.ndarray:
    """Centred polynomials in the input's rank. A choice gets a level for each of its values.

    Bearings from all round a circle get waves, which meet at north.
    """
    if has_levels(values, terms):
        codes, levels = pd.factorize(values)
        # Past half as many values as cases there would be nothing left to judge the fit by.
        curves = codes[:, None] == np.arange(1, min(len(levels), len(values) // 2))
    elif is_circle:
        angles = np.outer(np.radians(values.to_numpy(float)), np.arange(1, max(terms // 2, 1) + 1))
        curves = np.hstack([np.sin(angles), np.cos(angles)])
    else:
        curves = _polynomials(values, terms)
    return np.linalg.qr(curves - curves.mean(axis=0))[0]


def _polynomials(values: pd.Series, degree: int) -> np.ndarray:
    return legvander((2 * values.rank().to_numpy() - 1) / len(values) - 1, degree)[:, 1:]


def bent_basis(values: pd.Series, output: np.ndarray, basis: np.ndarray) -> tuple[np.ndarray, int]:
    """`basis` and the bends that the output calls for, and how many of those were placed.

    A bend is a step or a kink at any place, a power of the input, or a higher degree of its rank.
    The best is added for as long as it gains more than the luckiest of them would by chance.
    """
    cases, searched = len(basis), 0
    order = np.argsort(values.to_numpy(float))
    x = values.to_numpy(float)[order]
    x = (x - x.mean()) / x.std()
    smooth = np.column_stack([x, x**2, x**3, _polynomials(values, HIGHEST_DEGREE)[order]])
    known = np.column_stack([np.full(cases, cases**-0.5), basis[order]])
    left = output[order] - known @ (known.T @ output[order])
    cuts = np.flatnonzero(np.diff(x) > 0)
    cuts = cuts[(cuts + 1 >= FEWEST_ASIDE) & (cuts + 1 <= cases - FEWEST_ASIDE)]

    def above(columns: np.ndarray) -> np.ndarray:
        """Sums over the cases beyond each cut, so that all cuts cost one pass."""
        return np.cumsum(columns[::-1], axis=0)[::-1][cuts + 1]

    def products(columns: np.ndarray) -> np.ndarray:
        """Of each bend with each column: the smooth ones, the steps, and then the kinks."""
        steps = above(columns)
        kinks = above(columns * x[:, None]) - x[cuts, None] * steps
        return np.vstack([smooth.T @ columns, steps, kinks])

    count, first, second = above(np.vander(x, 3, increasing=True)).T
    kinks = second - 2 * x[cuts] * first + x[cuts] ** 2 * count
    sizes = np.concatenate([(smooth**2).sum(axis=0), count, kinks])
    novelty = sizes - (products(known) ** 2).sum(axis=1)
    price = 1.5 * math.log(cases) + 2  # twice the log-likelihood that a bend must gain
    for _ in range(min(MOST_BENDS, cases // 8)):
        gains = products(left[:, None])[:, 0] ** 2
        gains /= np.where(novelty > 1e-9 * (sizes + cases), novelty, np.inf)
        best, error = int(gains.argmax()), left @ left
        if error < 1e-20 * cases or gains[best] < error * -math.expm1(-price / cases):
            break
        is_kink, place = divmod(best - smooth.shape[1], max(len(cuts), 1))
        if is_smooth := best < smooth.shape[1]:
            bend = smooth[:, best]
        else:
            bend = np.maximum(x - x[cuts[place]], 0) if is_kink else 1.0 * (x > x[cuts[place]])
        for _ in range(2):  # once leaves round-off that is not orthogonal
            bend = bend - known @ (known.T @ bend)
        bend /= np.linalg.norm(bend)
        wider, rest = np.column_stack([known, bend]), left - bend * (bend @ left)
        # Where the output scatters most, chance can give more.
        spare = np.maximum(1 - (wider**2).sum(axis=1), LEAST_SPARE)
        if gains[best] < price * ((bend * rest / spare) ** 2).sum():
            break
        known, left, searched = wider, rest, searched + (not is_smooth)
        novelty -= products(bend[:, None])[:, 0] ** 2
    return known[np.argsort(order), 1:], searched
