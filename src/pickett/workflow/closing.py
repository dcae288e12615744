"""What a finished study tells its user."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pickett.files.problems import brief
from pickett.files.wording import CASES, Form, percent
from pickett.paper.published import SHARES
from pickett.results.derived import REPORT
from pickett.results.forms import how_often
from pickett.results.layout import FIGURES, SUMMARY
from pickett.results.reader import StudyResults, open_results
from pickett.results.samples import answering
from pickett.results.victory import NEVER_CLOSED, outcome_labels

FAILURES_SHOWN = 5


def closing_words(folder: Path, chain: Iterable[str] = ()) -> str:
    """The shares of a study and of its variants, or what it fitted or found, and where to look.

    `chain` names the studies that were brought up to date with it.
    """
    base = open_results(folder)
    parts = [base, *base.variants.values()]
    if (sample := answering(base)).of:  # its cases are no random sample
        from pickett.analysis.steering import conclusion_text

        answer = [
            f"{brief(base.title)}:",
            conclusion_text(folder),
            *never_closed(sample.summary),
        ]
        blocks = ["\n".join(answer), *("\n".join(failure_lines(part.summary)) for part in parts)]
    else:
        blocks = [shares_text(part) for part in parts]
    places = [f"Tables: {folder}", f"Plots:  {folder / FIGURES}", f"Report: {folder / REPORT}"]
    earlier = (name for name in chain if name != folder.name)
    places += [f"It rests on {name}: {folder.with_name(name) / REPORT}" for name in earlier]
    return "\n" + "\n\n".join(filter(None, [*blocks, "\n".join(places)])) + "\n"


def shares_text(results: StudyResults) -> str:
    summary, share = results.summary, Form(CASES)
    counts = f"{summary['finished']} of {summary['planned']} cases finished"
    lines = [f"{brief(results.title)}: {counts}"]
    if summary["partial"]:
        lines[0] += f", {summary['failed']} failed. The shares are PARTIAL."
    labels, measures = outcome_labels(**summary["sides"]), summary.get("measures", {})
    width = max(map(len, [*labels.values(), *measures]))
    for name, outcome in summary["outcomes"].items():
        line = f"  {labels[name]:{width}}{estimate(outcome, share)}"
        if summary["partial"]:
            line += f"  bounds with the failed cases: {share.span(*outcome['bounds'])}"
        if summary["paper"] and not summary["variant"]:
            line += f"  the paper's: {percent(SHARES[name])}"
        lines.append(line)
    if wins := summary["victory"].get("attacker_wins"):
        lines.append(f"  The attacker wins where {wins} is true.")
    lines += never_closed(summary)
    for name, found in measures.items():
        lines.append(f"  {name:{width}}{estimate(found, results.forms.result(name))}")
    return "\n".join([*lines, *failure_lines(summary)])


def never_closed(summary: dict[str, Any]) -> list[str]:
    count = summary.get("never_closed")
    return [f"  In {count} of these {summary['finished']} cases {NEVER_CLOSED}."] if count else []


def estimate(found: dict[str, Any], form: Form) -> str:
    value = found.get("share", found.get("mean"))
    text = f"  {form.text(value):>9}{' on average' * ('mean' in found)}" * (value is not None)
    if found["interval"]:
        text += f"  (95% interval {form.span(*found['interval'])})"
    if found.get("missing"):
        text += f"{',' if text else ' '} {how_often(found, form)}"
    return text


def failure_lines(summary: dict[str, Any]) -> list[str]:
    lines = []
    for failure in summary["failures"][:FAILURES_SHOWN]:
        lines += [f"  Case {failure['case']}: {failure['reason']}", f"    {failure['command']}"]
    if summary["failed"] > FAILURES_SHOWN:
        lines.append(f"  {SUMMARY} lists the other failed cases.")
    if summary["failed"]:
        lines.append("  To try the failed cases again, add retry_failed=true after --config.")
    return lines
