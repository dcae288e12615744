# The comparison with the paper, the calibration and the convergence study. See docs/validation.md.

from pickett.paper.studies import CALIBRATION_STUDIES, CONVERGENCE_STUDIES

STUDIES = PROJECT / "config" / "studies"
SIDE_STUDIES = [name for name in CALIBRATION_STUDIES + CONVERGENCE_STUDIES if name not in RUNS]
for name in SIDE_STUDIES:
    RUNS[name] = study_run(STUDIES / f"{name}.yaml", SETTINGS.cases)

if FULL_PAPER:
    DEFAULT_TARGETS.append(PAPER / "tables" / "comparison.md")


def published(names):
    """A function that gives these studies' receipts, so that only their targets plan them."""
    return lambda wildcards: [RUNS[name].plan.round.receipt for name in names]


use rule reduce as reduce_side_study with:
    input:
        lambda wildcards: last_wave(RUNS[wildcards.study]),
    output:
        WAVE.parent / PLAN.round.receipt.name,
    log:
        WAVE.parent / "reduce.log",
    wildcard_constraints:
        study="|".join(SIDE_STUDIES),
    params:
        pickett=installed,
        work=subpath(output[0], parent=True),


rule comparison:
    input:
        paper_summary,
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
    message:
        "Comparing with the paper"
    shell:
        "{params.pickett} paper-comparison {params.paper:q} --out {params.paper:q}/tables" + LOGGED


rule calibration:
    input:
        published(CALIBRATION_STUDIES),
    output:
        RESULTS_ROOT / "calibration" / "calibration.json",
    log:
        RESULTS_ROOT / "calibration" / "calibration.log",
    localrule: True
    params:
        pickett=installed,
        studies=STUDIES,
        cases=CASES_OPTION,
        out=subpath(output[0], parent=True),
    message:
        "Fitting the inputs that the paper leaves open"
    shell:
        "{params.pickett} paper-calibration {params.studies:q} {input:q}"
        " --out {params.out:q} {params.cases}" + LOGGED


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
        out=subpath(output[0], parent=True),
    message:
        "Comparing grids and steps"
    shell:
        "{params.pickett} paper-convergence {params.results:q} --out {params.out:q}" + LOGGED
