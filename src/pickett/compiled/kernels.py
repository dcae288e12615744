"""Numba's decorators, set up once, with a disk cache that cannot go stale."""

import fcntl
import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
from numba.core.registry import cpu_target

from pickett.files.cache import cache_folder
from pickett.fingerprint import kernel_fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])
Record: TypeAlias = Any
"""An element of a structured array. Kernels reach its fields as attributes."""

# Numba looks only at a function's own file to tell whether its cache is stale, so every
# version of the solver's source gets a folder of its own.
CACHE = cache_folder(f"kernels-{kernel_fingerprint()[:16]}-{numba.__version__}")

OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Code that never allocates needs no reference counts, which are atomic and slow.
INNER_OPTIONS: Any = {**OPTIONS, "no_cpython_wrapper": True, "_nrt": False}


def formula(function: Function) -> Function:
    """Compile a small function that kernels call, and inline it there."""
    return cast(Function, numba.njit(forceinline=True, **INNER_OPTIONS)(function))


def kernel(*, allocates: bool = False, parallel: bool = False) -> Callable[[Function], Function]:
    """Compile a function that Python may call, and keep it on disk."""

    def decorate(function: Function) -> Function:
        config: Any = numba.config
        users_folder, config.CACHE_DIR = config.CACHE_DIR, str(CACHE)
        try:
            options = OPTIONS | {"parallel": parallel, "_nrt": allocates or parallel}
            return cast(Function, numba.njit(cache=True, **options)(function))
        finally:
            config.CACHE_DIR = users_folder

    return decorate


def receipt(variant: str) -> Path:
    processor = str(cpu_target.target_context.codegen().magic_tuple())
    return CACHE / f"{variant}-{hashlib.sha256(processor.encode()).hexdigest()[:16]}.done"


def is_compiled(variant: str) -> bool:
    return receipt(variant).exists()


@contextmanager
def compiling_alone(variant: str) -> Iterator[None]:
    """Hold a lock until `variant` is in the cache: Numba's cache is not safe against races."""
    if is_compiled(variant):
        yield
        return
    with (CACHE / "lock").open("w") as lock:
        with suppress(OSError):  # some cluster file systems have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
        receipt(variant).touch()
