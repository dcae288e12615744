# Draw a wave's cases, and queue those that have no result.

from pickett.ensemble.queue import QUEUE


def wave_before(wildcards):
    """Before the first wave come the studies that this one needs."""
    run, wave = RUNS[wildcards.study], int(wildcards.wave)
    return run.files_of(wave - 1, side_by_side()) if wave else [it.receipt for it in run.needs]


def drawing_cores(wildcards):
    """One core is left to the compiler, or the first wave would wait for it."""
    wave = int(wildcards.wave)
    spare = max(workflow.cores - 1, 1) if IS_COMPILE_DUE and not wave else 8
    return min(8, spare, 1 + len(RUNS[wildcards.study].study.waves[wave]) // 50)


rule cases:
    input:
        wave_before,
    output:
        WAVE / QUEUE,
    log:
        WAVE / "cases.log",
    priority: FIRST
    localrule: True
    threads: drawing_cores
    params:
        pickett=installed,
        study=lambda wildcards: str(RUNS[wildcards.study].path),
        work=subpath(output[0], parent=True),
    message:
        "Drawing the cases of {params.study}"
    shell:
        "{params.pickett} prepare-wave {params.work:q} {threads}" + LOGGED
