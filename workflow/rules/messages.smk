# Progress while cases are solved, and the closing words.

from pickett.ensemble.progress import Progress
from pickett.workflow.closing import closing_words
from pickett.workflow.estimate import Work, estimate

PROGRESS = []


def show_progress():
    due = list(workflow.dag.needrun_jobs())
    names = {job.wildcards.study for job in due if job.wildcards.get("batch")}
    rules_due = {job.rule.name for job in due}
    runs = [RUNS[name] for name in names]
    if sizes := {batch: n for run in runs for batch, n in run.sizes(side_by_side()).items()}:
        cpus = available_cpu_count()
        cores = workflow.resource_settings.local_cores if on_queue() else workflow.cores
        whole = estimate(
            [Work(run.study, run.backlog.pending_by_wave()) for run in runs],
            min(cores or cpus, cpus),
            min(len(sizes), workflow.nodes if on_queue() else min(side_by_side(), cpus)),
            reports=bool(rules_due & {"report", "report_other"}),
            paper="film" in rules_due,
        )
        total = sum(run.backlog.waves[-1].stop for run in runs)
        PROGRESS.append(Progress(sizes, total, whole, logger.info))
        PROGRESS[0].start()


def end_progress():
    for progress in PROGRESS:
        progress.stop()


onstart:
    if not workflow.touch:
        with plain_errors():
            show_progress()


onsuccess:
    end_progress()
    # Under --touch the stored tables may be those of another study.
    if (
        any(job.rule.name == "all" for job in workflow.dag.jobs)
        and RUN.backlog.update.published_batches()
    ):
        print(closing_words(RESULTS, CHAIN), flush=True)


onerror:
    end_progress()
    print("The finished cases are kept, and the same command carries on.", file=sys.stderr)
