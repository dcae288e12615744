"""The distributions of draws. Each turns a quantile into a value, so any design can drive it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import Any

Interval = tuple[float, float]
Texts = Callable[[Sequence[Any]], list[str]]
EVERYWHERE: Interval = (-math.inf, math.inf)
STANDARD_NORMAL = NormalDist()
LEAST_QUANTILE = 2.0**-53  # keeps a normal draw finite


def plain(values: Sequence[Any]) -> list[str]:
    return [str(it).lower() if isinstance(it, bool) else f"{it:g}" for it in values]


@dataclass(frozen=True)
class Continuous:
    """A normal, uniform, log-uniform or triangular distribution, cut to `low`..`high`."""

    family: str
    parameters: tuple[float, ...]
    low: float = -math.inf
    high: float = math.inf
    is_switch = False

    @property
    def support(self) -> Interval:
        if self.family == "normal":
            return self.low, self.high
        return max(self.low, self.parameters[0]), min(self.high, self.parameters[-1])

    def within(self, low: float, high: float) -> "Continuous | None":
        """The distribution of the draws that lie between the limits, or None if none do."""
        cut = replace(self, low=max(low, self.low), high=min(high, self.high))
        low, high = cut.support
        return cut if low < high and self._cdf(high) - self._cdf(low) > 1e-9 else None

    def at(self, quantile: float) -> float:
        low, high, first, last = self._ends
        return min(max(self._inverse_cdf(first + quantile * (last - first)), low), high)

    @cached_property
    def _ends(self) -> tuple[float, float, float, float]:
        low, high = self.support
        return low, high, self._cdf(low), self._cdf(high)

    def level_quantiles(self, count: int) -> list[float]:
        """Evenly spaced quantiles: from end to end, or the middles of slices if an end is open."""
        if all(map(math.isfinite, self.support)):
            return [level / (count - 1) for level in range(count)]
        return [(level + 0.5) / count for level in range(count)]

    def quantile_at_end(self, end: float) -> float:
        """Where `at` gives a value as far out as the quantile `end`."""
        return end

    def _cdf(self, value: float) -> float:
        if self.family == "normal":
            mean, sd = self.parameters
            return 0.5 * math.erfc((mean - value) / (sd * math.sqrt(2)))
        start, end = self.parameters[0], self.parameters[-1]
        if value <= start or value >= end:
            return float(value >= end)
        if self.family == "uniform":
            return (value - start) / (end - start)
        if self.family == "log_uniform":
            return math.log(value / start) / math.log(end / start)
        peak = self.parameters[1]
        if value < peak:
            return (value - start) ** 2 / ((end - start) * (peak - start))
        return 1 - (end - value) ** 2 / ((end - start) * (end - peak))

    def _inverse_cdf(self, quantile: float) -> float:
        if self.family == "normal":
            quantile = min(max(quantile, LEAST_QUANTILE), 1 - LEAST_QUANTILE)
            return self.parameters[0] + self.parameters[1] * STANDARD_NORMAL.inv_cdf(quantile)
        start, end = self.parameters[0], self.parameters[-1]
        if self.family == "uniform":
            return start + quantile * (end - start)
        if self.family == "log_uniform":
            return start * (end / start) ** quantile
        peak = self.parameters[1]
        if quantile < (peak - start) / (end - start):
            return start + math.sqrt(quantile * (end - start) * (peak - start))
        return end - math.sqrt((1 - quantile) * (end - start) * (end - peak))

    def in_words(self, texts: Texts = plain) -> str:
        form = {
            "normal": "normal, mean {}, sd {}",
            "uniform": "uniform, {} to {}",
            "log_uniform": "log-uniform, {} to {}",
            "triangular": "triangular, {0} to {2}, peak {1}",
        }[self.family].format(*texts(self.parameters))
        return form if (self.low, self.high) == EVERYWHERE else f"{form}, truncated"


@dataclass(frozen=True)
class Choice:
    """One of some values, each as likely as the next."""

    values: tuple[Any, ...]

    @property
    def is_switch(self) -> bool:
        return isinstance(self.values[0], bool)

    @property
    def support(self) -> Interval:
        return min(self.values), max(self.values)

    def within(self, low: float, high: float) -> "Choice | None":
        kept = tuple(value for value in self.values if low <= value <= high)
        return Choice(kept) if kept else None

    def at(self, quantile: float) -> Any:
        return self.values[min(int(quantile * len(self.values)), len(self.values) - 1)]

    def quantile_at_end(self, end: float) -> float:
        return (self.values.index(self.support[end > 0.5]) + 0.5) / len(self.values)

    def level_quantiles(self, count: int) -> list[float]:
        """A quantile for each value, however many are asked for."""
        return [(level + 0.5) / len(self.values) for level in range(len(self.values))]

    def in_words(self, texts: Texts = plain) -> str:
        return "one of " + ", ".join(texts(self.values))


Distribution = Continuous | Choice


def changed(value: Any, operation: str, amount: Any) -> Any:
    if operation == "set":
        return amount
    return value * amount if operation == "scale" else value + amount
