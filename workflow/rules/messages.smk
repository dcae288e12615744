# Progress while cases are solved, and the closing words.

from pickett.ensemble.progress import Progress
from pickett.workflow.closing import closing_words

PROGRESS = []


def show_progress():
    names = {
        job.wildcards.study for job in workflow.dag.needrun_jobs() if job.wildcards.get("batch")
    }
    runs = [RUNS[name] for name in names]
    if sizes := {batch: n for run in runs for batch, n in run.sizes(side_by_side()).items()}:
        workers = min(len(sizes), workflow.nodes if on_queue() else side_by_side())
        seconds = sum(len(run.backlog.pending) * run.demands.case_seconds for run in runs)
        total = sum(run.backlog.waves[-1].stop for run in runs)
        PROGRESS.append(Progress(sizes, total, seconds / workers, logger.info))
        PROGRESS[0].start()


def end_progress():
    for progress in PROGRESS:
        progress.stop()


onstart:
    if not workflow.touch:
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
