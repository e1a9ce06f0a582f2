"""Small walls with coats on them."""

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.coats.texture import TexelBox
from brickwall_gui.wall.starters import plain_wall


def bare_wall(cells=(8, 16), **settings):
    """1800 x 1200 mm, unless `cells` says otherwise."""
    return plain_wall(cells, **settings)


def lay(wall, kind, figure, amount=1.0, **values):
    coat, draft = new_coat(wall.coats, kind, **values), Draft(wall)
    add_coat(draft, coat)
    paint_coat(draft, coat.seed, figure, amount)
    return wall


def amount_at(coat, x_mm, y_mm, level=0):
    x, y = int(x_mm) >> level, int(y_mm) >> level
    return float(coat.texture.read(TexelBox(level, x, y, x + 1, y + 1))[0, 0, -1]) / 255


def named(wall, name):
    return next(coat for coat in wall.coats if coat.name == name)
