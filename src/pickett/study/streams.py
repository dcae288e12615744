"""A random stream for each seed, case and name, so that one draw never shifts another."""

import hashlib
from functools import lru_cache

import numpy as np


def stable_hash(name: str) -> int:
    """The first eight bytes of the name's SHA-256, as a little-endian number."""
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "little")


def stream(seed: int, case: int, name_hash: int) -> np.random.Generator:
    """That of `SeedSequence([seed, case, name_hash])`, which is slow to split a list into words."""
    words = np.array([seed, case, name_hash & 0xFFFFFFFF, name_hash >> 32], np.uint32)
    return np.random.Generator(np.random.PCG64(words))


@lru_cache(maxsize=2**14)
def first_draw(seed: int, case: int, name_hash: int) -> float:
    """Remembered, since a case's row of inputs needs it too, and a search's plans share it."""
    return stream(seed, case, name_hash).random()
