"""The stones of a coping: runs of them side by side, which meet in plumb joints."""

import numpy as np

from brickwall_gui.masonry.fillings.base import Found, Shapes
from brickwall_gui.masonry.fillings.dressed import RingOfStones
from brickwall_gui.masonry.stones import Spots, Table
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.wall.pieces.coping import Run
from brickwall_gui.wall.pieces.piece import BoxMm


class Coping:
    trimmed = True

    def __init__(self, runs: list[Run], seed: int, number: int) -> None:
        firsts = np.cumsum([0, *(len(run.stones.middles) for run in runs)]).tolist()
        self._runs = [
            RingOfStones(run.stones, run.ring, seed, number, first)
            for run, first in zip(runs, firsts, strict=False)
        ]
        self._lefts = np.array([run.left for run in runs])
        self._joints = [run.joints for run in runs]
        self._is_on_end = [run.ring.depth > run.ring.pitch for run in runs]

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        run = self._lefts[1:].searchsorted(x)
        entry, spots = np.empty(len(x), np.intp), np.empty((len(Spots._fields), len(x)), np.float32)
        tables: list[Table] = []
        for number in np.flatnonzero(np.bincount(run)).tolist():
            own = np.flatnonzero(run == number)
            found = self._runs[number].at(x[own], y[own], to_edge[own])
            across = found.spots.to_bed if self._is_on_end[number] else found.spots.to_head
            for joint in self._joints[number]:
                np.minimum(across, np.abs(x[own] - joint), out=across)
            entry[own], spots[:, own] = found.entry + sum(len(each.x) for each in tables), found.spots
            tables.append(found.table)
        return Found(Table.joined(tables), entry, Spots(*spots))

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        tables, shapes = zip(*(run.shapes(box) for run in self._runs), strict=True)
        return Table.joined(list(tables)), np.concatenate(shapes)
