"""Running Slurm's commands, and asking for the state of jobs."""

import os
import subprocess
from functools import cache
from typing import NamedTuple


class Job(NamedTuple):
    state: str
    partitions: str = ""
    priority: str = ""
    reason: str = ""


def ask(*command: str) -> str | None:
    """What a Slurm command prints, or None if it is missing, fails or does not answer."""
    # A user's defaults for these commands would hide jobs and partitions.
    filters = ("SQUEUE_", "SINFO_", "SCANCEL_", "SACCT_")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(filters)}
    try:
        done = subprocess.run(
            command, capture_output=True, env=environment, errors="replace", timeout=60, check=True
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout


def rows(text: str | None) -> list[list[str]]:
    return [line.split("|") for line in (text or "").splitlines() if "|" in line]


def job_states(*selection: str) -> dict[str, Job] | None:
    """By number. None if Slurm does not answer."""
    text = ask("squeue", "-h", "--all", "--states=all", "--format=%i|%T|%P|%Q|%r", *selection)
    return None if text is None else {row[0]: Job(*row[1:5]) for row in rows(text)}


def recorded_state(job: str) -> str | None:
    """How a job ended that has left the queue. None without accounting."""
    words = (ask("sacct", "-nXP", "--jobs", job, "--format=State") or "").split()
    return words[0] if words else None


@cache
def has_accounting() -> bool:
    return bool(ask("sacctmgr", "--noheader", "show", "cluster"))
