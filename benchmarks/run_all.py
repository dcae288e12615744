"""Run the benchmarks, one at a time, and write their tables to results/benchmarks/performance.md.

Name some to run only those: the tables then keep the last findings of the others.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from derived import against_peers, million_cases
from harness import HEADINGS, command_line, findings_folder, table

from pickett.files.atomic import write_text

BENCHMARKS = [
    "case",
    "peers",
    "whole_grid",
    "ensemble",
    "startup",
    "parallel",
    "scaling",
    "reduction",
    "time_shares",
    "assembly",
]


def page(found: dict[str, Any], quick: bool) -> str:
    figures = {name: findings["figures"] for name, findings in found.items()}
    texts = {name: findings["text"] for name, findings in found.items() if findings["text"]}
    rows = [row for findings in found.values() for row in findings["rows"]]
    comparison = million = None
    if {"case", "whole_grid"} <= found.keys():
        ratios = against_peers(figures["case"], figures["whole_grid"], figures.get("peers"))
        rows, comparison = ratios.rows + rows, ratios.text
        del texts["whole_grid"]
    if {"ensemble", "reduction", "startup"} <= found.keys():
        startup = figures["startup"]["startup"]
        million = million_cases(figures["ensemble"], figures["reduction"], startup)

    settings = sorted({findings["setting"] for findings in found.values()})
    absent = [name for name in BENCHMARKS if name not in found]
    sections = {
        "Against the peers": [comparison, texts.pop("peers", None)],
        "Where the time goes": [texts.pop("time_shares", None)],
        "Single precision": [texts.pop("precision", None)],
        "Targets": [table(HEADINGS, rows), *texts.values()],
        "A million cases": [million],
    }
    parts = ["# Benchmarks", *(f"Measured on {setting}." for setting in settings)]
    if quick:
        parts.append("**A trial at tiny sizes: these figures mean nothing.**")
    if absent:
        parts.append(f"**Not measured: {', '.join(absent)}.**")
    for title, contents in sections.items():
        if any(contents):
            parts += [f"## {title}", *filter(None, contents)]
    return "\n\n".join(parts) + "\n"


def main() -> None:
    known = [*BENCHMARKS, "precision"]
    parser = command_line(__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join([*known, "or none"]))
    options = parser.parse_args()
    if unknown := set(options.names) - {*known, "none"}:
        parser.error(f"there is no benchmark {min(unknown)}. Choose from {', '.join(known)}.")
    files = {name: findings_folder(options.quick) / f"{name}.json" for name in known}

    failed, started = [], time.monotonic()
    for name in [name for name in options.names or BENCHMARKS if name != "none"]:
        print(f"\n{name}, at {(time.monotonic() - started) / 60:.1f} min", flush=True)
        files[name].unlink(missing_ok=True)  # so that a failure leaves no old figure standing
        command = [sys.executable, str(Path(__file__).with_name(f"{name}.py"))]
        if subprocess.call(command + ["--quick"] * options.quick):
            failed.append(name)

    found = {name: json.loads(file.read_bytes()) for name, file in files.items() if file.exists()}
    text, out = page(found, options.quick), findings_folder(options.quick) / "performance.md"
    write_text(out, text)
    print(f"\n{text}\nWritten to {out}, after {(time.monotonic() - started) / 60:.1f} min.")
    if failed:
        sys.exit(f"These benchmarks failed: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
