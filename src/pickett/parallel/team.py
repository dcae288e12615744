"""Ranks and threads that share one battle.

Every rank keeps all units' books and the layout of all windows, which are small, and works them
out alike. Only the fields are split, into strips that follow the men.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from pickett.compiled.blocks import SIDE
from pickett.errors import InputError
from pickett.parallel.threads import move_in_together, sweep_together, use_threads
from pickett.parallel.tiles import partition, transfers, with_halos
from pickett.parallel.world import World
from pickett.solver.state import OK, Battle
from pickett.solver.substeps import collect_tallies
from pickett.solver.sweep import sweep
from pickett.solver.windows import find_men, fit_windows, move_in

FIELDS = 1  # the tag of their messages
FITS_A_PARTITION = 4  # men move too little between two to upset the balance


class Threads:
    """The team within one process."""

    def __init__(self, battle: Battle, world: World) -> None:
        self.world, self.threads = world, len(battle.strips) - 1
        self.fits = 0
        self.edges = np.array([0] * world.size + [len(battle.ground)])
        partition(battle, self.edges, world.rank)
        if self.threads > 1:
            use_threads(self.threads)

    def stage(self, battle: Battle, first: bool) -> None:
        if self.threads > 1:
            sweep_together(battle, first)
        else:
            sweep(battle, 0, first)
        collect_tallies(battle)

    def refit(self, battle: Battle) -> None:
        find_men(battle)
        self.fit(battle)

    def fit(self, battle: Battle) -> None:
        charts = fit_windows(battle)
        if self.threads > 1:
            move_in_together(battle, *charts)
        else:
            move_in(battle, 0, *charts)
        self.fits += 1
        if battle.clock[0]["status"] == OK and self.fits % FITS_A_PARTITION == 1:
            partition(battle, self.edges, self.world.rank)

    def gather(self, battle: Battle) -> None:
        """Bring all fields up to date on rank 0."""

    def close(self) -> None:
        """Free what MPI holds."""


class Ranks(Threads):
    def __init__(self, battle: Battle, world: World) -> None:
        from mpi4py import MPI

        super().__init__(battle, world)
        self.mpi, self.comm = MPI, world.comm
        self.halos: list[list[Any]] = []  # persistent requests, for each copy of the cells

    def requests(
        self, battle: Battle, copy: int, edges: np.ndarray, needs: list[range]
    ) -> list[Any]:
        """Rows are contiguous, so each message goes straight from array to array."""
        cells, starts, requests = battle.windows.cells[copy], battle.row_starts, []
        for sending, other, rows in transfers(edges, needs, self.world.rank):
            if (blocks := cells[starts[rows.start] : starts[rows.stop]]).size:
                prepare = self.comm.Send_init if sending else self.comm.Recv_init
                requests.append(prepare(blocks.view(np.uint8), other, FIELDS))
        return requests

    def wait(self, requests: list[Any]) -> None:
        # MPI's own wait keeps the core, which is very slow when ranks outnumber cores.
        while not self.mpi.Request.Testall(requests):
            os.sched_yield()

    def hand_over(self, battle: Battle, edges: np.ndarray, needs: list[range]) -> None:
        requests = self.requests(battle, battle.clock[0]["current"], edges, needs)
        self.mpi.Prequest.Startall(requests)
        self.wait(requests)
        for request in requests:
            request.Free()

    def stage(self, battle: Battle, first: bool) -> None:
        super().stage(battle, first)
        halo = self.halos[battle.clock["current"].item() ^ first]
        self.mpi.Prequest.Startall(halo)
        sums = self.comm.Iallreduce(self.mpi.IN_PLACE, battle.sums, self.mpi.SUM)
        peaks = self.comm.Iallreduce(self.mpi.IN_PLACE, battle.peaks, self.mpi.MAX)
        self.wait([*halo, sums, peaks])

    def refit(self, battle: Battle) -> None:
        find_men(battle)
        starts = battle.row_starts[self.edges]
        parts = [battle.windows.occupancy, (np.diff(starts), starts[:-1])]
        self.wait([self.comm.Iallgatherv(self.mpi.IN_PLACE, parts)])
        before = self.edges.copy()
        self.fit(battle)
        if battle.clock[0]["status"] != OK:
            return
        needs = with_halos(self.edges)
        self.hand_over(battle, before, needs)
        self.close()
        self.halos = [self.requests(battle, copy, self.edges, needs) for copy in range(2)]

    def gather(self, battle: Battle) -> None:
        needs = [range(len(battle.ground))] + [range(0)] * (self.world.size - 1)
        self.hand_over(battle, self.edges, needs)

    def close(self) -> None:
        while self.halos:
            for request in self.halos.pop():
                request.Free()


@contextmanager
def form_team(battle: Battle, world: World, forced: bool = False) -> Iterator[Threads | None]:
    """The team, or None for one thread alone, unless a team is `forced`."""
    if world.size > (rows := len(battle.ground)):
        raise InputError(
            f"{world.size} ranks are too many for this grid.ny: each needs a strip of {SIDE} rows,"
            f" the width of its halo. Use at most {rows} ranks, or a finer grid."
        )
    if world.size == 1 and len(battle.strips) == 2 and not forced:
        yield None
        return
    team = (Ranks if world.size > 1 else Threads)(battle, world)
    try:
        yield team
    finally:
        team.close()
