"""An export's size in pixels, rounded as game engines like it."""

import dataclasses
import math

from brickwall_gui.render import picture_size
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.sampling.frame import Size
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings, Sides

COMPRESSED_BLOCK = 4  # pixels a side, in the texture compression of graphics cards


def export_size(wall: Wall, settings: ExportSettings) -> Size:
    """Width and height. The picture always shows the whole wall, so rounding makes its pixels oblong."""
    if density := settings.pixels_per_metre:
        width, height = (max(1, round(side * density / 1000)) for side in wall.size_mm)
    else:
        width, height = picture_size(wall, settings.size)
    return _rounded(width, settings.sides), _rounded(height, settings.sides)


def pixels_per_metre(wall: Wall, size: Size) -> tuple[float, float]:
    """Across and down."""
    return 1000 * size[0] / wall.size_mm[0], 1000 * size[1] / wall.size_mm[1]


def unclipped_range_mm(wall: Wall) -> int:
    """A fixed height range that is sure to hold the wall."""
    black, span = height_span_mm(dataclasses.replace(wall, fixed_height_range_mm=None))
    return math.ceil(2 * max(-black, black + span))


def suits(size: Size, sides: Sides) -> bool:
    """Whether rounding would leave a size as it is."""
    return all(pixels == _rounded(pixels, sides) for pixels in size)


def _rounded(pixels: int, sides: Sides) -> int:
    if sides == "power-of-two":
        return 1 << round(math.log2(pixels))
    if sides == "multiple-of-4":
        return COMPRESSED_BLOCK * max(1, round(pixels / COMPRESSED_BLOCK))
    return pixels
