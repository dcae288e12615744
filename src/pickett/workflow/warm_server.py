"""A process that has Pickett's libraries loaded, and forks to run each step that it is sent.

Loading them takes longer than most steps do. It serves one run of Snakemake, and ends with it.
"""

import gc
import marshal
import os
import runpy
import select
import signal
import socket
import struct
import sys
import traceback
from collections import deque
from contextlib import suppress
from importlib import import_module
from operator import attrgetter
from typing import Any, NoReturn

SOLVER = "the compiled solver"
PARENT = 0  # the standard input, which closes when the run ends


def load(name: str) -> None:
    """`MODULE`, or `MODULE:FUNCTION` for one that does its work only the first time."""
    with suppress(Exception):  # the step that needs it will say what is wrong
        if name != SOLVER:
            module, _, function = name.partition(":")
            loaded = import_module(module)
            if function:
                attrgetter(function)(loaded)()
            return
        from pickett.battle import solve

        if not solve.needs_compiling(1, 1, "single"):
            solve.compile_solver(1, 1, "single")


def received(connection: socket.socket) -> tuple[dict[str, Any], list[int]]:
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
    if struct.unpack("3i", credentials)[1] != os.getuid():
        raise PermissionError
    files = socket.recv_fds(connection, 1, 3)[1]
    with connection.makefile("rb") as stream:
        return marshal.loads(stream.read(int.from_bytes(stream.read(8)))), files


def run_step(request: dict[str, Any], files: list[int]) -> NoReturn:
    """In the forked process."""
    from pickett.ensemble import launch

    signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.freeze()  # or the first collection would visit, and so copy, all that is loaded
    gc.enable()
    for number, file in enumerate(files):
        os.dup2(file, number)
    # Anew, since the old ones take their files to be the null device.
    sys.stdout, sys.stderr = (
        os.fdopen(number, "w", buffering=1, errors="backslashreplace") for number in (1, 2)
    )
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"])
    launch.run_here = run_command
    run_command(request["words"])


def run_command(words: list[str]) -> NoReturn:
    """End this process as `pickett WORDS` would."""
    status = 1
    try:
        sys.argv = ["pickett", *words]
        runpy.run_module("pickett", run_name="__main__")
    except SystemExit as ending:
        status = ending.code if isinstance(ending.code, int) else int(bool(ending.code))
    except BaseException:
        traceback.print_exc()
    finally:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(status)


def kill_family(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        for process in [parent := psutil.Process(pid), *parent.children(recursive=True)]:
            with suppress(psutil.Error):
                process.kill()


class Server:
    def __init__(self, listener: socket.socket, first: list[str]) -> None:
        self.listener, self.first, self.to_load = listener, first, deque(first)
        self.needs: dict[str, list[str]] = {}  # by command
        self.steps: dict[int, tuple[int, socket.socket]] = {}  # by a pipe that ends with the step

    def serve(self) -> None:
        while True:
            clients = {connection: pid for pid, connection in self.steps.values()}
            watched: list[Any] = [PARENT, self.listener, *self.steps, *clients]
            ready = select.select(watched, [], [], 0 if self.to_load else None)[0]
            if PARENT in ready:
                break
            for source in ready:
                if source is self.listener:
                    self.accept()
                elif source in clients:  # it says no more, so it has been killed
                    kill_family(clients[source])
            for pipe in self.steps.keys() & set(ready):
                self.finish(pipe)
            if not ready:
                load(self.to_load.popleft())
        for pid, _ in self.steps.values():
            kill_family(pid)

    def accept(self) -> None:
        connection, _ = self.listener.accept()
        try:
            request, files = received(connection)
        except (OSError, EOFError, ValueError):
            return connection.close()
        if "needs" in request:
            os.environ.update(request["environment"])
            self.needs = request["needs"]
            self.to_load.extend(name for names in self.needs.values() for name in names)
            return connection.close()
        for name in [*self.first, *self.needs.get(request["words"][0], ())]:
            load(name)  # here, where the next step gains by it too
        pipe, held = os.pipe()
        with suppress(OSError):
            connection.sendall(b".")
        if not (pid := os.fork()):
            for other in (self.listener, connection, *(c for _, c in self.steps.values())):
                other.close()
            try:
                run_step(request, files)
            finally:
                os._exit(1)
        for file in (held, *files):
            os.close(file)
        self.steps[pipe] = pid, connection

    def finish(self, pipe: int) -> None:
        pid, connection = self.steps.pop(pipe)
        status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        with suppress(OSError), connection:
            connection.sendall(bytes([status if status >= 0 else 128 - status]))
        os.close(pipe)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the steps
    gc.disable()  # loading makes no garbage
    Server(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:]).serve()
    os._exit(0)
