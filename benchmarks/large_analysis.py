"""The memory and time of a fit's proposal and of Sobol's indices, beside an earlier commit's.

Each is measured in a process of its own, for an ordinary study and for a very large one.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import ROOT, Findings, command_line, megabytes, publish, sized, table, unpack_source

EARLIER = "2ecf3c5"
WORKER = [sys.executable, str(Path(__file__).with_name("large_analysis_worker.py"))]
STEPS = {"fit": "a fit's proposal", "sobol": "Sobol's indices"}


class Cost(NamedTuple):
    megabytes: float
    seconds: float
    digest: str


def cost_of(step: str, cases: int, source: Path, folder: Path) -> Cost:
    with subprocess.Popen(
        [*WORKER, step, str(cases), str(folder)],
        env=os.environ | {"PYTHONPATH": str(source)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as worker:
        assert worker.stdout
        seconds, digest = worker.stdout.readline().split() or sys.exit(f"{STEPS[step]} failed.")
        return Cost(megabytes(worker.pid), float(seconds), digest)


def compared(now: Cost, then: Cost | None) -> list[str]:
    memory, seconds = f"{now.megabytes:.0f} MB", f"{now.seconds:.1f}"
    if then is None:
        return [memory, "", seconds, "", ""]
    return [
        memory,
        f"{now.megabytes / then.megabytes:.2f} of {then.megabytes:.0f} MB",
        seconds,
        f"{now.seconds / then.seconds:.2f}",
        "the same" if now.digest == then.digest else "different",
    ]


def measure(sizes: list[int], earlier: bool) -> Findings:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        earlier = earlier and unpack_source(EARLIER, folder)
        for step, name in STEPS.items():
            for cases in sizes:
                now = cost_of(step, cases, ROOT / "src", folder)
                then = cost_of(step, cases, folder / "src", folder) if earlier else None
                rows.append([f"{name}, {cases:,} cases", *compared(now, then)])
    ratio = f"against {EARLIER}"
    text = table(("one core", "peak memory", ratio, "seconds", ratio, "answer's bits"), rows)
    if not earlier:
        text += f"\n\nCommit {EARLIER} was not measured: that needs a clone with its history."
    return Findings(text=text)


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(100_000, 100))
    sizes = [options.cases] if options.quick else sorted({5000, options.cases})
    publish(measure(sizes, earlier=not options.quick), options.quick)
