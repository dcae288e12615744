# Runs a study: `snakemake --cores all`, or `snakemake --profile slurm`. See docs/results.md.


include: "workflow/rules/common.smk"
include: "workflow/rules/cases.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/reduce.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/validation.smk"
include: "workflow/rules/cluster.smk"


rule all:
    default_target: True
    input:
        DEFAULT_TARGETS,
    localrule: True
