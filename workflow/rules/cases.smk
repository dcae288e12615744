# Draw a wave's cases, and queue those that have no result.

from pickett.ensemble.queue import QUEUE


def wave_before(wildcards):
    wave = int(wildcards.wave)
    return RUNS[wildcards.study].files_of(wave - 1, side_by_side()) if wave else []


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
