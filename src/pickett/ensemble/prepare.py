"""The first step of a wave: draw its cases, and queue those that the store lacks."""

import shutil
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import pyarrow as pa

from pickett import numerics
from pickett.ensemble.proposals import Proposals
from pickett.ensemble.publish import copy_tables, write_case_file
from pickett.ensemble.queue import Header, Task
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.steering import Steering, solved_before
from pickett.ensemble.updates import Manifest, Update, serials_of
from pickett.forks import in_parallel
from pickett.results import layout
from pickett.results.containers import CaseFile
from pickett.results.ground import write_ground
from pickett.results.released import keep_released_ground, released_key, released_results_hold
from pickett.results.store import Store
from pickett.results.tables import read_table, write_table
from pickett.study.cases import InputRows
from pickett.study.study import Study
from pickett.terrain.ground import build_ground, pinning

CHUNK = 2000  # cases that are held in memory at once


class Drawn(NamedTuple):
    task: Task
    released_key: str | None
    inputs: list[Any] | None  # of the base's cases


def prepare_wave(
    snapshot: Snapshot,
    update: Update,
    wave: int = 0,
    cores: int = 1,
    steering: Steering | None = None,
) -> None:
    with pinning(snapshot.pins):
        study = snapshot.study
        if wave == 0:
            open_update(snapshot, update)
        else:
            assert steering
            study, outcomes, keep = solved_before(snapshot, update, wave)
            proposal = keep("", partial(steering.propose, study, wave, outcomes, keep))
            update.save_proposal(wave, proposal)
            study = study.with_proposals([*study.proposals, proposal])
        manifest = update.manifest()
        numbers = study.waves[wave]
        inputs = InputRows(study, numbers)

        def tasks() -> Iterator[Task]:
            for variant in manifest.variants:
                for drawn in queued(snapshot, study, variant, numbers, manifest.staged, cores):
                    if drawn.inputs is not None:
                        inputs.put(drawn.task.number, drawn.inputs)
                    yield drawn.task

        first = serials_of(numbers, len(manifest.variants)).start
        header = Header(
            first, numerics.NUMERICS_VERSION, snapshot.packed, manifest.staged, snapshot.pins
        )
        update.queue(wave).write(tasks(), header)
        if wave < len(study.waves) - 1:
            write_table(update.inputs(wave), inputs.table())
        else:
            earlier = (read_table(update.inputs(each)) for each in range(wave))
            every = pa.concat_tables([*earlier, inputs.table()]).combine_chunks()
            write_table(update.staged / layout.INPUTS, every)
        if not manifest.staged:
            copy_tables(update, manifest.variants)


def open_update(snapshot: Snapshot, update: Update) -> None:
    study, results = snapshot.study, update.results
    update.receipt.unlink(missing_ok=True)
    Proposals(study, results).save_unkeyed()
    for old in Update.all_in(results):
        if old.folder != update.folder:
            shutil.rmtree(old.folder, ignore_errors=True)
    for folder in [results, *(results / layout.VARIANTS).glob("*/")]:
        keep_released_ground(results, folder)
    for variant in study.makers:
        baseline, staged_in = study.case(0, variant), layout.variant_folder(update.staged, variant)
        write_ground(staged_in, build_ground(baseline), baseline.grid.spacing)
    study.stored_design().write(update.staged)
    heading = {
        "study": study.path.stem,
        "paper": snapshot.paper,
        "sides": study.scenario.sides.model_dump(),
        "provenance": {"study_file": str(study.path), "study_text": study.texts[0]},
    }
    waves = [[wave.start, wave.stop] for wave in study.waves]
    staged = (results / layout.SUMMARY).exists()
    update.write_manifest(
        Manifest(list(study.makers), waves, snapshot.packed, staged, heading, snapshot.basis)
    )


def queued(
    snapshot: Snapshot, study: Study, variant: str | None, numbers: range, staged: bool, cores: int
) -> Iterator[Drawn]:
    results = snapshot.results
    store = Store(layout.variant_folder(results, variant))
    is_released = released_results_hold(results, store.folder, study.case(0, variant))
    write = not (snapshot.packed or staged)
    seen = set()

    def draw(number: int) -> Drawn:
        task = Task.of(case := study.case(number, variant), results, variant, number)
        if write:
            write_case_file(task)
        inputs = study.drawn(number) if variant is None else None
        return Drawn(task, released_key(case) if is_released else None, inputs)

    for start in range(0, len(numbers), CHUNK):
        for task, old_key, inputs in in_parallel(draw, numbers[start : start + CHUNK], cores):
            if old_key and not store.has(task.key):
                store.rekey(old_key, task.key)
            is_pending = task.key not in seen and not store.serves(task.key, snapshot.retry_failed)
            if is_pending and store.has(task.key):  # its batch would take the failure for done
                name = CaseFile.name(task.number, task.key)
                store.forget((store.spare if staged else store.in_use) / name, task.key)
            yield Drawn(task._replace(is_pending=is_pending), old_key, inputs)
            seen.add(task.key)
