"""A coat's texture at the pixels of a frame, or at the middles of stones."""

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers, blend
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.coats.coat import KINDS, SOFTENING_MM, stone_reach_mm
from brickwall_gui.wall.coats.texture import SIDE, SparseTexture, TexelBox, level_for
from brickwall_gui.wall.model import Wall

_TEXEL_PIXELS = 1.4  # the least width of the texels that are read, so that they do not alias


@reach("texels", "surface")
def _filter_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A texel is up to twice as wide as was asked for, and is blended with the next."""
    return 3 * _TEXEL_PIXELS * max(frame.pixel_mm)


@reach(KINDS, "texels")
def _softening_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return 3 * SOFTENING_MM


def texture_at_pixels(
    texture: SparseTexture, frame: Frame, blur_mm: float = 0, ahead_mm: tuple[float, float] = (0, 0)
) -> Floats | None:
    """Channels x rows x columns, 0..1; None if nothing is painted there. Each pixel can look ahead."""
    level = level_for(max(_TEXEL_PIXELS * max(frame.pixel_mm), blur_mm))
    (columns, left, right, across), (rows, top, bottom, down) = map(
        _taps, (frame.x, frame.y), (level, level), ahead_mm
    )
    windows = [[TexelBox(level, x.start, y.start, x.stop, y.stop) for x in columns] for y in rows]
    found = {
        window: texels for row in windows for window in row if (texels := texture.find(window)) is not None
    }
    if not found:
        return None
    texels = np.concatenate(
        [np.concatenate([found[w] if w in found else texture.read(w) for w in row], 1) for row in windows]
    ).transpose(2, 0, 1)
    narrow = texels.take(left, 2)
    blend(narrow, texels.take(right, 2), across)
    narrow /= 255
    planes: Floats = narrow.take(top, 1)
    blend(planes, narrow.take(bottom, 1), down[:, None])
    return planes


def _taps(axis: Axis, level: int, ahead_mm: float) -> tuple[list[range], Integers, Integers, Floats]:
    """The runs of texels to read, then for each pixel two places in them and the share of the second.

    Only texels wholly on the wall count. On a seamless axis the last leads on to the first.
    """
    span = axis.wall_mm / (1 << level)
    count = max(int(span), 1)
    pixel = axis.on_wall(np.arange(axis.start, axis.stop), axis.pixels)
    place = (pixel + 0.5) * (span / axis.pixels) + (ahead_mm / (1 << level) - 0.5)
    if axis.seamless:
        place %= span
        place = np.where(place > count - 1, count - 1 + (place - count + 1) / (span - count + 1), place)
    before = np.floor(place).astype(np.intp)
    pair = axis.on_wall(np.array([before, before + 1]), count)
    used = np.unique(pair)
    runs = [range(part[0], part[-1] + 1) for part in np.split(used, np.flatnonzero(np.diff(used) > SIDE) + 1)]
    first, second = np.concatenate([np.arange(run.start, run.stop) for run in runs]).searchsorted(pair)
    return runs, first, second, (place - before).astype(np.float32)


@reach([name for name, kind in KINDS.items() if kind.by_stone], "surface")
def _whole_stone_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    cell_mm = frame.x.cell_mm, frame.y.cell_mm
    return stone_reach_mm(cell_mm) + min(cell_mm) / 2


def texture_at_points(texture: SparseTexture, frame: Frame, x_mm: Floats, y_mm: Floats) -> Floats:
    """Channels x points, 0..1: the mean over about a third of a cell round each point."""
    level = level_for(min(frame.x.cell_mm, frame.y.cell_mm) / 2)

    def texel(axis: Axis, place: Floats) -> Integers:
        # Nudged off round numbers, so that a stone finds one texel from both sides of a seamless border.
        place = (place + 0.013) % axis.wall_mm if axis.seamless else place
        return (place // (1 << level)).clip(0, max(int(axis.wall_mm) >> level, 1) - 1).astype(np.intp)

    (column, x), (row, y) = np.divmod(texel(frame.x, x_mm), SIDE), np.divmod(texel(frame.y, y_mm), SIDE)
    values = np.empty((len(x), texture.channels), np.float32)
    for tile_x, tile_y in set(zip(column.tolist(), row.tolist(), strict=True)):
        here = (column == tile_x) & (row == tile_y)
        values[here] = texture.read(TexelBox.of((level, tile_x, tile_y)))[y[here], x[here]]
    return values.T / 255
