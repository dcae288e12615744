"""The error function of a vector."""

from typing import Any

from numba import types
from numba.extending import overload

from pickett.compiled.kernels import INNER_OPTIONS
from pickett.compiled.lanes import Lanes, library_erf, minimum, where


def erf(x: Lanes) -> Lanes:
    """Formula 7.1.28 of Abramowitz and Stegun: within 2e-6 in single precision."""
    a = minimum(abs(x), 6.0)
    power = 0.0001520143 + a * (0.0002765672 + a * 0.0000430638)
    power = 1.0 + a * (0.0705230784 + a * (0.0422820123 + a * (0.0092705272 + a * power)))
    power = power * power
    power = power * power
    power = power * power
    tail = 1.0 / (power * power)
    return where(x < 0.0, tail - 1.0, 1.0 - tail)


def _exact_erf(x: Lanes) -> Lanes:
    return library_erf(x)


@overload(erf, jit_options={**INNER_OPTIONS, "forceinline": True}, strict=False)
def _erf_by_precision(x: Any) -> Any:
    return _exact_erf if x.dtype == types.float64 else erf
