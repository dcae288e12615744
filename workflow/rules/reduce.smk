# Gather the cases' results into tables, and count the outcomes.


rule reduce:
    input:
        manifest=PLAN.work / layout.MANIFEST,
        receipts=lambda wildcards: [PLAN.work / f"{batch}.done" for batch in batches()],
    output:
        RESULTS / layout.OUTCOMES,
        SUMMARY,
    localrule: True
    message:
        "Applying the victory criteria"
    shell:
        "{PICKETT} reduce-study {PLAN.work:q}"
