"""Walls and paints that many tests start from."""

from io import BytesIO

import numpy as np
from PIL import Image

from brickwall_gui.wall import shapes
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.model import FREE, TOP
from brickwall_gui.wall.paint import Mode, Paint, paint

CLAY, STONE, SLATE = (builtin_materials()[name] for name in ("red-clay", "sandstone", "slate"))
PATTERNS = list(builtin_patterns().values())
HOLE = Paint(Mode.HOLE)


def bond(name, material=None):
    return Paint(Mode.HAND, material, builtin_patterns()[name])


def lay(wall, box, what):
    draft = Draft(wall)
    paint(draft, shapes.cells_of(wall, [shapes.rectangle(box)]), what)
    return draft.change


def by_hand(wall):
    return wall.hand[..., TOP] != FREE


def made_of(wall, material):
    names = np.array([m.name for m in wall.settings.materials])
    return wall.region & (names[wall.material] == material.name)


def box_mask(wall, box):
    mask = np.zeros_like(wall.region)
    mask[max(box[1], 0) : box[3], max(box[0], 0) : box[2]] = True
    return mask


def relaid(before, after):
    """The cells with an edge of another colour."""
    level, upright = before.horizontal != after.horizontal, before.vertical != after.vertical
    return level[:-1] | level[1:] | upright[:, :-1] | upright[:, 1:]


def png(image, **options):
    buffer = BytesIO()
    image.save(buffer, "PNG", **options)
    return buffer.getvalue()


def photo(seed=0):
    return png(Image.fromarray(np.random.default_rng(seed).integers(0, 256, (24, 32, 3), np.uint8)))
