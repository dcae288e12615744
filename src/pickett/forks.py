"""Sharing work among forks of this process, which need load nothing and be sent only numbers."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")

TURNS = 8  # for each core, so that none is left long with the last piece

inherited: Callable[[int], Any]


def call_inherited(number: int) -> Any:
    return inherited(number)


def in_parallel(work: Callable[[int], T], numbers: range, cores: int) -> list[T]:
    global inherited
    if (cores := min(cores, len(numbers))) <= 1:
        return list(map(work, numbers))
    inherited = work
    with ProcessPoolExecutor(cores, multiprocessing.get_context("fork")) as pool:
        piece = len(numbers) // (TURNS * cores) + 1
        return list(pool.map(call_inherited, numbers, chunksize=piece))
