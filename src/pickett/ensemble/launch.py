"""Starting a worker, alone or as MPI ranks. A launch that hangs or aborts is made again."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NoReturn

import psutil

from pickett.errors import PickettError
from pickett.files.atomic import write_text
from pickett.files.cache import cache_folder
from pickett.parallel.launchers import UNBOUND, warn_of_shared_cores
from pickett.parallel.world import World, join_world

# This very installation, whether or not its environment is active.
PICKETT = [sys.executable, "-P", "-m", "pickett"]
LAUNCHES = 3
JOINED = "PICKETT_JOINED"  # names the file by which the ranks say that they found each other
LINES_SHOWN = 12

# Set in a warm process, which has one thread and the solver loaded, and so had better fork.
run_here: Callable[[list[str]], NoReturn] | None = None


@dataclass(frozen=True)
class Launch:
    launcher: str
    ranks: int
    threads: int

    def run(self, arguments: Sequence[object], joined: Path, output: IO[str] | None = None) -> int:
        """Run a `pickett` command that calls `join_launch`, and give its exit status."""
        if run_here and self.ranks == self.threads == 1:
            if not (pid := os.fork()):
                run_here(list(map(str, arguments)))
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        command = [*PICKETT, *arguments, "--ranks", self.ranks, "--threads", self.threads]
        if self.ranks == 1:
            return self.start(command, joined, output).wait()
        patience = float(os.environ.get("PICKETT_LAUNCH_SECONDS") or 60)
        for attempt in range(LAUNCHES):
            joined.unlink(missing_ok=True)
            words = [*shlex.split(self.launcher), "-n", self.ranks, *command]
            process = self.start(words, joined, output)
            deadline = time.monotonic() + (seconds := patience * 2**attempt)
            while process.poll() is None and not joined.exists() and time.monotonic() < deadline:
                time.sleep(0.1)
            if joined.exists():
                status = process.wait()
                joined.unlink(missing_ok=True)
                return status
            if process.poll() is None:
                end_with_children(process)
                fault = f"hung for {seconds:g} s"
            else:
                fault = f"ended with exit status {process.returncode}"
            print(f"Launch {attempt + 1} of {LAUNCHES} {fault}.", file=sys.stderr, flush=True)
        raise PickettError(
            f"`{self.launcher} -n {self.ranks}` started no MPI world: the last of {LAUNCHES}"
            f" launches {fault}."
        )

    def start(
        self, command: Sequence[object], joined: Path, output: IO[str] | None
    ) -> subprocess.Popen[bytes]:
        # Left alone, each library would start a thread for every core of the node.
        pools = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
        environment = UNBOUND | os.environ | dict.fromkeys(pools, str(self.threads))
        environment["SRUN_CPUS_PER_TASK"] = str(self.threads)  # srun does not take it from the job
        environment["SLURM_KILL_BAD_EXIT"] = "1"  # or the other ranks wait for a dead one
        environment["PICKETT_CACHE"] = str(cache_folder(""))  # even a passing one is shared
        environment[JOINED] = str(joined.absolute())
        words = list(map(str, command))
        return subprocess.Popen(
            words, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )

    def try_out(self, verdict: Path) -> None:
        """Write `works` or `fails`, and on the next lines what the user should know."""
        with tempfile.TemporaryFile("a+", errors="replace") as output:
            try:
                status = self.run(["join-ranks"], verdict.with_suffix(".joined"), output)
                fault = f"`{self.launcher}` ended with exit status {status}." if status else None
            except (PickettError, OSError) as error:
                fault = str(error)
            output.seek(0)
            said = list(dict.fromkeys(output.read().splitlines()))
        if fault is None:
            lines = ["works", *(line for line in said if line.startswith("warning: each"))]
        else:
            cure = (
                "Set the config key `launcher` to the command that starts this MPI's ranks:"
                " usually srun --mpi=pmi2 for MPICH, and srun --mpi=pmix for Open MPI."
            )
            lines = ["fails", *said[:LINES_SHOWN], fault, cure]
        write_text(verdict, "".join(f"{line}\n" for line in lines))


def end_with_children(process: subprocess.Popen[bytes]) -> None:
    """Gently at first, since only then do srun and mpiexec end their ranks on other nodes."""
    family = []
    with suppress(psutil.Error):
        family = psutil.Process(process.pid).children(recursive=True)
    process.terminate()
    with suppress(subprocess.TimeoutExpired):
        process.wait(10)
    process.kill()
    process.wait()
    for child in family:
        with suppress(psutil.Error):
            child.kill()


def join_launch(ranks: int, threads: int) -> World:
    """Join the other ranks, and tell the process that launched them."""
    world = join_world(ranks)
    if world.size > 1:
        world.comm.Barrier()
        if JOINED in os.environ:  # every rank, since NFS is slow to show another node's files
            Path(os.environ[JOINED]).touch()
        if world.rank == 0:
            warn_of_shared_cores(threads)
    return world
