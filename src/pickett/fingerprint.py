"""A hash of the source that decides a battle's numbers."""

import hashlib
from functools import cache
from pathlib import Path

KERNEL_PACKAGES = ("compiled", "model", "parallel", "solver")


@cache
def source_fingerprint(*packages: str) -> str:
    """Hash every module in the named subpackages of Pickett."""
    digest = hashlib.sha256()
    root = Path(__file__).parent
    for package in packages:
        for module in sorted((root / package).rglob("*.py")):
            digest.update(module.relative_to(root).as_posix().encode())
            digest.update(module.read_bytes())
    return digest.hexdigest()


def kernel_fingerprint() -> str:
    return source_fingerprint(*KERNEL_PACKAGES)


def solver_fingerprint() -> str:
    return source_fingerprint(*KERNEL_PACKAGES, "battle")
