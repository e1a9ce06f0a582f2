"""The stones that the wall's touches fall on."""

from dataclasses import replace

import numpy as np

from brickwall_gui.masonry.probing import Probe, stone_reach_mm
from brickwall_gui.masonry.stones import Stones, Table, shade_of
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.hashing import scramble
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.touches import Touch, merged, painted_stone_mm, points_in


def touches_by_identity(wall: Wall, table: Table) -> dict[int, list[Touch]]:
    """The touches on some stones, in the wall's order. Others near them may be there too."""
    found: dict[int, list[Touch]] = {}
    if wall.settings.stones and len(table.x) and (near := touches_in(wall, _box_round(table))):
        probe = Probe(wall)
        for touch in near:
            found.setdefault(probe.identity(touch.at), []).append(touch)
    return found


def touches_in(wall: Wall, box: BoxMm) -> list[Touch]:
    """Those whose points lie in a box, or in any of its repeats on a seamless wall."""
    touches = wall.settings.stones
    return [
        touches[n] for n in np.flatnonzero(points_in([each.at for each in touches], box, wall.periods_mm))
    ]


def may_be_touched(wall: Wall, frame: Frame) -> bool:
    """Whether a touch is near enough to fall on a stone of the painted wall in a frame."""
    x, y, reach = frame.x.centres_mm, frame.y.centres_mm, painted_stone_mm(frame.x.cell_mm, frame.y.cell_mm)
    return bool(touches_in(wall, (x[0] - reach, y[0] - reach, x[-1] + reach, y[-1] + reach)))


def touched_table(wall: Wall, table: Table) -> tuple[Table, dict[int, Touch]]:
    """The table with its stones re-rolled and of their new materials, and the touch on some entries."""
    found = touches_by_identity(wall, table)
    entries = np.flatnonzero(np.isin(table.identity, list(found))).tolist() if found else []
    if not entries:
        return table, {}
    touches = {entry: merged(found[int(table.identity[entry])], (0, 0)) for entry in entries}
    names = [each.name for each in wall.settings.materials]
    material, seeds = table.material.copy(), np.zeros(len(table.x), np.uint32)
    for entry, touch in touches.items():
        seeds[entry] = touch.seed
        if touch.material in names:
            material[entry] = names.index(touch.material)
    hashes = np.where(seeds, scramble(table.hashes + scramble(seeds.copy())), table.hashes)
    shade = np.where(seeds, shade_of(hashes, table.column, table.row), table.shade)
    return table._replace(material=material, hashes=hashes, shade=shade), touches


def touched(wall: Wall, stones: Stones) -> Stones:
    """The same for the stones under some pixels. The renderer does the rest of what touches ask."""
    table, touches = touched_table(wall, stones.table)
    return replace(stones, table=table, touches=touches) if touches else stones


def _box_round(table: Table) -> BoxMm:
    x, y, reach = table.x, table.y, stone_reach_mm(table)
    return (x - reach).min(), (y - reach).min(), (x + reach).max(), (y + reach).max()
