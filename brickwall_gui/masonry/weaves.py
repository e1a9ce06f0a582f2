"""Weaves that are painted on cells: where each one lies, and the material and presence of its stones."""

import numpy as np

from brickwall_gui.masonry.fillings.base import Filling, turned
from brickwall_gui.masonry.fillings.choosing import painted_filling
from brickwall_gui.masonry.grid.cells import Cells, cells_near, spread_cells
from brickwall_gui.masonry.stones import FAR, Table
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.bonding.bonds import FAN, WEAVES, Weave, repeat_cells
from brickwall_gui.wall.model import Mask, Wall

# Where a stone looks for a cell of its weave, in halves of its size: its middle first.
_PROBES = 0.95 * np.array([(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1), (1, -1), (-1, 1)])
_MORE_PROBES = 2.2 * _PROBES


def filling_of(wall: Wall, number: int) -> Filling:
    settings = wall.settings
    cell_mm = settings.cell_width_mm, settings.cell_height_mm
    return painted_filling(WEAVES[number - 1], cell_mm, wall.size_mm, wall.periods_mm, settings.seed)


def follows_cells(wall: Wall, weave: Weave) -> bool:
    """Whether its joints divide the cells evenly, so that cutting it along them leaves no sliver."""
    settings = wall.settings
    across, down = repeat_cells(weave, (settings.cell_width_mm, settings.cell_height_mm))
    stretched = (settings.seamless_x and wall.width % across) or (settings.seamless_y and wall.height % down)
    return not (stretched or weave.angle or weave == FAN)


def labels_of(cells: Cells) -> Integers:
    """The weave in all but the outermost cells, or 0. A weave runs on into the holes next to it."""
    weave, region = cells[cells.wall.weave], cells[cells.wall.region]
    return np.where(region[1:-1, 1:-1], weave[1:-1, 1:-1], spread_cells(weave))


@reach("cells", "bricks")
def _stone_on_end_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A stone on end takes its material from a cell that may be its length away."""
    longest = max(frame.x.cell_mm, frame.y.cell_mm, (1 + wall.tile_offset) * axis.cell_mm)
    return (longest + axis.cell_mm / 2) * (bool(wall.weave.any()) and not frame.is_distant)


def painted(wall: Wall, number: int, table: Table) -> tuple[Table, Mask]:
    """The stones with the materials of their cells, and which of them no toothed hole takes out."""
    cells = _cells_under(wall, table, _PROBES)
    own = wall.weave.take(cells) == number
    cell = cells[own.argmax(0), np.arange(len(table.x))]
    if len(stray := np.flatnonzero(~own.any(0))):  # only a corner of these reaches into the weave
        around = _cells_under(wall, table.picked(stray), _MORE_PROBES)
        cell[stray] = around[(wall.weave.take(around) == number).argmax(0), np.arange(len(stray))]
    missing = ~wall.region.take(cells[0]) & wall.toothed.take(cells[0])
    return table._replace(material=wall.material.take(cell)), ~missing


def _cells_under(wall: Wall, table: Table, probes: Floats) -> Integers:
    """Probes x stones: flat indices."""
    half_x, half_y = table.right * probes[:, :1], table.bottom * probes[:, 1:]
    across, down = turned(half_x, half_y, np.cos(table.turn), np.sin(table.turn))
    frame = Frame.of(wall, (1, 1))
    columns = frame.x.cell(np.floor((table.x + across) / frame.x.cell_mm + 1e-4).astype(np.intp))
    rows = frame.y.cell(np.floor((table.y + down) / frame.y.cell_mm + 1e-4).astype(np.intp))
    return rows * wall.width + columns


def weave_map(wall: Wall, frame: Frame) -> tuple[Integers, Floats | None]:
    """Each pixel's weave, and its distance to another one, up to a cell. None if no other is near."""
    cells = Cells(wall, frame, cells_near(frame.x, 2), cells_near(frame.y, 2))
    labels, walled = labels_of(cells), cells[wall.region][1:-1, 1:-1]
    (column, to_columns), (row, to_rows) = _places(frame.x, cells.x), _places(frame.y, cells.y)
    own = labels.take(column, 1)[row]
    if labels.min() == labels.max():
        return own, None
    squared, inner = np.full(frame.shape, FAR * FAR, np.float32), labels[1:-1, 1:-1]
    for y, x in np.ndindex(3, 3):
        there = slice(y, y + len(inner)), slice(x, x + inner.shape[1])
        differs = (labels[there] != inner) & walled[there]
        if differs.any():
            gap = to_columns[x] ** 2 + (to_rows[y] ** 2)[:, None]
            np.minimum(squared, gap, out=squared, where=differs.take(column - 1, 1)[row - 1])
    return own, np.sqrt(squared)


def _places(axis: Axis, cells: Integers) -> tuple[Integers, list[Floats]]:
    """Each pixel's index among the inner cells, and its distance to the cell before, its own and the next."""
    cell, inside = axis.locate(axis.cells)
    return cells.searchsorted(cell) - 1, [inside * axis.cell_mm, 0 * inside, (1 - inside) * axis.cell_mm]
