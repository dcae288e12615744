"""Axes whose ticks are written as their values are everywhere else: 62 min, ×0.8, 40%."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, MaxNLocator, MultipleLocator

from pickett.files.wording import CASES, EXACT, Form, typeset

COMPASS_STEPS = (10, 15, 30, 45, 90)  # each has a tick at north


class RoundAsWritten(MaxNLocator):
    """Round numbers of minutes, say, on an axis of seconds."""

    def __init__(self, form: Form, most: int) -> None:
        super().__init__(most, steps=[1, 2, 2.5, 5, 10])
        self.form, self.most = form, most

    def tick_values(self, vmin: float, vmax: float) -> Any:
        if self.form.is_bearing and (least := abs(vmax - vmin) / (self.most + 1)) > 5:
            step = next((step for step in COMPASS_STEPS if step >= least), 180)
            return MultipleLocator(step).tick_values(vmin, vmax)
        factor = self.form.factor([vmin, vmax])
        return np.divide(super().tick_values(factor * vmin, factor * vmax), factor)


class Written(Formatter):
    def __init__(self, form: Form) -> None:
        self.form = form._replace(unit="share") if form.unit == CASES else form  # no decimal

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        # A tick at 0 may lie a rounding error off it.
        least = 1e-9 * np.abs(values).max(initial=0)
        ticks = [float(value) * bool(abs(value) > least) for value in values]
        return list(map(typeset, self.form.texts(ticks, EXACT)))


def write_in(axis: Axis, form: Form, most: int = 5) -> None:
    axis.set_major_locator(RoundAsWritten(form, most))
    axis.set_major_formatter(Written(form))
