# The test against history: two fits, an ensemble of each, and their scores. See docs/history.md.

from pickett.paper.studies import HISTORY_STUDIES, HISTORY_UNCERTAINTY

HISTORY = RESULTS_ROOT / "history"
HISTORY_RECORD = BASELINE / "history-record.yaml"
FIT_OF = {ensemble: fit for fit, ensemble in HISTORY_STUDIES.values()}


# A checkpoint, since a study can be planned only once its file is there.
checkpoint history_ensemble:
    input:
        receipt=lambda wildcards: RUNS[FIT_OF[wildcards.ensemble]].receipt,
        uncertainty=STUDIES / f"{HISTORY_UNCERTAINTY}.yaml",
        record=HISTORY_RECORD,
    output:
        study=HISTORY / "{ensemble}.yaml",
        table=HISTORY / "{ensemble}.parquet",
    log:
        HISTORY / layout.LOGS / "{ensemble}.log",
    wildcard_constraints:
        ensemble="|".join(FIT_OF),
    localrule: True
    params:
        pickett=installed,
        cases=CASES_OPTION,
    message:
        "Drawing {wildcards.ensemble} from its fit"
    shell:
        "{params.pickett} history-ensemble {input:q} --out {output.study:q} {params.cases}" + LOGGED


def history_receipts(wildcards):
    for ensemble in FIT_OF:
        checkpoints.history_ensemble.get(ensemble=ensemble)
    return published(FIT_OF)(wildcards)


rule history:
    input:
        studies=expand(rules.history_ensemble.output.study, ensemble=FIT_OF),
        receipts=history_receipts,
        record=HISTORY_RECORD,
        code=sources("paper"),
    output:
        HISTORY / "history.md",
        [HISTORY / f"losses.{form}" for form in FORMATS],
    log:
        HISTORY / layout.LOGS / "history.log",
    localrule: True
    params:
        pickett=installed,
        results=RESULTS_ROOT,
        made_from="",
        out=subpath(output[0], parent=True),
    message:
        "Scoring the model against history"
    shell:
        "{params.pickett} history-report {params.results:q} {input.record:q} --out {params.out:q}"
        + LOGGED
