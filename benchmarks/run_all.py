"""Run the benchmarks, one at a time, and write their tables to results/benchmarks/performance.md.

Name some to run only those: the tables then keep the last findings of the others.
"""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from harness import ROOT, command_line, findings_folder

from pickett.files.atomic import write_text

TIMED = ["case", "peers", "startup", "commands", "parallel", "scaling"]
TIMED += ["time_shares", "large_analysis"]
BENCHMARKS = [*TIMED, "assembly", "accuracy", "scale"]
GROUPS = {"timed": TIMED, "none": []}
DOCS = ROOT / "docs" / "performance.md"


def page(found: dict[str, Any], quick: bool) -> str:
    parts = ["# Benchmarks"] + ["**A trial at tiny sizes: these figures mean nothing.**"] * quick
    for name in BENCHMARKS:
        findings = found.get(name)
        parts += [f"## {name}"]
        parts += [findings["text"], f"On {findings['setting']}."] if findings else ["Not measured."]
    return "\n\n".join(parts) + "\n"


def filled(text: str, found: dict[str, Any]) -> str:
    """Put each benchmark's findings between `<!-- its name -->` and `<!-- end -->`."""
    blocks = {name: findings["text"] for name, findings in found.items()}
    if settings := sorted({found[name]["setting"] for name in TIMED if name in found}):
        blocks["setting"] = f"Timed on {' and on '.join(settings)}."

    def block(old: re.Match[str]) -> str:
        return f"<!-- {old[1]} -->\n{blocks[old[1]]}\n<!-- end -->" if old[1] in blocks else old[0]

    return re.sub(r"<!-- (\w+) -->\n.*?<!-- end -->", block, text, flags=re.DOTALL)


def main() -> None:
    known = [*BENCHMARKS, *GROUPS]
    parser = command_line(__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    parser.add_argument("--docs", action="store_true", help="put the tables in docs/ too")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no benchmark {min(unknown)}. Choose from {', '.join(known)}.")
    if options.docs and options.quick:
        parser.error("the figures of --quick mean nothing, and do not belong in the docs.")
    files = {name: findings_folder(options.quick) / f"{name}.json" for name in BENCHMARKS}

    failed, started = [], time.monotonic()
    for name in [name for word in options.names or BENCHMARKS for name in GROUPS.get(word, [word])]:
        print(f"\n{name}, at {(time.monotonic() - started) / 60:.1f} min", flush=True)
        files[name].unlink(missing_ok=True)  # so that a failure leaves no old figure standing
        command = [sys.executable, str(Path(__file__).with_name(f"{name}.py"))]
        if subprocess.call(command + ["--quick"] * options.quick):
            failed.append(name)

    found = {name: json.loads(file.read_bytes()) for name, file in files.items() if file.exists()}
    write_text(out := findings_folder(options.quick) / "performance.md", page(found, options.quick))
    if options.docs:
        write_text(DOCS, filled(DOCS.read_text(), found))
    print(f"\nWritten to {out}, after {(time.monotonic() - started) / 60:.1f} min.")
    if failed:
        sys.exit(f"These benchmarks failed: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
