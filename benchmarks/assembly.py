"""Whether the sweep is vectorised, by its x86 assembly: for this processor, and for AVX2 alone.

It counts the floating-point arithmetic in the listing, not as it is executed. --quick leaves out
the second processor.
"""

import os
import platform
import re
from collections import Counter

from harness import CASE_0, Findings, command_line, fresh_processes, publish

# With no features named, LLVM takes those of the processor named, and not this one's.
HASWELL = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
ARITHMETIC = re.compile(
    r"^\s+v?(?:add|sub|mul|div|sqrt|min|max|cmp\w*|fn?m(?:add|sub)\d+)([ps])[sd]\s+(.*)$", re.M
)
REGISTER_BITS = {"zmm": 512, "ymm": 256, "xmm": 128}


def sweep_assembly(environment: dict[str, str]) -> tuple[str, str]:
    """The processor's name and the listing. Numba must not have been imported yet."""
    os.environ.update(environment)
    import numba

    from pickett.compiled.inner import Kernel
    from pickett.compiled.kernels import OPTIONS
    from pickett.scenario.load import load_scenario
    from pickett.solver.deploy import deploy
    from pickett.solver.sweep import sweep
    from pickett.terrain.ground import build_ground

    ground = build_ground(scenario := load_scenario(CASE_0))
    _, battle = deploy(scenario, ground, 1)
    # Compiled anew, since a cached kernel has no listing.
    fresh = Kernel(sweep.py_func, OPTIONS)  # type: ignore[attr-defined]
    fresh.compile((numba.typeof(battle), numba.int64, numba.boolean))
    listing = fresh.inspect_asm(fresh.signatures[0])
    # The first function is the sweep, with every formula inlined.
    return fresh.targetctx.codegen().magic_tuple()[1], listing[: listing.index(".Lfunc_end0")]


def widths(listing: str) -> Counter[int]:
    """How many instructions work on each width of register. A scalar one counts as 0."""
    return Counter(
        max(bits for name, bits in REGISTER_BITS.items() if name in operands) if kind == "p" else 0
        for kind, operands in ARITHMETIC.findall(listing)
    )


def measure(environments: list[dict[str, str]]) -> Findings:
    if platform.machine() != "x86_64":
        return Findings(text="The assembly was not checked: this check reads only x86.")
    findings = Findings()
    pools = [fresh_processes(1) for _ in environments]
    jobs = [pool.submit(sweep_assembly, env) for pool, env in zip(pools, environments, strict=True)]
    for pool, job in zip(pools, jobs, strict=True):
        with pool:
            name, listing = job.result()
        found = widths(listing)
        packed = 1 - found[0] / found.total()
        findings.add(
            f"the sweep's arithmetic, compiled for {name}",
            f"{packed:.0%} of {found.total()} instructions are packed, up to {max(found)} bits",
        )
    return findings


if __name__ == "__main__":
    quick = command_line(__doc__).parse_args().quick
    publish(measure([{}] if quick else [{}, HASWELL]), quick)
