"""A very large study of a one-minute, two-unit battle, with `case_files=false`.

Snakemake is killed half way and run again to the report, and then once more with nothing to do.
The files and the memory of all its processes together are watched meanwhile.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
from harness import CORES, ROOT, Findings, command_line, publish, sized

import pickett

SCENARIO = """\
name: minute
grid: {nx: 32, ny: 32, spacing: 8}
time: {step: 1, duration: 60}
sides: {attacker: Red, defender: Blue}
units:
  - {name: A, side: Red, strength: 900, morale: 0.2, position: [90, 120], bearing: 90,
     shape: {front: 15, depth: 10}, orders: [{march: {to: [130, 120]}}]}
  - {name: B, side: Blue, strength: 700, morale: 1, position: [170, 120], bearing: 270,
     shape: {front: 15, depth: 10}}
"""
STUDY = """\
scenario: minute.yaml
cases: {cases}
perturb: [{{target: units.*.strength, scale: {{uniform: [0.3, 1.7]}}}}]
"""


class Watch:
    def __init__(self, folder: Path) -> None:
        self.folder, self.files, self.megabytes = folder, 0, 0.0

    def count_files(self) -> int:
        return sum(len(files) for _, _, files in os.walk(self.folder))

    def solved(self) -> int:
        return sum(file.stat().st_size for file in self.folder.glob("results/*/.work/*/0/*.count"))

    def snakemake(self, *options: str, until: Callable[[], bool] = lambda: False) -> float:
        """Seconds until it ends, or is killed."""
        command = [sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
        command += ["--cores", str(CORES), "--rerun-incomplete", "--quiet", "rules", *options]
        command += ["--config", "study=large.yaml", "case_files=false"]
        start = time.perf_counter()
        process = psutil.Popen(command, cwd=self.folder, start_new_session=True, stdout=sys.stderr)
        while process.poll() is None:
            with suppress(psutil.Error, OSError):  # a process or a file has just gone
                family = [process, *process.children(recursive=True)]
                used = sum(member.memory_info().rss for member in family) / 1e6
                self.megabytes = max(self.megabytes, used)
                self.files = max(self.files, self.count_files())
                if until():
                    os.killpg(process.pid, signal.SIGKILL)
                    process.wait()
                    return time.perf_counter() - start
            with suppress(psutil.TimeoutExpired):
                if process.wait(1):
                    raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - start


def measure(cases: int) -> Findings:
    with tempfile.TemporaryDirectory() as scratch:
        watch = Watch(folder := Path(scratch))
        (folder / "minute.yaml").write_text(SCENARIO)
        (folder / "large.yaml").write_text(STUDY.format(cases=cases))
        watch.snakemake(until=lambda: watch.solved() >= cases // 2)
        watch.snakemake()
        summary = pickett.open_results(folder / "results/large").summary
        written = (report := folder / "results/large/report.html").stat().st_mtime_ns
        second_run = watch.snakemake()
        if summary["finished"] != cases + 1 or report.stat().st_mtime_ns != written:
            sys.exit("The study did not finish, or its second run found work to do.")
        left = sum(file.is_file() for file in (folder / "results/large").rglob("*"))
    findings = Findings()
    findings.add(f"{cases:,} cases: files at the most, Snakemake's own too", f"{watch.files:,}")
    findings.add("files of the finished study", f"{left:,}")
    findings.add("memory at the most, of all processes together", f"{watch.megabytes:,.0f} MB")
    findings.add("a second run, which finds nothing to do", f"{second_run:.1f} s")
    return findings


if __name__ == "__main__":
    options = sized(command_line(__doc__), cases=(100_000, 200))
    publish(measure(options.cases), options.quick)
