# The comparison with the paper, the calibration and the convergence study. See docs/validation.md.

from pickett.paper.studies import CALIBRATION_STUDIES, CONVERGENCE_STUDIES

if FULL_PAPER:
    DEFAULT_TARGETS.append(PAPER / "tables" / "comparison.md")


rule comparison:
    input:
        paper_receipt,
        battle_files(*BATTLES),
        sources("paper"),
    output:
        PAPER / "tables" / "comparison.md",
    log:
        PAPER_LOGS / "comparison.log",
    localrule: True
    params:
        pickett=installed,
        paper=PAPER,
        made_from="",
    message:
        "Comparing with the paper"
    shell:
        "{params.pickett} paper-comparison {params.paper:q} --out {params.paper:q}/tables" + LOGGED


rule calibration:
    input:
        published(CALIBRATION_STUDIES),
        [RESULTS_ROOT / name / derived.REPORT for name in CALIBRATION_STUDIES],
    output:
        RESULTS_ROOT / "calibration" / "calibration.json",
    log:
        RESULTS_ROOT / "calibration" / "calibration.log",
    localrule: True
    params:
        pickett=installed,
        fits=[str(RESULTS_ROOT / name) for name in CALIBRATION_STUDIES],
        made_from="",
        out=subpath(output[0], parent=True),
    message:
        "Fitting the inputs that the paper leaves open"
    shell:
        "{params.pickett} paper-calibration {params.fits:q} --out {params.out:q}" + LOGGED


rule convergence:
    input:
        receipts=published(CONVERGENCE_STUDIES),
        code=sources("paper"),
    output:
        RESULTS_ROOT / "convergence" / "convergence.md",
    log:
        RESULTS_ROOT / "convergence" / "convergence.log",
    localrule: True
    params:
        pickett=installed,
        results=RESULTS_ROOT,
        made_from="",
        out=subpath(output[0], parent=True),
    message:
        "Comparing grids and steps"
    shell:
        "{params.pickett} paper-convergence {params.results:q} --out {params.out:q}" + LOGGED
