# Write the case files and the table of draws, and line up the results that exist.


rule cases:
    output:
        ROUND / layout.MANIFEST,
    localrule: True
    threads: min(8, 1 + len(LOADED.numbers) // 50)
    params:
        work=subpath(output[0], parent=True),
    message:
        "Writing the cases of {STUDY}"
    shell:
        "{PICKETT} prepare-round {STUDY:q} {params.work:q} {threads} {CASES_OPTION}"
