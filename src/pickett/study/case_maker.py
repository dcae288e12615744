"""How one baseline and one number for each draw make a case."""

import pickle
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pickett.files.problems import Document, Location
from pickett.scenario.load import checked
from pickett.scenario.paths import put
from pickett.scenario.save import scenario_data, without_advice
from pickett.scenario.schema import BORDER_SHARE, Grid, Scenario
from pickett.study.distributions import changed
from pickett.study.draws import Draw, starting_values
from pickett.study.targets import (
    Data,
    aims,
    current_value,
    is_bearing,
    is_place,
    is_whole,
    make_room,
)


class CaseMaker:
    """All that the cases share is worked out once, since the workflow makes each of them often."""

    def __init__(self, baseline: Scenario, draws: list[Draw]) -> None:
        self.baseline = baseline
        self.draws = draws
        data = scenario_data(baseline)
        starts = starting_values(draws)
        self._aims = list(aims(data, set(starts)))
        for location, value in starts.items():
            make_room(data, location)
            put(data, location, value)
        self._starts = starts
        self._template = pickle.dumps(
            without_advice(data, baseline, starts)
        )  # the quickest deep copy
        self._wholes = list(filter(is_whole, starts))
        self._bearings = list(filter(is_bearing, starts))
        self._places = list(filter(is_place, starts))

    def amounts(self, quantiles: Sequence[float]) -> list[Any]:
        return [draw.distribution.at(q) for draw, q in zip(self.draws, quantiles, strict=True)]

    def case(self, quantiles: Sequence[float], label: str) -> Scenario:
        """A checked scenario. Errors cite `label`."""
        return self.case_of(self.amounts(quantiles), label)

    def on(self, baseline: Scenario) -> "CaseMaker":
        """The same draws, acting on another scenario of the same units and orders."""
        data = scenario_data(baseline)

        def moved(draw: Draw) -> Draw:
            now = (it._replace(value=current_value(data, it.location)) for it in draw.parameters)
            return replace(draw, parameters=tuple(now))

        return CaseMaker(baseline, list(map(moved, self.draws)))

    def case_of(self, amounts: Sequence[Any], label: str) -> Scenario:
        values = self._starts.copy()
        for draw, amount in zip(self.draws, amounts, strict=True):
            for location, _, _ in draw.parameters:
                values[location] = changed(values[location], draw.operation, amount)
        for location in self._wholes:
            values[location] = round(values[location])
        for location in self._bearings:
            values[location] = values[location] % 360 % 360  # once can round up to 360
        extent = self._extent(values)
        for location in self._places:
            end = extent[int(location[-1])]
            values[location] = min(
                max(values[location], BORDER_SHARE * end), end - BORDER_SHARE * end
            )
        values.update((toward, values[goal]) for toward, goal in self._aims)
        return checked(Document(self._filled(values), Path(label)))

    def _extent(self, values: dict[Location, Any]) -> tuple[float, float]:
        grid = self.baseline.grid
        drawn = {key: values[("grid", key)] for key in Grid.model_fields if ("grid", key) in values}
        return grid.model_copy(update=drawn).extent

    def _filled(self, values: dict[Location, Any]) -> Data:
        data = pickle.loads(self._template)
        for location, value in values.items():
            holder = data
            for step in location[:-1]:
                holder = holder[step]
            holder[location[-1]] = value
        return data
