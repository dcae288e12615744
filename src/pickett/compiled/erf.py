"""The complementary error function of a vector."""

from typing import Any

from numba import types
from numba.extending import overload

from pickett.compiled.kernels import INNER_OPTIONS
from pickett.compiled.lanes import Lanes, library_erfc, minimum


def erfc(x: Lanes) -> Lanes:
    """1 - erf(x) for x ≥ 0. Formula 7.1.28 of Abramowitz and Stegun: within 2e-6 in float32."""
    x = minimum(x, 6.0)
    square = x * x  # in two halves, which the processor works on side by side
    low = (1.0 + 0.0705230784 * x) + square * (0.0422820123 + 0.0092705272 * x)
    high = (0.0001520143 + 0.0002765672 * x) + square * 0.0000430638
    power = low + (square * square) * high
    power = power * power
    power = power * power
    power = power * power
    return 1.0 / (power * power)


def _exact_erfc(x: Lanes) -> Lanes:
    return library_erfc(x)


@overload(erfc, jit_options=INNER_OPTIONS | {"forceinline": True}, strict=False)
def _erfc_by_precision(x: Any) -> Any:
    return _exact_erfc if x.dtype == types.float64 else erfc
