"""The unit in which each of a study's inputs and results is written."""

from typing import Any

from pickett.files.wording import CASES, EXACT, Form, counted
from pickett.results.design import Design
from pickett.results.measures import Resolved
from pickett.results.victory import OUTCOMES

UNITS = {
    **dict.fromkeys([*OUTCOMES, "closed"], CASES),
    **{
        f"{role}_{count}": "men"
        for role in ("attacker", "defender")
        for count in ("casualties", "initial", "survivors")
    },
    "retreat_share": "share",
    "solver_seconds": "s",
}
CAME = "/came"  # after a measure's name: whether it has a value. No name of a measure has a slash.


def how_often(measured: dict[str, Any], form: Form) -> str:
    """The cases that a measure's mean is of. A time may never come."""
    if not measured["missing"]:
        return counted(measured["cases"], "case")
    cases = counted(measured["cases"] + measured["missing"], "case")
    return f"{'came' if form.unit == 's' else 'has a value'} in {measured['cases']:,} of {cases}"


def result_form(column: str, measures: Resolved) -> Form:
    if each := measures.get(column):
        return Form(CASES if each.measure.is_switch else each.measure.kind.measured_in)
    return Form(UNITS.get(column))


def observation_text(observation: dict[str, Any], form: Form) -> str:
    """What a fit was told, much as it was typed."""
    if "between" in observation:
        low, high = observation["between"]
        return form.span(low, high, EXACT)
    ((key, value),) = (item for item in observation.items() if item[0] != "sd")
    bound = "" if key == "value" else key.replace("_", " ") + " "
    return f"{bound}{form.text(value, EXACT)}, sd {form.text(observation['sd'], EXACT)}"


class Forms:
    """What a design does not know, as when an earlier release stored it, is a plain number."""

    def __init__(self, design: Design | None) -> None:
        inputs = design.inputs if design else []
        self.inputs = {each.name: Form(each.unit, each.operation) for each in inputs}
        self._measures = design.measures if design else {}
        self._observed = design.steering.get("fit", {}).get("observed", {}) if design else {}

    def input(self, name: str) -> Form:
        return self.inputs.get(name, Form())

    def result(self, name: str) -> Form:
        """Of a column or an outcome, or of a fit's VARIANT/COLUMN. True and false are averaged."""
        if name.endswith(CAME) and name not in self._observed:
            return Form(CASES)
        return result_form(name.rpartition("/")[2], self._measures)

    def observation(self, name: str) -> str:
        return observation_text(self._observed[name], self.result(name))
