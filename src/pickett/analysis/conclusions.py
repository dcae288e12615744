"""What a fit or a search found, in the words that the terminal and the report share."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pickett.results.forms import Forms
from pickett.results.steered import BEST, FITTED

Row = dict[str, Any]

VERDICTS = {
    "unshown": "The best plan found is not shown to be better than the unchanged scenario.",
    "worse": "The best plan found is worse than the unchanged scenario. Keep the old plan.",
}


def verdict(search: Row) -> str:
    """Better, worse or unshown. With nothing perturbed, only the jitter gives an interval."""
    tested = search.get("jitter") or search
    if tested["low"] is None or tested["low"] <= 0 <= tested["high"]:
        return "unshown"
    return "better" if (tested["low"] > 0) == search["maximise"] else "worse"


def search_headline(search: Row, forms: Forms) -> str:
    if (found := verdict(search)) != "better":
        return VERDICTS[found]
    tested = search.get("jitter") or search
    means = forms.result(search["objective"]).texts([tested["unchanged_mean"], tested["best_mean"]])
    return (
        f"The best plan found {'raises' if search['maximise'] else 'lowers'} the mean of "
        f"{search['objective']} from {means[0]} to {means[1]}."
    )


def search_evidence(search: Row, forms: Forms) -> str:
    form, name = forms.result(search["objective"]), search["objective"]

    def change(row: Row) -> str:
        interval = form.change.span(row["low"], row["high"])
        before, after = form.texts([row["unchanged_mean"], row["best_mean"]])
        text = f"by {form.change.text(row['gain'])}"
        text += "" if row["low"] is None else f" (95% interval {interval})"
        return f"{text}, from {before} to {after}"

    if jitter := search.get("jitter"):
        text = (
            f"In the one battle with nothing perturbed, {name} changes {change(search)}. With "
            f"strengths and positions jittered a little, in {jitter['pairs']} pairs of battles, "
            f"its mean changes {change(jitter)}."
        )
    elif search["pairs"] == 1:
        text = f"In the one pair of battles, {name} changes {change(search)}."
    else:
        text = (
            f"In {search['pairs']:,} pairs of battles that had no part in choosing the plan, the "
            f"mean of {name} changes {change(search)}."
        )
    return text + " A time that never came counts as the battle's end." * (form.unit == "s")


def search_warnings(search: Row) -> list[str]:
    """But for the one that is the headline."""
    return [warning for warning in search["warnings"] if warning not in VERDICTS.values()]


def search_lines(search: Row, forms: Forms, folder: Path) -> Iterator[str]:
    yield search_headline(search, forms)
    yield search_evidence(search, forms)
    yield f"The best plan, which is {folder / BEST}:"
    for name, value in search["best"].items():
        form, old = forms.input(name), search["choices"][name]["unchanged"]
        was = f", in place of {form.text(old)}" * (form.operation == "set" and old is not None)
        yield f"  {name}: {form.text(value)}{was}"
    yield from (f"Warning: {warning}" for warning in search_warnings(search))


def fit_lines(fit: Row, forms: Forms, folder: Path) -> Iterator[str]:
    yield "The fitted inputs, with 95% intervals:"
    for name, row in fit["inputs"].items():
        yield f"  {name}: {forms.input(name).estimate(row['median'], row['low'], row['high'])}"
    yield "Real solves of the posterior give:"
    for name, row in fit["observed"].items():
        predicted = forms.result(name).estimate(row["predicted"], row["low"], row["high"])
        if row["missing"] and row["solves"]:
            predicted += f" in the {row['solves']} of {row['solves'] + row['missing']} that have it"
        yield f"  {name}: {predicted}, observed {forms.observation(name)}"
    yield f"{folder / FITTED} is case {fit['fitted_case']}."
    yield from (f"Warning: {warning}" for warning in fit["warnings"])
