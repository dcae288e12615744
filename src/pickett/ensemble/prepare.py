"""The first step of a wave: draw its cases, and queue those that the store lacks."""

import multiprocessing
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

from pickett import numerics
from pickett.ensemble.proposals import Proposals
from pickett.ensemble.publish import copy_tables, write_case_file
from pickett.ensemble.queue import Header, Task
from pickett.ensemble.snapshot import Snapshot
from pickett.ensemble.steering import Steering, solved_before
from pickett.ensemble.updates import Manifest, Update, serials_of
from pickett.results import layout
from pickett.results.containers import CaseFile
from pickett.results.ground import write_ground
from pickett.results.released import keep_released_ground, released_key, released_results_hold
from pickett.results.store import Store
from pickett.results.tables import write_table
from pickett.study.cases import inputs_table
from pickett.study.study import Study
from pickett.terrain.ground import build_ground, pinning

CHUNK = 2000  # cases that are held in memory at once


class Drawn(NamedTuple):
    task: Task
    released_key: str | None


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
        if wave == len(study.waves) - 1:
            write_table(update.staged / layout.INPUTS, inputs_table(study))
        if not manifest.staged:
            copy_tables(update, manifest.variants)
        numbers = study.waves[wave]
        tasks = (
            task
            for variant in manifest.variants
            for task in queued(snapshot, study, variant, numbers, manifest.staged, cores)
        )
        first = serials_of(numbers, len(manifest.variants)).start
        header = Header(
            first, numerics.NUMERICS_VERSION, snapshot.packed, manifest.staged, snapshot.pins
        )
        update.queue(wave).write(tasks, header)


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
) -> Iterator[Task]:
    results = snapshot.results
    store = Store(layout.variant_folder(results, variant))
    is_released = released_results_hold(results, store.folder, study.case(0, variant))
    write = not (snapshot.packed or staged)
    seen = set()

    def draw(number: int) -> Drawn:
        task = Task.of(case := study.case(number, variant), results, variant, number)
        if write:
            write_case_file(task)
        return Drawn(task, released_key(case) if is_released else None)

    for start in range(0, len(numbers), CHUNK):
        for task, old_key in in_parallel(draw, numbers[start : start + CHUNK], cores):
            if old_key and not store.has(task.key):
                store.rekey(old_key, task.key)
            is_pending = task.key not in seen and not store.serves(task.key, snapshot.retry_failed)
            if is_pending and store.has(task.key):  # its batch would take the failure for done
                name = CaseFile.name(task.number, task.key)
                store.forget((store.spare if staged else store.in_use) / name, task.key)
            yield task._replace(is_pending=is_pending)
            seen.add(task.key)


drawing: Callable[[int], Drawn]  # what forked processes inherit, so that no study is pickled


def draw_inherited(number: int) -> Drawn:
    return drawing(number)


def in_parallel(draw: Callable[[int], Drawn], numbers: range, cores: int) -> list[Drawn]:
    global drawing
    if cores == 1:
        return list(map(draw, numbers))
    drawing = draw
    # Forked, since a fresh Python would take as long to start as fifty cases do to write.
    with ProcessPoolExecutor(cores, multiprocessing.get_context("fork")) as pool:
        return list(pool.map(draw_inherited, numbers, chunksize=len(numbers) // cores + 1))
