"""The executor `pickett-slurm`, which extends that of Snakemake's Slurm plugin.

The plugin waits for ever for a job that Slurm has forgotten or can never start, and spends a job's
retries on a full queue. It still writes every `sbatch` command, so its resources and options hold.
"""

import asyncio
import io
import os
import re
import shlex
import sys
import threading
import time
from collections import Counter, deque
from collections.abc import AsyncIterator, Iterator
from contextlib import redirect_stderr, suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import snakemake_executor_plugin_slurm as plugin
from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry
from snakemake_interface_executor_plugins.settings import ExecutorSettingsBase

from snakemake_executor_plugin_pickett_slurm import commands
from snakemake_executor_plugin_pickett_slurm.pending import Pending
from snakemake_executor_plugin_pickett_slurm.reasons import Outlook, outlook_of

LONGEST_POLL = 60.0  # seconds
REMINDER = 600.0  # seconds before the same reason to wait is given again
FAILED = re.compile("BOOT_FAIL|CANCELLED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT")
REFUSAL = re.compile(r"sbatch failed. The error message was '(.*?)'\.\n|with exception: (.*)", re.S)
# Why sbatch may refuse a job now and take it later.
NOT_NOW = re.compile(r"Submit ?Job|Unable to contact|timed out|temporarily unavailable", re.I)
CURE = (
    "Check `partition`, `account`, `qos`, `ranks` and `threads` in the config, and the resources"
    " in the profile."
)


@dataclass
class ExecutorSettings(ExecutorSettingsBase):
    """No options of its own: the plugin's `--slurm-*` ones apply."""

    def __getattr__(self, name: str) -> Any:
        return getattr(plugin_settings(), name)


@cache
def plugin_settings() -> plugin.ExecutorSettings:
    """Snakemake hands an executor only the options that bear its own name."""
    from snakemake.cli import parse_args

    settings = plugin.ExecutorSettings()
    with suppress(SystemExit), redirect_stderr(io.StringIO()):  # a program may have called its API
        _, arguments = parse_args(sys.argv[1:])
        settings = ExecutorPluginRegistry().get_plugin("slurm").get_settings(arguments)
    return replace(settings, status_command=None)  # its warnings of MinJobAge do not apply


class Executor(plugin.Executor):
    def __init__(self, workflow: Any, logger: Any) -> None:
        # Before the base class, which starts the thread that polls.
        self.submitting = threading.RLock()
        self.unsent: deque[Any] = deque()
        self.refused = self.stopped = False
        self.accepted_rules: set[str] = set()
        self.forgotten: dict[str, float] = {}
        self.said: dict[str, float] = {}
        self.pending = Pending()
        self.shortest_poll: float = workflow.executor_settings.init_seconds_before_status_checks
        self.pause, self.next_poll = self.shortest_poll, time.monotonic() + self.shortest_poll
        super().__init__(workflow, logger)

    def get_python_executable(self) -> str:
        return shlex.quote(sys.executable)

    def format_job_exec(self, job: Any) -> str:
        """Snakemake quotes paths for Python, so a shell would expand a $ beside an apostrophe."""
        command: str = super().format_job_exec(job)
        for path in map(str, (self.get_snakefile(), self.tmpdir, *job.get_wait_for_files())):
            command = command.replace(repr(path), shlex.quote(path))
        return command

    def additional_general_args(self) -> str:
        """Run the rule in the job's own Snakemake. The plugin would start a second with srun."""
        return ""

    def get_job_exec_suffix(self, job: Any) -> str:
        return f"touch {shlex.quote(str(self.success_file(job)))}"

    def success_file(self, job: Any) -> Path:
        """Tells of a job's success at once, and after Slurm has forgotten the job."""
        return Path(self.tmpdir, f"{job.jobid}-{job.attempt}.succeeded")

    def get_partition_arg(self, job: Any) -> str:
        """The plugin's guess would overrule the environment, which carries the config's choice."""
        if "SBATCH_PARTITION" in os.environ and not job.resources.get("slurm_partition"):
            return ""
        return super().get_partition_arg(job)

    def get_account_arg(self, job: Any) -> Iterator[str]:
        is_settled = "SBATCH_ACCOUNT" in os.environ or not commands.has_accounting()
        if is_settled and not job.resources.get("slurm_account"):
            return iter([""])
        return super().get_account_arg(job)

    def run_jobs(self, jobs: list[Any]) -> None:
        """Never as an array, whose tasks need the plugin's second Snakemake."""
        for job in jobs:
            self.run_job_pre(job)
            with self.submitting:
                self.unsent.append(job)
                self.submit()

    def submit(self) -> None:
        """One job at a time, so that a refusal is met once."""
        while self.unsent and not (self.refused or self.stopped):
            self.run_job(self.unsent.popleft())

    def report_job_submission(self, job_info: Any, register_job: bool = True) -> None:
        # Any other run that ends deletes empty log folders, and a job dies without its own.
        with suppress(OSError):
            job_info.aux["slurm_logfile"].parent.mkdir(parents=True, exist_ok=True)
            job_info.aux["slurm_logfile"].touch()
        self.accepted_rules.add(job_info.job.name)
        self.poll_soon()
        super().report_job_submission(job_info, register_job)

    def report_job_error(self, job_info: Any, msg: str | None = None, **details: Any) -> None:
        refusal = REFUSAL.search(msg or "")
        said = (refusal[1] or refusal[2] or "") if refusal else ""
        reason = "; ".join(said.replace("sbatch: error: ", "").splitlines()).rstrip(".")
        if NOT_NOW.search(reason):
            self.refused = True
            self.unsent.appendleft(job_info.job)
            self.say(reason, f"Slurm takes no more jobs for now, so the rest wait here: {reason}")
        elif refusal and job_info.job.name not in self.accepted_rules:
            self.stop(f"Slurm refuses the jobs of rule {job_info.job.name}: {reason}. {CURE}")
        else:
            super().report_job_error(job_info, msg, **details)

    async def check_active_jobs(self, active_jobs: list[Any]) -> AsyncIterator[Any]:
        waiting = []
        for info in active_jobs:
            if self.success_file(info.job).exists():
                self.succeed(info)
            else:
                waiting.append(info)
        if time.monotonic() >= self.next_poll and not self.stopped:
            self.pause = min(1.5 * self.pause, max(LONGEST_POLL, self.shortest_poll))
            self.next_poll = time.monotonic() + self.pause
            waiting = self.poll(waiting) if waiting else []
            with self.submitting:
                self.refused = False
                self.submit()
        for info in waiting:
            yield info

    async def sleep(self) -> None:
        """Briefly, so that a success or Ctrl-C is seen at once. Slurm is asked far less often."""
        await asyncio.sleep(0.5)

    def poll_soon(self) -> None:
        self.pause = self.shortest_poll
        self.next_poll = min(self.next_poll, time.monotonic() + self.pause)

    def poll(self, active_jobs: list[Any]) -> list[Any]:
        """Report the jobs that have ended, and return the others."""
        states = commands.job_states(*self.selection())
        if states is None:
            self.say("silence", "Slurm does not answer. Still waiting for the jobs.")
            return active_jobs
        waiting = []
        pending: Counter[str] = Counter()
        numbers = {info.external_jobid for info in active_jobs} & states.keys()
        hopeless = self.pending.hopeless({each: states[each] for each in numbers}, self.selection())
        for info in active_jobs:
            job = states.get(info.external_jobid) or commands.Job(self.last_state(info))
            state, reason = job.state, job.reason
            if state == "COMPLETED":
                self.succeed(info)
            elif FAILED.fullmatch(state) or state == "forgotten":
                self.fail(info, f"ended with the status '{state}'")
            elif state == "PENDING" and outlook_of(reason) is Outlook.RETRY:
                self.fail(info, f"can never start: {reason}")
            elif why := hopeless.get(info.external_jobid):
                if info.job.attempt == 1:
                    self.stop(f"Slurm can never start rule {info.job.name}: {why}. {CURE}")
                    return []
                self.fail(info, f"can never start: {why}")
            else:
                waiting.append(info)
                pending[reason] += state == "PENDING" and reason != "None"
        for reason, count in (+pending).items():
            self.say(reason, f"Jobs waiting in Slurm's queue: {count}, for the reason {reason}.")
        return waiting

    def selection(self) -> list[str]:
        clusters = ",".join(self._submitted_job_clusters)
        return [f"--name={self.run_uuid}", *([f"--clusters={clusters}"] if clusters else [])]

    def last_state(self, info: Any) -> str:
        """Of a job that has left the queue. Its success file may be slow to show on NFS."""
        since = self.forgotten.setdefault(info.external_jobid, time.monotonic())
        state = commands.recorded_state(info.external_jobid) or ""
        if state == "COMPLETED" or FAILED.fullmatch(state):
            return state
        late = time.monotonic() - since > self.workflow.execution_settings.latency_wait
        self.poll_soon()
        return "forgotten" if late else "unknown"

    def succeed(self, info: Any) -> None:
        if not self.workflow.executor_settings.keep_successful_logs:
            with suppress(OSError):
                info.aux["slurm_logfile"].unlink()
        self.poll_soon()
        self.report_job_success(info)

    def fail(self, info: Any, ending: str) -> None:
        commands.ask("scancel", *self.selection(), info.external_jobid)  # Slurm might requeue it
        self.poll_soon()
        message = f"Slurm job {info.external_jobid} {ending}. "
        self.report_job_error(info, message, aux_logs=[str(info.aux["slurm_logfile"])])

    def stop(self, message: str) -> None:
        """End the run, since every job and every retry would fare the same."""
        self.cancel_jobs([])
        self.workflow.scheduler.executor_error_callback(WorkflowError(message))

    def cancel_jobs(self, active_jobs: list[Any]) -> None:
        """By name, which also finds those that are being submitted or polled."""
        self.stopped = True
        with self.submitting:
            if self.accepted_rules and commands.ask("scancel", *self.selection()) is None:
                self.logger.warning(f"Jobs may be left. Run: scancel --name={self.run_uuid}")

    def say(self, topic: str, message: str) -> None:
        if time.monotonic() > self.said.get(topic, -REMINDER) + REMINDER:
            self.said[topic] = time.monotonic()
            self.logger.warning(message)
