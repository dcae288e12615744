"""The complementary error function of a vector."""

import math

import numpy as np
from numpy.polynomial.chebyshev import chebinterpolate

from pickett.compiled.kernels import formula
from pickett.compiled.lanes import Lanes, filled, is_double, minimum

FLAT = 6.0  # past this, erfc is below round-off
SERIES = chebinterpolate(np.vectorize(lambda t: math.erfc(FLAT * (t + 1) / 2)), 42)


@formula
def quick_erfc(x: Lanes) -> Lanes:
    """Formula 7.1.28 of Abramowitz and Stegun: within 2e-6 in float32."""
    x = minimum(x, FLAT)
    square = x * x  # in two halves, which the processor works on side by side
    low = (1.0 + 0.0705230784 * x) + square * (0.0422820123 + 0.0092705272 * x)
    high = (0.0001520143 + 0.0002765672 * x) + square * 0.0000430638
    power = low + (square * square) * high
    power = power * power
    power = power * power
    power = power * power
    return 1.0 / (power * power)


@formula
def exact_erfc(x: Lanes) -> Lanes:
    """A Chebyshev series through the library's erfc, within 1e-13 of it."""
    t = minimum(x, FLAT) * (2.0 / FLAT) - 1.0
    nearer = further = filled(t, 0.0)
    for degree in range(len(SERIES) - 1, 0, -1):
        nearer, further = (2.0 * t) * nearer + (SERIES[degree] - further), nearer
    return t * nearer + (SERIES[0] - further)


@formula
def erfc(x: Lanes) -> Lanes:
    """1 - erf(x) for x ≥ 0, as well as the vector's precision calls for."""
    return exact_erfc(x) if is_double(x) else quick_erfc(x)
