"""A random stream for each seed, case and name, so that one draw never shifts another."""

import hashlib
from collections.abc import Callable, Sequence
from itertools import permutations

import numpy as np

PCG_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
LOW_64 = 2**64 - 1


def stable_hashes(names: Sequence[str]) -> np.ndarray:
    """The first eight bytes of each name's SHA-256, as a little-endian number."""
    digests = b"".join(hashlib.sha256(name.encode()).digest()[:8] for name in names)
    return np.frombuffer(digests, dtype="<u8")


def stream(seed: int, case: int, name_hash: int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence([seed, case, name_hash])))


def first_quantiles(seed: int, case: int, name_hashes: np.ndarray) -> list[float]:
    """`stream(seed, case, name_hash).random()` for each hash, bit for bit.

    NumPy seeds one stream at a time, which would be most of the cost of making a case.
    """
    quantiles = []
    for start_high, start_low, step_high, step_low in _seed_states(seed, case, name_hashes):
        increment = (step_high << 64 | step_low) << 1 | 1
        state = increment + (start_high << 64 | start_low)
        state = (state * PCG_MULTIPLIER + increment) * PCG_MULTIPLIER + increment
        folded, turn = (state >> 64 ^ state) & LOW_64, state >> 122 & 63
        bits = (folded >> turn | folded << (64 - turn)) & LOW_64
        quantiles.append((bits >> 11) * 2.0**-53)
    return quantiles


def _seed_states(seed: int, case: int, name_hashes: np.ndarray) -> list[list[int]]:
    """`SeedSequence([seed, case, name_hash]).generate_state(4, uint64)` for each hash."""
    entropy = np.empty((4, len(name_hashes)), np.uint32)
    entropy[0], entropy[1], entropy[2:] = seed, case, name_hashes.view("<u4").reshape(-1, 2).T
    absorb, emit = _scrambler(0x43B0D7E5, 0x931E8875), _scrambler(0x8B51F9DD, 0x58F38DED)
    pool = [absorb(words) for words in entropy]
    for source, target in permutations(range(4), 2):
        mixed = 0xCA01F9DD * pool[target] - 0x4973F715 * absorb(pool[source])
        pool[target] = mixed ^ mixed >> 16
    return np.stack([emit(words) for words in pool * 2], axis=1).view("<u8").tolist()


def _scrambler(constant: int, multiplier: int) -> Callable[[np.ndarray], np.ndarray]:
    def scramble(words: np.ndarray) -> np.ndarray:
        nonlocal constant
        words = words ^ constant
        constant = constant * multiplier % 2**32
        words *= constant
        return words ^ words >> 16

    return scramble
