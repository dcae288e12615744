# Solve the cases that have no result yet, many to a job.

from pickett.ensemble.progress import Progress

CORES_A_CASE = SETTINGS.ranks * SETTINGS.threads
PRECISION = LOADED.scenario.solver.precision
PROGRESS = Progress(PLAN, LOADED.variants, logger.info)


def on_queue():
    """Known only once the graph is being built. A dry run shows it by its cap on jobs."""
    dry_on_queue = workflow.dryrun and workflow.nodes is not None
    return workflow.non_local_exec or workflow.remote_exec or dry_on_queue


def side_by_side():
    return 1 if on_queue() else max(1, workflow.cores // CORES_A_CASE)


def batches():
    return PLAN.batches(SETTINGS.cases_per_job, side_by_side())


def threads_a_rank(wildcards, threads):
    """What Snakemake grants, which `--cores` may have cut."""
    return threads if on_queue() else max(1, threads // SETTINGS.ranks)


def launcher(wildcards):
    return jobs.launcher(SETTINGS, on_queue()) if SETTINGS.ranks > 1 else None


rule compile:
    output:
        touch(KERNELS / "{ranks}-{threads}-{precision}"),
    priority: 1
    localrule: True
    message:
        "Compiling the solver, unless it is cached"
    shell:
        "{PICKETT} compile-solver {wildcards.ranks} {wildcards.threads} {wildcards.precision}"


rule solve:
    input:
        manifest=ROUND / layout.MANIFEST,
        compiled=ancient(KERNELS / f"{SETTINGS.ranks}-{SETTINGS.threads}-{PRECISION}"),
    output:
        ROUND / "{batch}.done",
    # Slurm counts cores a task; on one machine, the job must claim those of all its ranks.
    threads: lambda wildcards: SETTINGS.threads if on_queue() else CORES_A_CASE
    resources:
        mpi=launcher,
        tasks=SETTINGS.ranks,
        cpus_per_task=threads_a_rank,
        mem_mb_per_cpu=lambda wildcards, attempt: DEMANDS.megabytes_a_cpu(attempt),
        runtime=lambda wildcards, attempt: DEMANDS.minutes(PLAN.size(wildcards.batch), attempt),
    params:
        work=subpath(input.manifest, parent=True),
    message:
        "Solving batch {wildcards.batch}"
    shell:
        "{PICKETT} solve-batch {params.work:q} {wildcards.batch} --ranks {SETTINGS.ranks}"
        " --threads {resources.cpus_per_task}"
        + (" --launcher {resources.mpi:q}" if SETTINGS.ranks > 1 else "")


onstart:
    if any(job.rule.name == "solve" for job in workflow.dag.needrun_jobs()):
        workers = min(len(batches()), workflow.nodes if on_queue() else side_by_side())
        PROGRESS.begin(len(PLAN.pending) * DEMANDS.case_seconds / workers)
