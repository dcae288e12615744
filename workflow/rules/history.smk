# The tests against history, which score plain studies. See docs/history.md.

from pickett.paper.studies import HISTORY_STUDIES, JULY2_STUDIES

HISTORY, JULY2 = RESULTS_ROOT / "history", RESULTS_ROOT / "july2"


rule history:
    input:
        receipts=published([ensemble for _, ensemble in HISTORY_STUDIES.values()]),
        record=BASELINE / "history-record.yaml",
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


rule july2_predictions:
    input:
        receipts=published([ensemble for _, ensemble in JULY2_STUDIES.values()]),
        code=sources("paper"),
    output:
        [JULY2 / name for name in ("predictions.csv", "places.csv", "hood.md")],
    log:
        JULY2 / layout.LOGS / "predictions.log",
    localrule: True
    params:
        pickett=installed,
        results=RESULTS_ROOT,
        made_from="",
        out=subpath(output[0], parent=True),
    message:
        "Predicting 2 July"
    shell:
        "{params.pickett} july2-predictions {params.results:q} --out {params.out:q}" + LOGGED


rule july2_scores:
    input:
        predictions=rules.july2_predictions.output,
        record=BASELINE / "july2" / "record.yaml",
        code=sources("paper"),
    output:
        JULY2 / "scores.md",
        [JULY2 / f"losses.{form}" for form in FORMATS],
    log:
        JULY2 / layout.LOGS / "scores.log",
    localrule: True
    params:
        pickett=installed,
        made_from="",
        out=subpath(output[0], parent=True),
    message:
        "Scoring 2 July"
    shell:
        "{params.pickett} july2-scores {params.out:q} {input.record:q}" + LOGGED


rule july2:
    input:
        rules.july2_scores.output,
    localrule: True
