"""Telling the pending jobs that can never start from those that only wait."""

import time
from functools import cache

from snakemake_executor_plugin_pickett_slurm.commands import Job, has_accounting
from snakemake_executor_plugin_pickett_slurm.obstacles import obstacles
from snakemake_executor_plugin_pickett_slurm.reasons import Outlook, outlook_of
from snakemake_executor_plugin_pickett_slurm.request import pending_requests
from snakemake_executor_plugin_pickett_slurm.site import Site

REMEMBERED = 600.0  # seconds for which the limits are kept, to spare the accounting database


class Pending:
    def __init__(self) -> None:
        self.site, self.read_at = cache(Site), time.monotonic()

    def hopeless(self, jobs: dict[str, Job], selection: list[str]) -> dict[str, str]:
        """Why, for each such job. `selection` is the options with which squeue finds them."""
        found, doubted = {}, set()
        for number, job in jobs.items():
            outlook = outlook_of(job.reason) if job.state == "PENDING" else Outlook.WAIT
            if job.reason == "InvalidAccount" and not has_accounting():
                continue  # there is no account to be wrong
            # A job of no priority is held, and so is not tried in its other partitions.
            is_final = "," not in job.partitions or job.priority == "0"
            if outlook is Outlook.NEVER or (outlook is Outlook.NOT_HERE and is_final):
                found[number] = job.reason
            elif outlook in (Outlook.NOT_HERE, Outlook.DOUBT):
                doubted.add(number)
        for number, why in self.barred(doubted, selection).items() if doubted else ():
            found[number] = f"{jobs[number].reason} ({why})"
        return found

    def barred(self, numbers: set[str], selection: list[str]) -> dict[str, str]:
        if time.monotonic() > self.read_at + REMEMBERED:
            self.site, self.read_at = cache(Site), time.monotonic()
        found, site_now = {}, cache(Site)  # a limit may have been raised since it was read
        is_remote = any(option.startswith("--clusters") for option in selection)
        for number, request in pending_requests(*selection).items():
            cluster = request.cluster if is_remote else None
            is_suspect = number in numbers and obstacles(request, self.site(cluster))
            if is_suspect and (why := obstacles(request, site_now(cluster))):
                found[number] = why
        return found
