# Write the case files and the table of draws, and line up the results that exist.


rule cases:
    output:
        ROUND / layout.MANIFEST,
    localrule: True
    params:
        work=subpath(output[0], parent=True),
    message:
        "Writing the cases of {STUDY}"
    shell:
        "{PICKETT} prepare-round {STUDY:q} {params.work:q} {CASES_OPTION}"
