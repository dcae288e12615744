"""Bearings lie on a circle, so 355° is beside 5°."""

from typing import Any

import numpy as np


def about(bearings: Any, centre: float) -> Any:
    """The same bearings, within half a turn of `centre`."""
    return (bearings - centre + 180) % 360 + centre - 180


def unwrapped(bearings: np.ndarray) -> np.ndarray:
    """The same bearings on a line: the circle is cut at the widest gap between them."""
    turned = np.asarray(bearings, float) % 360
    ordered = np.sort(turned)
    if not len(ordered):
        return turned
    start = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.where(turned < start, turned + 360, turned)
