"""Filling the page's template."""

import json
import shlex
from collections.abc import Container, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

from pickett.analysis import conclusions
from pickett.files.atomic import write_text
from pickett.files.wording import CASES, EXACT, Form
from pickett.plots import palette
from pickett.plots.places import AREA_COLOUR
from pickett.report import wording
from pickett.report.ground import data_url, ground_maps
from pickett.report.replay import Replays, pack_replays
from pickett.report.sections import sections_of
from pickett.results import derived
from pickett.results.forms import CAME
from pickett.results.reader import StudyResults
from pickett.results.samples import answering, compared
from pickett.results.victory import NEVER_CLOSED, OUTCOMES, outcome_labels
from pickett.version import __version__

USUAL_BYTES = 24_000_000  # under the 25 MB that mail often allows
BYTES_A_CASE = 4000  # what a very large study may take instead, so that each case has a replay
MOST_BYTES = 40_000_000  # beyond this a page is slow to open
MOST_DOTS = 20_000  # in all variants together, besides the cases that have a replay


class Reference(NamedTuple):
    """Shares from elsewhere, to set beside the study's."""

    heading: str
    shares: Mapping[str, float]
    note: str


def write_report(results: StudyResults, reference: Reference | None = None) -> Path:
    write_text(path := results.folder / derived.REPORT, build_page(results, reference))
    return path


def build_page(results: StudyResults, reference: Reference | None = None) -> str:
    variants, summary = [results, *results.variants.values()], results.summary
    labels, (grounds, ground_of) = outcome_labels(**results.sides), ground_maps(variants)
    findings = {name: derived.read_finding(results.folder, name) for name in derived.ANALYSES}

    @cache
    def figure(name: str) -> str | None:
        path = derived.figure_file(results.folder, name, "png")
        return data_url(path.read_bytes(), "png") if path.exists() else None

    content = findings | {
        "sections": sections_of(results, findings),
        "title": results.title,
        "summary": summary,
        "variants": variants,
        "answering": answering(results),
        "samples": compared(results),
        "fit": results.fit,
        "search": results.search,
        "reference": reference,
        "labels": labels,
        "outputs": wording.output_labels(results),
        "forms": results.forms,
        "measures": results.measures,
        "figure": figure,
    }
    page = template()

    def render(replays: Replays) -> str:
        explorer = explorer_data(variants, ground_of, replays)
        explorer |= {"labels": labels, "grounds": grounds}
        return page.render(content, replays=replays, explorer=explorer)

    size = min(max(USUAL_BYTES, BYTES_A_CASE * summary["planned"]), MOST_BYTES)
    room = size - len(render(Replays([{} for _ in variants])).encode())
    return render(pack_replays(variants, room, answering(results).central))


def template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pickett.report", "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= wording.FILTERS
    environment.globals |= {
        "palette": palette,
        "conclusions": conclusions,
        **{"Form": Form, "CAME": CAME, "CASES": CASES, "EXACT": EXACT},
        **{"NEVER_CLOSED": NEVER_CLOSED, "AREA_COLOUR": AREA_COLOUR},
        "measure_figure": derived.measure_figure,
        "version": __version__,
    }
    return environment.get_template("page.html")


def explorer_data(
    variants: Sequence[StudyResults], grounds: list[int], replays: Replays
) -> dict[str, Any]:
    """What the scripts need before a case is chosen: above all, the dots of the outcome plot."""
    base, sample = variants[0], answering(variants[0])
    return {
        "sides": base.summary["sides"],
        "winsBy": base.summary["victory"].get("attacker_wins"),
        "neverClosed": NEVER_CLOSED,
        "sample": sample.of
        and {
            "of": sample.of,
            "cases": list(sample.numbers),
            "central": sample.central,
            "name": sample.central_name,
        },
        "outcomes": OUTCOMES,
        "casts": [json.loads(cast) for cast in replays.casts],
        "variants": [
            {
                "folder": shlex.quote(variant.folder.relative_to(base.folder).as_posix()),
                "planned": variant.summary["planned"],
                "failed": [failure["case"] for failure in variant.summary["failures"]],
                "ground": ground,
                "unclosed": sorted(variant.never_closed),
                "dots": dots(variant, packed, MOST_DOTS // len(variants)),
            }
            for variant, ground, packed in zip(variants, grounds, replays.battles, strict=True)
        ],
    }


def dots(variant: StudyResults, packed: Container[int], most: int) -> list[tuple[float, ...]]:
    """Rows of case, surviving attackers and defenders, retreat share and outcome."""
    columns = ["attacker_survivors", "defender_survivors", "retreat_share", "outcome"]
    rows = variant.finished[columns].itertuples(name=None)
    return [
        (case, round(attackers), round(defenders), round(retreat, 3), OUTCOMES.index(outcome))
        for case, attackers, defenders, retreat, outcome in rows
        if case < most or case in packed
    ]
