# Draw a wave's cases, and queue those that have no result.

from pickett.ensemble.queue import QUEUE
from pickett.workflow.estimate import drawing_cores


def wave_before(wildcards):
    """Before the first wave come the studies that this one needs."""
    run, wave = RUNS[wildcards.study], int(wildcards.wave)
    return run.files_of(wave - 1, side_by_side()) if wave else [it.receipt for it in run.needs]


def cores_to_draw(wildcards):
    """One core is left to the compiler, or the first wave would wait for it."""
    wave = int(wildcards.wave)
    cores = drawing_cores(len(RUNS[wildcards.study].study.waves[wave]))
    return min(cores, max(workflow.cores - 1, 1)) if IS_COMPILE_DUE and not wave else cores


rule cases:
    input:
        wave_before,
    output:
        WAVE / QUEUE,
    log:
        WAVE / "cases.log",
    priority: FIRST
    localrule: True
    threads: cores_to_draw
    params:
        pickett=installed,
        study=lambda wildcards: str(RUNS[wildcards.study].path),
        work=subpath(output[0], parent=True),
    message:
        "Drawing the cases of {params.study}"
    shell:
        "{params.pickett} prepare-wave {params.work:q} {threads}" + LOGGED
