# Analyse, draw and report, all from the stored tables.

from pickett.results import derived
from pickett.results.derived import FORMATS


def analyses_in(folder):
    return [derived.analysis_file(folder, name) for name in derived.ANALYSES]


def plots_in(folder):
    names = derived.STUDY_FIGURES
    return [derived.figure_file(folder, name, form) for name in names for form in FORMATS]


def all_made_of(run):
    folder = run.results
    parts = [layout.variant_folder(folder, variant) for variant in run.study.makers]
    plots = [plot for part in parts for plot in plots_in(part)]
    return [*analyses_in(folder), *plots, folder / derived.REPORT]


DEFAULT_TARGETS += [*CONCLUSIONS, *(file for name in CHAIN for file in all_made_of(RUNS[name]))]

for suffix, folder in FOLDERS.items():

    rule:
        name:
            f"analyse{suffix}"
        input:
            receipt,
            sources("analysis"),
        output:
            analyses_in(folder),
        log:
            folder / layout.LOGS / "analyse.log",
        wildcard_constraints:
            study=OTHERS,
        priority: FIRST
        localrule: True
        params:
            pickett=installed,
            results=subpath(output[0], parent=True),
            made_from="",
        message:
            "Analysing {params.results}"
        shell:
            "{params.pickett} analyse {params.results:q}" + LOGGED

    rule:
        name:
            f"plot_study{suffix}"
        input:
            receipt,
            sources("plots", "paper"),
        output:
            plots_in(folder),
        log:
            folder / layout.LOGS / "plots.log",
        wildcard_constraints:
            study=OTHERS,
        priority: FIRST
        localrule: True
        threads: 1 if FULL_PAPER else 4  # the paper's films keep the other cores busy
        params:
            pickett=installed,
            results=subpath(output[0], ancestor=2),
            made_from="",
        message:
            "Plotting {params.results}"
        shell:
            "{params.pickett} plot-study {params.results:q} --cores {threads}" + LOGGED

    rule:
        name:
            f"plot_variant{suffix}"
        input:
            receipt,
            sources("plots", "paper"),
        output:
            plots_in(layout.variant_folder(folder, "{variant}")),
        log:
            folder / layout.LOGS / "plots-{variant}.log",
        wildcard_constraints:
            study=OTHERS,
        priority: FIRST
        localrule: True
        params:
            pickett=installed,
            folder=subpath(output[0], ancestor=2),
            made_from="",
        message:
            "Plotting {params.folder}"
        shell:
            "{params.pickett} plot-study {params.folder:q}" + LOGGED

    rule:
        name:
            f"report{suffix}"
        input:
            receipt,
            analyses_in(folder),
            plots_in(folder),
            sources("report"),
        output:
            folder / derived.REPORT,
        log:
            folder / layout.LOGS / "report.log",
        wildcard_constraints:
            study=OTHERS,
        priority: FIRST
        localrule: True
        params:
            pickett=installed,
            results=subpath(output[0], parent=True),
            made_from="",
        message:
            "Writing {output}"
        shell:
            "{params.pickett} report {params.results:q}" + LOGGED
