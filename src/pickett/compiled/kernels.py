"""Numba's decorators, set up once, with a disk cache that cannot go stale or do harm.

Numba's own cache misses a change in a called function, crashes on a damaged file, and can mix up
two kernels when processes race. Here each kernel is one file, written atomically and named by all
that it depends on, with a checksum. Installations of the same source share them.
"""

import fcntl
import hashlib
import pickle
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from pickett.compiled.inner import Inner, Kernel
from pickett.files.atomic import atomic_path
from pickett.files.cache import kernel_cache

Function = TypeVar("Function", bound=Callable[..., Any])
Record: TypeAlias = Any
"""An element of a structured array. Kernels reach its fields as attributes."""

# Code that never allocates needs no reference counts, which are atomic and slow.
OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
OPTIONS["forceinline"] = False  # or a routine would take it over from the formula that calls it


def formula(function: Function) -> Function:
    """A small function that kernels inline. Called from Python, it runs as Python."""
    return cast(Function, Inner(function, OPTIONS | {"forceinline": True}))


def routine(function: Function) -> Function:
    """A larger function that only kernels call."""
    return cast(Function, Inner(function, OPTIONS))


def kernel(*, allocates: bool = False, parallel: bool = False) -> Callable[[Function], Function]:
    """Compile a function that Python may call, and keep it on disk."""

    def decorate(function: Function) -> Function:
        options = OPTIONS | {"parallel": parallel, "_nrt": allocates or parallel}
        compiled: Any = Kernel(function, options)
        compiled._cache = KernelCache(function)
        return cast(Function, compiled)

    return decorate


class KernelCache(NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}.{function.__qualname__}"
        self.closure = [cell.cell_contents for cell in function.__closure__ or ()]

    def file(self, signature: Any) -> Path:
        return kernel_folder() / f"{self.name}-{short_hash((signature, self.closure))}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)  # all that loading needs of `context.refresh`, which is large
        if (content := read_checked(self.file(signature))) is None:
            return None
        stored_signature, parts = pickle.loads(content)
        return CompileResult._rebuild(context, *parts) if stored_signature == signature else None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses, which hold in one process only
            write_checked(self.file(signature), dumps((signature, compiled._reduce())))


@cache
def kernel_folder() -> Path:
    processor = cpu_target.target_context.codegen().magic_tuple()
    checks_bounds = numba.config.BOUNDSCHECK  # type: ignore[attr-defined]
    tools = short_hash((numba.__version__, sys.version_info[:2], processor, checks_bounds))
    return kernel_cache(tools)


def short_hash(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def write_checked(file: Path, content: bytes) -> None:
    with suppress(OSError), atomic_path(file) as draft:  # a full disk only costs time
        draft.write_bytes(checksum(content) + content)


def read_checked(file: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    with suppress(OSError):
        stored = file.read_bytes()
        if stored[4:] and stored[:4] == checksum(stored[4:]):
            return stored[4:]
    return None


def checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)


def is_compiled(variant: str) -> bool:
    """Whether the variant has its index, and every kernel that it lists is whole."""
    if (index := read_checked(kernel_folder() / f"{variant}.nbi")) is None:
        return False
    return all(read_checked(kernel_folder() / name) for name in index.decode().splitlines())


@contextmanager
def compiling_alone(variant: str) -> Iterator[None]:
    """Hold a lock until `variant` is in the cache, so that others load it and do not compile."""
    if is_compiled(variant):
        yield
        return
    folder = kernel_folder()
    with ExitStack() as held:
        with suppress(OSError):  # some cluster file systems have no locks
            fcntl.flock(held.enter_context((folder / "lock").open("w")), fcntl.LOCK_EX)
        yield
        names = [file.name for file in folder.glob("[!.]*.nbc") if read_checked(file)]
        write_checked(folder / f"{variant}.nbi", "\n".join(names).encode())
