"""After any edit, the settled canvas equals a fresh render. A new kind of edit belongs in `edits`."""

import random
from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QObject, QRect
from PySide6.QtGui import QImage, QPainter

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.picture import Picture
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import close_all
from brickwall_gui.wall import shapes
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.output import Light
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import PATIENCE_MS, pixels_of
from tests.render.walls import plain
from tests.walls import HOLE, STONE, bond


class Canvas:
    """The canvas's picture without a window round it."""

    def __init__(self, qtbot, wall, width):
        self.qtbot, self.owner = qtbot, QObject()
        self.session = Session(wall, self.owner)
        self.view = Viewport(wall, scale=width / wall.size_mm[0])
        self.view.width, self.view.height = self.view.size
        self.picture = Picture(self.view, self.owner)
        self.session.changed.connect(self.picture.follow)

    def painted(self):
        image = QImage(*self.view.size, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            self.picture.draw(painter, QRect(0, 0, *self.view.size))
        return pixels_of(image)

    def wrong_pixels(self):
        self.painted()
        self.qtbot.waitUntil(lambda: self.picture.sharp, timeout=PATIENCE_MS)
        fresh = compose(self.session.wall, self.view.size, (0, 0, *self.view.size), Display())
        return np.count_nonzero((self.painted() != pixels_of(fresh)).any(axis=-1))


def edits(dice, wall, kind):
    """Labelled edits at random places. The dabs are small, and one crosses the middles of long stones."""

    def point():
        return tuple(dice.uniform(0, side) for side in wall.size_mm)

    def cells(what):
        x, y = dice.randrange(wall.width), dice.randrange(wall.height)
        return partial(
            paint, cells=shapes.cells_of(wall, [shapes.rectangle((x, y, x + 1, y + 2))]), what=what
        )

    def dab(x, y, down=1):
        figure = figures.stroke((x, y), (x, y + down), (50, 50), (1, 1), 0.2)
        return partial(paint_coat, seed=0, figure=figure)

    x = dice.uniform(400, 1300)
    stones = [
        Piece(box=(x - 330, 50 + 110 * n, 660, 100), fill="stone", material=STONE.name, seed=n)
        for n in range(4)
    ]
    stone = stones[0]
    hole = Piece(box=(*point(), 260, 170), shape="ellipse", fill="hole", seed=3)
    rough = builtin_materials()[dice.choice(("slate", "rubble"))]
    yield "coat", lambda draft: add_coat(draft, new_coat([], kind))
    yield "stones", partial(set_pieces, pieces=stones, materials=[STONE])
    yield "first dab", dab(*point())
    yield "dab on the stones", dab(x, 100, 330)
    others = [
        ("material", cells(Paint(Mode.RECOLOUR, rough))),
        ("automatic", cells(Paint(Mode.AUTOMATIC, STONE))),
        ("hole", cells(HOLE)),
        ("pieces", partial(set_pieces, pieces=[stone.moved(90, 120), hole])),
        ("lift", partial(set_pieces, pieces=[replace(stone, lift=40)])),
        ("light", partial(configure, light=Light(azimuth=dice.randrange(360)))),
        ("seed", partial(configure, seed=99)),
    ]
    yield from others[list(KINDS).index(kind) % 4 :: 4]


@pytest.mark.parametrize("kind", KINDS)
def test_the_settled_canvas_equals_a_fresh_render(qtbot, kind):
    dice = random.Random(kind)
    wall = plain_wall((8, 7), seamless_x=dice.random() < 0.5, seamless_y=dice.random() < 0.5)
    canvas = Canvas(qtbot, wall, 360)  # at coarser pixels, a filter's reach would hide a missing one
    try:
        for label, edit in edits(dice, wall, kind):
            canvas.session.apply(label, edit)
            assert label == "coat" or canvas.wrong_pixels() == 0, label
        for travel in (canvas.session.undo, canvas.session.undo, canvas.session.redo):  # over busy workers
            travel()
            qtbot.wait(dice.choice((0, 5, 50)))
        assert canvas.wrong_pixels() == 0
    finally:
        close_all(canvas.owner)


def test_it_does_where_an_edit_pulls_the_corners_of_polygons(qtbot):
    # Plain and unbent, so that no other effect's reach hides a missing one.
    stone = plain("#a04030", name="Polygons", polygonal=1, tilt=10)
    wall = plain_wall((14, 12), stone, cell_width_mm=400, cell_height_mm=400, coursing=0.5, seamless_x=True)
    canvas = Canvas(qtbot, wall, 420)
    try:
        for x, what in enumerate(
            (HOLE, Paint(Mode.AUTOMATIC, stone), bond("running"), Paint(Mode.RECOLOUR, STONE))
        ):
            cells = shapes.cells_of(wall, [shapes.rectangle((3 * x, 5, 3 * x + 2, 7))])
            canvas.session.apply("paint", partial(paint, cells=cells, what=what))
            assert canvas.wrong_pixels() == 0, x
        canvas.session.apply(
            "piece", partial(set_pieces, pieces=[Piece(box=(2000, 400, 1200, 800), fill="hole")])
        )
        assert canvas.wrong_pixels() == 0
    finally:
        close_all(canvas.owner)
