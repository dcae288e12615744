"""Starting the warm processes that run a run's local steps, and saying what each should load.

This imports no library, so that they start before Snakemake has read the study.
"""

import os
import re
import shlex
import socket
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pickett.workflow import warm_client
from pickett.workflow.warm_server import SOLVER

ONE_THREAD = dict.fromkeys(["NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
# In small pieces, since a step that comes meanwhile waits for the piece that is loading.
STEERING = {
    "fit": ["scipy.optimize", "scipy.stats", "sklearn.mixture", "pickett.analysis.fit.findings"],
    "search": ["pickett.analysis.search.findings"],
}
FIRST = ["pickett.cli:add_commands", "pickett.scenario.schema:Scenario.model_rebuild"]
WORKER = [SOLVER, "pyarrow.compute", "pickett.battle.provenance:versions"]
READER = ["pickett.results.design:Design.model_rebuild"]
PAINTER = ["matplotlib.figure", "matplotlib.backends.backend_pdf"]
# What each command loads beyond its process's first modules, in the order in which they run.
SOLVING = {"compile-solver": [], "solve-batch": WORKER, "run": [SOLVER]}
TABULATING = {
    "prepare-wave": [],
    "publish-update": READER,
    "plot-study": [*READER, *PAINTER, "pickett.plots.study"],
    "analyse": [*READER, "pickett.analysis.tables"],
    "report": [*READER, "pickett.report.page"],
    "paper-figure": [*PAINTER, "pickett.paper.figures"],
    "film": ["pickett.plots.film"],
}


class WarmProcess:
    """Its address is in Linux's abstract namespace, so no file is made or left behind."""

    def __init__(self, needs: dict[str, list[str]], first: list[str]) -> None:
        self.needs, self.address = needs, f"pickett-{os.urandom(12).hex()}"
        with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:  # steps then run afresh
            listener.bind(f"\0{self.address}")
            listener.listen(1024)
            server = [sys.executable, "-P", "-m", "pickett.workflow.warm_server"]
            self.process = subprocess.Popen(
                [*server, str(listener.fileno()), *FIRST, *first],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[listener.fileno()],
                env=os.environ | ONE_THREAD,
            )

    @property
    def command(self) -> str:
        """Stands for `pickett` in a shell."""
        return shlex.join([sys.executable, "-IS", str(Path(warm_client.__file__)), self.address])

    def expect(self, commands: set[str], modules: Iterable[str] = ()) -> None:
        needs = {command: names for command, names in self.needs.items() if command in commands}
        with suppress(OSError):
            warm_client.send(self.address, {"needs": {"": list(modules), **needs}}, []).close()


class WarmProcesses:
    """Two, so that they load side by side, and a worker carries no library that it does not use."""

    def __init__(self) -> None:
        self.solving = WarmProcess(SOLVING, ["pickett.ensemble.worker"])
        self.tabulating = WarmProcess(TABULATING, ["pickett.ensemble.prepare", "pandas"])

    def expect(self, shells: Iterable[str], kinds: Iterable[str]) -> None:
        """Given the shell commands of the rules that will run, and their studies' kinds."""
        commands = set(map(command_in, shells))
        modules = [module for kind in kinds for module in STEERING.get(kind, ())]
        self.solving.expect(commands)
        self.tabulating.expect(commands, modules)


def command_in(shell: str) -> str:
    found = re.search(r"\{params\.pickett\} (\S+)", shell)
    return found[1] if found else ""
