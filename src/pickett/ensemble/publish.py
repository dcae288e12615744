"""The last step of an update: reduce the results to tables, and put those in place of the old."""

import json
import shutil
from pathlib import Path

import pyarrow as pa

from pickett.ensemble.batch import Batch
from pickett.ensemble.queue import Task
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.steering import Steering, as_outcomes, keeper, outcome_rows
from pickett.ensemble.updates import CONCLUSIONS, TABLES, Update
from pickett.files.atomic import atomic_path, write_text
from pickett.files.yaml_writer import yaml_text
from pickett.results import layout
from pickett.results.containers import Packed
from pickett.results.judging import outcomes_table
from pickett.results.store import Store
from pickett.results.summary import study_summary
from pickett.results.tables import write_json, write_table


def publish(snapshot: Snapshot, update: Update, steering: Steering | None = None) -> None:
    manifest, results = update.manifest(), update.results
    study, waves = snapshot.study.with_proposals(update.proposals()), len(manifest.waves)
    design, failed = study.stored_design(), {}
    steered: dict[str | None, pa.Table] = {}
    for variant in manifest.variants:
        rows = outcome_rows(study, update, variant, range(waves))
        staged = layout.variant_folder(update.staged, variant)
        write_table(staged / layout.OUTCOMES, table := outcomes_table(rows, design.measures))
        write_json(staged / layout.SUMMARY, study_summary(rows, variant, design, manifest.heading))
        failed[variant] = {row["case"] for row in rows if row["status"] == "failed"}
        steered |= {variant: table} if steering else {}
    if steering:
        keep = keeper(study, update, outcomes := as_outcomes(steered), waves - 1)
        steering.conclude(study, outcomes, keep, update.staged, results)

    (results / layout.SUMMARY).unlink(missing_ok=True)  # it marks the folder as whole
    for name in CONCLUSIONS:
        (results / name).unlink(missing_ok=True)
    for folder in (results / layout.VARIANTS).glob("*/"):
        if folder.name not in manifest.variants:
            retire_variant(folder)
    for variant in manifest.variants:
        folder = layout.variant_folder(results, variant)
        written = failed[variant] if manifest.packed else design.numbers
        clear_leftovers(folder, written)
        for task in update.tasks(variant) if written else ():
            if task.number in written and (manifest.staged or manifest.packed):
                write_case_file(task)
        tasks = update.tasks(variant, scenarios=manifest.packed)
        Store(folder).arrange((Packed(t.number, t.key, t.scenario) for t in tasks), manifest.packed)
    copy_tables(update, manifest.variants)
    update.write_receipt([gather_batches(update, wave) for wave in range(len(manifest.waves))])


def write_case_file(task: Task) -> None:
    text = yaml_text(json.loads(task.scenario))
    if not (task.file.is_file() and task.file.read_bytes() == text.encode()):
        write_text(task.file, text)


def copy_tables(update: Update, variants: list[str | None]) -> None:
    """Those that are staged so far. The base's summary comes last."""
    for variant in reversed(variants):
        for name in TABLES:
            if (staged := layout.variant_folder(update.staged, variant) / name).exists():
                with atomic_path(layout.variant_folder(update.results, variant) / name) as draft:
                    shutil.copyfile(staged, draft)


def retire_variant(folder: Path) -> None:
    """Leave nothing of a dropped variant that could pass for current, but keep its results."""
    for name in (layout.SUMMARY, layout.OUTCOMES):
        (folder / name).unlink(missing_ok=True)
    clear_leftovers(folder, range(0))
    shutil.rmtree(folder / layout.FIGURES, ignore_errors=True)
    Store(folder).arrange([], packed=False)


def clear_leftovers(folder: Path, numbers: range | set[int]) -> None:
    """Remove the files of other cases than these, and the drafts of killed writers."""
    cases = (folder / layout.CASES).glob("*.yaml")
    stale = [file for file in cases if file.stem.isdecimal() and int(file.stem) not in numbers]
    for name in (layout.CASES, layout.HISTORIES, layout.SPARE):
        stale += (folder / name).glob(".*.part.*")
    for file in stale:
        file.unlink(missing_ok=True)


def gather_batches(update: Update, wave: int) -> list[str]:
    """Join the logs of a wave's batches into one, remove their files, and give their names."""
    batches = Batch.all_in(update.queue(wave).path.parent)
    with (update.folder / "solve.log").open("ab") as log:
        for batch in batches:
            if batch.log.exists():
                log.write(batch.log.read_bytes())
            for file in (batch.log, batch.counter, batch.trace):
                file.unlink(missing_ok=True)
    return [batch.name for batch in batches]
