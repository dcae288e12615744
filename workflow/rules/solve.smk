# Solve the cases that have no result yet, many to a job.

UPDATE = WAVE.parent
LAUNCH = " --ranks {params.ranks} --threads {resources.cpus_per_task} --launcher={resources.mpi:q}"


def job_threads(wildcards):
    """Slurm counts cores a task. On one machine, the job must claim those of all its ranks."""
    return SETTINGS.threads if on_queue() else CORES_A_CASE


def threads_a_rank(wildcards, threads):
    """What Snakemake grants, which `--cores` may have cut."""
    return threads if on_queue() else max(1, threads // SETTINGS.ranks)


def launcher(wildcards):
    return jobs.launcher(SETTINGS, on_queue()) if SETTINGS.ranks > 1 else ""


def ranks_a_case(wildcards, output):
    """Untracked, as `installed` is."""
    return SETTINGS.ranks


def solver_variant(wildcards, output):
    threads = SETTINGS.threads if on_queue() else workflow.cores // SETTINGS.ranks
    precision = RUNS[wildcards.study].study.scenario.solver.precision
    return f"{SETTINGS.ranks} {max(1, min(threads, SETTINGS.threads))} {precision}"


def megabytes_a_cpu(wildcards, attempt):
    """None where the user gave `mem_mb`, which this would overrule."""
    run = RUNS[wildcards.study]
    return None if IS_MEMORY_SET else run.demands.megabytes_a_cpu(attempt, run.limits)


def megabytes(wildcards, threads, attempt):
    run, cpus = RUNS[wildcards.study], SETTINGS.ranks * threads_a_rank(wildcards, threads)
    return cpus * run.demands.megabytes_a_cpu(attempt, run.limits)


def minutes(wildcards, attempt):
    run = RUNS[wildcards.study]
    return run.demands.minutes(run.backlog.size(wildcards.batch), attempt, run.limits)


def trial_minutes(wildcards, attempt):
    """Enough for every launch to hang."""
    run = RUNS[wildcards.study]
    return run.demands.minutes(0, attempt + 1, run.limits)


def launcher_checked(wildcards):
    """A finished update keeps the inputs that it had, or a new `ranks` would run it again."""
    backlog = RUNS[wildcards.study].backlog
    receipt = backlog.update.folder / "launcher.ok"
    is_needed = receipt.exists() if backlog.published else backlog.pending and SETTINGS.ranks > 1
    return ancient(receipt) if is_needed else []


BATCH_RESOURCES = {
    "mpi": launcher,
    "tasks": SETTINGS.ranks,
    "cpus_per_task": threads_a_rank,
    "mem_mb_per_cpu": megabytes_a_cpu,
    "mem_mb": megabytes,
    "runtime": minutes,
    **SITE_RESOURCES,
}
# The launcher is tried where the batches will run.
TRIAL_RESOURCES = {
    **BATCH_RESOURCES,
    **{name: value for name, value in SET_FOR_SOLVE.items() if not re.match("mem|disk", name)},
    "runtime": trial_minutes,
}


rule compile:
    output:
        touch(UPDATE / "compiled"),
    log:
        UPDATE / "compile.log",
    priority: FIRST + 1
    localrule: True
    params:
        pickett=installed_solver,
        variant=solver_variant,
    message:
        "Compiling the solver, unless it is cached"
    shell:
        "{params.pickett} compile-solver {params.variant}" + LOGGED


# The job only reports, so that a wrong launcher is said once, on the login node.
rule try_launcher:
    output:
        UPDATE / "launcher.txt",
    log:
        UPDATE / "try-launcher.log",
    threads: job_threads
    resources:
        **TRIAL_RESOURCES,
    params:
        pickett=installed_solver,
        ranks=ranks_a_case,
    message:
        "Trying the launcher"
    shell:
        "{params.pickett} try-launcher {output:q}" + LAUNCH + LOGGED


rule check_launcher:
    input:
        UPDATE / "launcher.txt",
    output:
        touch(UPDATE / "launcher.ok"),
    log:
        UPDATE / "check-launcher.log",
    retries: 0
    localrule: True
    message:
        "Checking that the launcher worked"
    shell:
        "tail -n +2 {input:q}" + LOGGED + " && grep -qx works {input:q}"


rule solve:
    input:
        launcher_checked,
        queue=WAVE / QUEUE,
        compiled=ancient(UPDATE / "compiled"),
    output:
        temp(WAVE / "{batch}.done"),
    log:
        WAVE / "{batch}.log",
    priority: FIRST
    threads: job_threads
    resources:
        **BATCH_RESOURCES,
    params:
        pickett=installed_solver,
        work=subpath(input.queue, parent=True),
        ranks=ranks_a_case,
    message:
        "Solving batch {wildcards.batch}"
    shell:
        "{params.pickett} solve-batch {params.work:q} {wildcards.batch}" + LAUNCH + LOGGED
