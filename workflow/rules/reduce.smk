# Gather the cases' results into tables. Until the new ones are complete, the old ones stay.

from pickett.ensemble.queue import PUBLISHED

CONCLUSIONS = [RESULTS / name for name in LOADED.conclusions]


def last_wave(wildcards):
    run = run_of(wildcards)
    return run.files_of(len(run.study.waves) - 1, side_by_side())


def receipt(wildcards):
    return run_of(wildcards).receipt


def published(names):
    """A function that gives these studies' receipts, so that only their targets plan them."""
    return lambda wildcards: [RUNS[name].receipt for name in names]


rule reduce:
    input:
        last_wave,
    output:
        RUN.receipt,
        [update(file) for file in (RESULTS / layout.OUTCOMES, SUMMARY, *CONCLUSIONS)],
    log:
        LOGS / "reduce.log",
    priority: FIRST
    localrule: True
    params:
        pickett=installed,
        work=subpath(output[0], parent=True),
    message:
        "Applying the victory criteria"
    shell:
        "{params.pickett} publish-update {params.work:q}" + LOGGED


use rule reduce as reduce_other with:
    output:
        UPDATE / PUBLISHED,
    log:
        UPDATE / "reduce.log",
    wildcard_constraints:
        study=OTHERS,


rule conclude:
    input:
        RUN.receipt,
        CONCLUSIONS,
    localrule: True
