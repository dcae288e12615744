"""Real Slurm clusters that last as long as a test needs them."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
from study_project import SNAKEMAKE

SCRIPTS = Path(__file__).parents[1] / ".ci"
SUBMITTED = "has been submitted with SLURM jobid"


class UnavailableError(Exception):
    pass


class Cluster:
    def __init__(self, script, folder, login):
        self.script, self.folder = script, folder
        self.login = login  # the words that run a command on the login node
        self.runs = []

    def run(self, *command, check=True, **options):
        words = list(map(str, [*self.login, *command]))
        done = subprocess.run(words, capture_output=True, text=True, timeout=240, **options)
        assert not (check and done.returncode), done.stdout + done.stderr
        return done

    def jobs(self, columns="%i", states="PENDING,RUNNING,COMPLETING"):
        return self.run("squeue", "-h", "-t", states, "-o", columns).stdout.splitlines()

    def clear(self):
        while self.runs:  # a failed test may have left one waiting
            self.runs.pop().kill()
        self.run("scancel", "--user=root")
        wait_until(lambda: not self.jobs())

    def node(self, verb, name):
        return subprocess.check_output([self.script, verb, self.folder, name], text=True)

    def lose(self, node):
        """Crash it and bring it back. It is marked down at once, not after SlurmdTimeout."""
        self.node("crash", node)
        self.run("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=crashed")
        self.node("boot", node)
        self.run("scontrol", "update", f"NodeName={node}", "State=RESUME", check=False)

    def processes(self, node):
        found = []
        for pid in self.node("pids", node).split():
            with suppress(psutil.NoSuchProcess):
                found.append(psutil.Process(int(pid)))
        return found

    def submit(self, project, *arguments, python=sys.executable):
        """The literal `snakemake --profile slurm`."""
        run = project.start(*self.login, python, SNAKEMAKE, "--profile", "slurm", *arguments)
        self.runs.append(run)
        return run


def wait_until(condition, process=None, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert process is None or process.poll() is None, process.stdout.read()
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.3)
    return found


@contextmanager
def started(script, programs, login, **settings):
    if missing := [name for name in ("slurmctld", "munged", *programs) if not shutil.which(name)]:
        raise UnavailableError(f"needs {', '.join(missing)}: see docs/explanation/clusters.md")
    if os.geteuid():
        raise UnavailableError("needs root, to start a Slurm")
    with tempfile.TemporaryDirectory(prefix="slurm.", dir="/tmp") as name:  # short, for sockets
        (folder := Path(name)).chmod(0o755)
        script = SCRIPTS / script
        try:
            subprocess.run([script, "start", folder], env=os.environ | settings, check=True)
            yield Cluster(script, folder, login(script, folder))
        finally:
            subprocess.run([script, "stop", folder], check=True)


def one_node(**settings):
    """Four CPUs on loopback, with accounts, QOS and a partition with tight limits."""
    return started(
        "local-slurm.sh",
        ["slurmdbd", "mariadbd"],
        lambda script, folder: ["env", f"SLURM_CONF={folder}/slurm.conf"],
        LOCAL_SLURM_ACCOUNTS="1",
        LOCAL_SLURM_CPUS="4",
        LOCAL_SLURM_PORT=str(free_ports(4)),
        SLURM_EXTRA="KillWait=2\nPartitionName=short Nodes=ALL MaxTime=8 MaxMemPerNode=1500",
        **settings,
    )


def two_nodes():
    """A CPU each, so that two ranks need both. No accounting, and a job is forgotten in 2 s."""
    probe = ["unshare", "--net", "--mount", "ip", "link", "add", "type", "veth"]
    if not shutil.which("unshare") or subprocess.run(probe, capture_output=True).returncode:
        raise UnavailableError("two nodes are not tried: network namespaces cannot be made here")
    return started(
        "two-node-slurm.sh",
        ["ip"],
        lambda script, folder: [script, "login", folder],
        SLURM_EXTRA="MinJobAge=2\nKillWait=2\nJobRequeue=0",  # a requeued job waits 2 min
    )


def free_ports(count):
    """The first of some in a row, below those that the kernel hands out."""
    for first in range(20000 + os.getpid() % 1000 * 10, 32000, 10):
        with ExitStack() as held:
            try:
                for port in range(first, first + count):
                    held.enter_context(socket.socket()).bind(("127.0.0.1", port))
            except OSError:
                continue
        return first
    raise UnavailableError("needs free ports on loopback")
