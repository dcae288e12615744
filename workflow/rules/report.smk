# Analyse, draw and report, all from the stored tables.

from pickett.ensemble.progress import closing_words
from pickett.plots.names import FORMATS, STUDY_FIGURES


def plots_in(folder):
    return [
        folder / layout.FIGURES / f"{name}.{form}" for name in STUDY_FIGURES for form in FORMATS
    ]


ANALYSES = [
    RESULTS / f"{name}.parquet"
    for name in (
        "sensitivity",
        "sensitivity_groups",
        "win_conditions",
        "variant_differences",
        "units",
    )
]
PLOTS = plots_in(RESULTS)
VARIANT = layout.variant_folder(RESULTS, "{variant}")
VARIANT_PLOTS = expand(plots_in(VARIANT), variant=LOADED.variants)
DEFAULT_TARGETS += [*ANALYSES, *PLOTS, *VARIANT_PLOTS, RESULTS / "report.html"]


rule analyse:
    input:
        SUMMARY,
        sources("analysis"),
    output:
        ANALYSES,
    localrule: True
    message:
        "Analysing {RESULTS}"
    shell:
        "{PICKETT} analyse {STUDY:q} {RESULTS:q} {CASES_OPTION}"


rule plot_study:
    input:
        SUMMARY,
        sources("plots", "paper"),
    output:
        PLOTS,
    localrule: True
    message:
        "Plotting {RESULTS}"
    shell:
        "{PICKETT} plot-study {RESULTS:q}"


rule plot_variant:
    input:
        rules.plot_study.input,
    output:
        plots_in(VARIANT),
    localrule: True
    params:
        folder=subpath(output[0], ancestor=2),
    message:
        "Plotting {params.folder}"
    shell:
        "{PICKETT} plot-study {params.folder:q}"


rule report:
    input:
        SUMMARY,
        ANALYSES,
        PLOTS,
        sources("report"),
    output:
        RESULTS / "report.html",
    localrule: True
    message:
        "Writing {output}"
    shell:
        "{PICKETT} report {RESULTS:q}"


onsuccess:
    PROGRESS.stop()
    if any(job.rule.name == "all" for job in workflow.dag.jobs):
        print(closing_words(RESULTS), flush=True)


onerror:
    PROGRESS.stop()
    print("The finished cases are kept, and the same command carries on.", file=sys.stderr)
