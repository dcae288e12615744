# Draw a wave's cases, and queue those that have no result.

from pickett.ensemble.queue import QUEUE


def wave_before(wildcards):
    """Before the first wave come the studies that this one needs."""
    run, wave = RUNS[wildcards.study], int(wildcards.wave)
    return run.files_of(wave - 1, side_by_side()) if wave else [it.receipt for it in run.needs]


def drawing_cores(wildcards):
    return min(8, 1 + len(RUNS[wildcards.study].study.waves[int(wildcards.wave)]) // 50)


rule cases:
    input:
        wave_before,
    output:
        WAVE / QUEUE,
    log:
        WAVE / "cases.log",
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
