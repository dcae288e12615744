"""What a finished study tells its user."""

from pathlib import Path
from typing import Any

from pickett.paper.published import SHARES
from pickett.results.derived import REPORT
from pickett.results.layout import FIGURES, SUMMARY
from pickett.results.reader import open_results
from pickett.results.victory import NEVER_CLOSED, outcome_labels

FAILURES_SHOWN = 5


def closing_words(folder: Path) -> str:
    """The shares of a study and of its variants, or what it fitted or found, and where to look."""
    base = open_results(folder)
    parts = [part.summary for part in (base, *base.variants.values())]
    if base.design and base.design.steering:  # its cases are no random sample
        from pickett.analysis.steering import conclusion_text

        blocks = [conclusion_text(folder), *("\n".join(failure_lines(part)) for part in parts)]
    else:
        blocks = [shares_text(part) for part in parts]
    places = f"Tables: {folder}\nPlots:  {folder / FIGURES}\nReport: {folder / REPORT}"
    return "\n" + "\n\n".join(filter(None, [*blocks, places])) + "\n"


def shares_text(summary: dict[str, Any]) -> str:
    title = summary["study"] + (f", variant {summary['variant']}" if summary["variant"] else "")
    lines = [f"{title}: {summary['finished']} of {summary['planned']} cases finished"]
    if summary["partial"]:
        lines[0] += f", {summary['failed']} failed. The shares are PARTIAL."
    labels, measures = outcome_labels(**summary["sides"]), summary.get("measures", {})
    width = max(map(len, [*labels.values(), *measures]))
    for name, outcome in summary["outcomes"].items():
        line = f"  {labels[name]:{width}}{estimate(outcome)}"
        if summary["partial"]:
            line += f"  bounds with the failed cases: {span(outcome['bounds'])}"
        if summary["paper"] and not summary["variant"]:
            line += f"  the paper's: {SHARES[name]:5.1%}"
        lines.append(line)
    if count := summary.get("never_closed"):
        lines.append(f"  In {count} of these cases {NEVER_CLOSED}.")
    lines += [f"  {name:{width}}{estimate(measure)}" for name, measure in measures.items()]
    return "\n".join([*lines, *failure_lines(summary)])


def estimate(found: dict[str, Any]) -> str:
    if found.get("share") is not None:
        return f"  {found['share']:6.1%}  (95% interval {span(found['interval'])})"
    if found.get("mean") is None:
        return ""
    text = f"  {found['mean']:6.4g}  {found['unit']} on average"
    if found["interval"]:
        text += " (95% interval {:.4g} to {:.4g})".format(*found["interval"])
    return text + (f", in the {found['cases']} cases that have it" if found["missing"] else "")


def failure_lines(summary: dict[str, Any]) -> list[str]:
    lines = []
    for failure in summary["failures"][:FAILURES_SHOWN]:
        lines += [f"  Case {failure['case']}: {failure['reason']}", f"    {failure['command']}"]
    if summary["failed"] > FAILURES_SHOWN:
        lines.append(f"  {SUMMARY} lists the other failed cases.")
    if summary["failed"]:
        lines.append("  To try the failed cases again, add retry_failed=true after --config.")
    return lines


def span(ends: list[float]) -> str:
    return f"{100 * ends[0]:4.1f} to {ends[1]:5.1%}"
