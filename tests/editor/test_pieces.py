"""Pieces through the real window. The wall is 4500 × 3000 mm, and points here are millimetres."""

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from brickwall_gui.editor.features.pieces.palette import Palette
from brickwall_gui.files import project
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces.arranging import loops_of
from brickwall_gui.wall.pieces.piece import Bar, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import CONTROL, LEFT, PLAIN, RIGHT, SHIFT, accept, reject, typed

WINDOW = Piece(name="Window", box=(450, 900, 900, 1200), lintel=Bar(material="Sandstone"), seed=1)
PANEL = Piece(box=(2700, 600, 675, 450), fill="stone", material="Granite", seed=2)


class Mason:
    """An artist who works in millimetres."""

    def __init__(self, artist):
        self.artist, self.keys, self.window = artist, artist.keys, artist.window
        self.inspector, self.palette = self.window.inspector, self.window.part(Palette)

    @property
    def pieces(self):
        return self.artist.wall.settings.pieces

    @property
    def boxes(self):
        return [piece.box for piece in self.pieces]

    @property
    def selected(self):
        return tuple(ref.id for ref in self.window.picked.refs)

    @property
    def form(self):
        return self.inspector.form(self.window.picked.pieces)

    def drag(self, *points, **options):
        self.artist.drag(*map(cells, points), **options)

    def double_click(self, point):
        self.drag(point)
        QTest.mouseDClick(self.artist.canvas, LEFT, pos=self.artist.place(cells(point)).toPoint())

    def choose(self, title):
        self.keys("Shift+A")
        self.artist.qtbot.waitUntil(lambda: self.palette.count() > 0)
        self.artist.choose(self.palette, title)

    def place(self, title, *points):
        self.choose(title)
        self.drag(*points)

    def type(self, field, text):
        assert field.isVisible()
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def pick_from(self, path, label):
        box = self.form.field(path)
        assert box.isVisible()
        box.setCurrentText(label)
        box.activated.emit(box.currentIndex())


def cells(point):
    return point[0] / 225, point[1] / 75


@pytest.fixture
def mason(hire):
    def mason(*pieces, watching=False, **settings):
        wall = plain_wall((20, 40), **settings)
        set_pieces(Draft(wall), pieces, builtin_materials().values())
        made = Mason(hire(wall))
        made.artist.canvas.setUpdatesEnabled(watching)  # rendering takes most of a test's time
        made.keys("V")
        return made

    return mason


def test_a_house_front_takes_a_click_for_each_part(mason, tmp_path):
    m = mason()
    m.place("Arched door", (2260, 1900))
    m.place("Plinth", (900, 900))
    m.place("Coping", (900, 900))
    m.place("Quoins", (100, 1500))
    m.keys("Ctrl+Shift+M")
    m.place("Window", (1120, 1510))
    m.keys("Ctrl+Shift+M")
    assert [(piece.name, *piece.box) for piece in m.pieces] == [
        ("Plinth", 0, 2550, 4500, 450),
        ("Quoins", 0, 0, 450, 2550),
        ("Quoins", 4050, 0, 450, 2550),
        ("Coping", 0, -30, 4500, 270),  # its box has room for slopes
        ("Arched door", 1856.25, 881.25, 787.5, 2118.75),
        ("Window", 675, 900, 900, 1200),
        ("Window", 2925, 900, 900, 1200),
    ]
    assert [piece.mirrored for piece in m.pieces[1:3]] == [False, True]
    assert len({piece.seed for piece in m.pieces}) == 7
    project.save(m.artist.wall, tmp_path / "house.brickwall")
    assert project.load(tmp_path / "house.brickwall") == m.artist.wall
    m.keys(*["Ctrl+Z"] * 7)
    assert m.artist.wall == plain_wall((20, 40))


def test_a_piece_is_dragged_out_or_carried_from_the_palette(mason):
    m = mason()
    m.place("Window", (1360, 1490), (900, 1000), (440, 610))
    m.choose("Round window")
    start = QPointF(m.palette.visualItemRect(m.palette.currentItem()).center())
    end = m.artist.canvas.mapToGlobal(m.artist.place(cells((3010, 2110))))
    view, kinds = m.palette.viewport(), QEvent.Type
    for kind, place, held in (
        (kinds.MouseButtonPress, view.mapToGlobal(start), LEFT),
        (kinds.MouseMove, end, LEFT),
        (kinds.MouseButtonRelease, end, Qt.MouseButton.NoButton),
    ):
        QApplication.sendEvent(view, QMouseEvent(kind, view.mapFromGlobal(place), place, LEFT, held, PLAIN))
    assert m.boxes == [(450, 600, 900, 900), (2700, 1800, 600, 600)]
    assert (m.artist.brush.tool, m.selected) == ("pick", (1,))


def test_dragging_snaps_unless_ctrl_is_held_and_each_gesture_is_one_step(mason):
    m = mason(WINDOW, PANEL, watching=True)
    before = m.artist.wall.copy()
    m.drag((900, 1500), (1000, 1400), (1135, 1640))
    assert m.boxes[0] == (675, 1050, 900, 1200)
    m.drag((1575, 2250), (1700, 2300), (1810, 2390))
    assert m.boxes[0] == (675, 1050, 1125, 1350)
    m.drag((900, 1500), (935, 1531), modifiers=CONTROL)
    assert m.boxes[0] == pytest.approx((710, 1081, 1125, 1350), abs=0.01)
    m.keys("Right", "Right", "Shift+Up", "Ctrl+Left")
    assert m.boxes[0][:2] == pytest.approx((934, 781), abs=0.01)
    m.artist.press(cells((1500, 1500)))
    m.artist.move(cells((2500, 1900)))
    m.keys("Esc")
    m.artist.release()
    m.keys(*["Ctrl+Z"] * 4)
    assert m.artist.wall == before
    assert m.selected == (0,)


def test_the_selection_follows_undo_through_every_command(mason):
    m = mason(WINDOW, PANEL)
    m.drag((900, 1500))
    m.drag((3000, 800), modifiers=SHIFT)
    assert m.selected == (0, 1)
    m.drag((3000, 800), modifiers=SHIFT)
    states = []
    for keys in ("Ctrl+J", "PgDown", "Ctrl+X", "Ctrl+V", "Ctrl+M", "Del"):
        states.append((m.pieces, m.selected))
        m.keys(keys)
        assert m.pieces != states[-1][0]
    for state in reversed(states):
        m.keys("Ctrl+Z")
        assert (m.pieces, m.selected) == state
    m.drag((4300, 2800), (2000, 1500), (1000, 700))
    assert m.selected == (0, 1)
    m.drag((3000, 800), button=RIGHT)
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    next(action for action in menu.actions() if "D&elete" in action.text()).trigger()
    menu.close()
    assert m.pieces == ()


def test_a_row_is_previewed_and_cancelling_leaves_nothing(mason):
    m = mason(WINDOW)
    m.drag((900, 1500))
    seen = []

    def look(dialog):
        seen.append([box[0] for box in m.boxes])
        dialog.total.setValue(5)
        dialog.spacing.setValue(1500)
        seen.append(dialog.outcome.text())
        reject(dialog)

    m.keys("Ctrl+Shift+J", answers=[look])
    assert seen == [[450, 1800, 3150], "Only 3 of them fit on the wall."]
    assert m.pieces == (WINDOW,) and not m.artist.session.document.modified
    m.keys("Ctrl+Shift+J", answers=[accept])
    assert (len(m.pieces), m.selected) == (3, (0, 1, 2))


def test_a_piece_is_picked_and_moved_across_a_seamless_border(mason):
    m = mason(WINDOW, seamless_x=True)
    m.drag((900, 1500), (-230, 1500))
    assert m.boxes == [(3825, 900, 900, 1200)]
    m.keys("Esc")
    m.drag((100, 1500))
    m.drag((225, 1500), (455, 1500))
    assert m.boxes == [(3825, 900, 1125, 1200)]


def test_the_inspector_shows_what_applies_and_takes_real_units(mason):
    m = mason(Piece(box=(1800, 900, 900, 2100), seed=1))
    m.drag((2200, 1500))
    box = m.inspector.shared.box
    assert not m.form.field("material").isVisible()
    m.type(box["Width"], "1.2 m")
    m.type(box["Height"], "2000")
    assert m.boxes == [(1650, 1000, 1200, 2000)]  # still centred, and on the ground
    m.type(box["Left"], "2 ft")
    m.type(box["Bottom"], "150")
    assert m.boxes[0][1] == 850
    m.pick_from("shape", "Segmental arch")
    m.type(m.form.field("rise"), "300")
    m.form.field("ring").click()
    m.pick_from("ring.keystone", "Granite")
    m.pick_from("sill", "Stone")
    m.pick_from("fill", "Herringbone")
    m.type(m.form.field("lift"), "-40")
    [piece] = m.pieces
    assert (piece.box[0], piece.arch, piece.rise, piece.ring.keystone) == (
        609.6,
        "segmental",
        0.25,
        "Granite",
    )
    assert (piece.fill, piece.material, piece.lift, piece.sill.height) == ("herringbone", "Red clay", -40, 75)
    assert not m.form.field("lintel").isVisible()


def test_a_bond_or_material_goes_to_the_selected_piece_or_else_to_the_brush(mason):
    m, slate = mason(WINDOW, PANEL), builtin_materials()["slate"]
    m.drag((3000, 800))
    m.artist.bond("True Flemish bond")
    m.artist.material(slate)
    m.drag((900, 1500))
    m.artist.material(slate)
    window, panel = m.pieces
    assert (panel.bond.name, panel.material) == ("True Flemish bond", "Slate")
    assert (window.fill, window.lintel.material) == ("hole", "Slate")
    m.keys("Esc")
    m.artist.bond("Running bond")
    assert (m.artist.brush.tool, m.pieces) == ("brush", (window, panel))


def test_the_eyedropper_and_the_bucket_work_on_pieces(mason):
    m = mason(WINDOW, PANEL)
    cells_before = m.artist.wall.material.copy()
    m.keys("I")
    m.drag((900, 820))
    m.keys("F")
    m.drag((3000, 800))
    assert (m.pieces[1].fill, m.pieces[1].material) == ("automatic", "Sandstone")
    assert (m.artist.wall.material == cells_before).all()


def test_a_polygon_is_clicked_out_and_its_corners_stay_editable(mason):
    m = mason()
    m.keys("Y", "X")
    for corner in ((450, 600), (1800, 600), (3000, 300)):
        m.drag(corner)
    m.keys("Backspace")
    for corner in ((1800, 2100), (450, 600)):
        m.drag(corner)
    m.keys("V")
    m.drag((1600, 900))
    m.keys("Ctrl+M")
    m.drag((450, 2100), (225, 2400))
    m.double_click((1125, 600))
    [corners] = loops_of(m.pieces[0])
    assert corners.ravel() == pytest.approx([1800, 600, 1125, 600, 450, 600, 225, 2400], abs=8)
    m.double_click((450, 600))
    assert m.pieces[0].points == 3


def test_text_is_retyped_in_letters_as_large(mason):
    m = mason()
    m.keys("T", "X")
    m.drag((2250, 1500))
    QTest.keyClicks(m.artist.canvas, "H")
    m.keys("Return")
    field = m.inspector.shared.text
    [one] = m.pieces
    m.double_click((one.box[0] + one.box[2] / 2, one.box[1] + 60))  # between its stems
    m.type(QApplication.focusWidget(), "<H&H>")
    [more] = m.pieces
    assert more.text == "<H&H>"
    assert more.box[3] == pytest.approx(one.box[3], rel=0.1) and more.box[2] > 3 * one.box[2]
    field.setFocus()
    QTest.keyClicks(field, "x")
    QTest.keyClick(field, Qt.Key.Key_Escape)
    assert m.pieces == (more,)
    m.keys("Ctrl+Z")
    assert m.pieces == (one,)


def test_an_outline_comes_from_a_chosen_or_dropped_file(mason, tmp_path):
    m, path = mason(), tmp_path / "frame.svg"
    path.write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 50 30">'
        '<path fill-rule="evenodd" d="M5 5h40v20H5zM15 10h20v10H15z"/></svg>'
    )
    m.keys("X", "K", answers=[typed(path)])
    m.drag((1200, 900))
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(path)])
    at = m.artist.canvas.mapTo(m.window, m.artist.place(cells((3000, 2000))))
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(m.window, kind(at, Qt.DropAction.CopyAction, contents, LEFT, PLAIN))
    m.artist.qtbot.waitUntil(lambda: len(m.pieces) == 2)
    for piece, middle in zip(m.pieces, (1200, 3000), strict=True):
        assert (piece.name, len(piece.contours)) == ("frame", 2)
        assert piece.box[2] / piece.box[3] == pytest.approx(2, rel=0.02)
        assert piece.box[0] + piece.box[2] / 2 == pytest.approx(middle, abs=60)


def test_a_material_lays_a_polygon_in_stones_of_its_own_size(mason):
    m, rubble = mason(), builtin_materials()["rubble"]
    m.artist.material(rubble)
    m.keys("Y", "X")
    for corner in ((225, 2700), (2250, 300), (4275, 2700), (225, 2700)):
        m.drag(corner)
    [piece] = m.pieces
    assert (piece.fill, piece.material) == ("automatic", "Rubble")
    assert piece.brick == (rubble.laying.cell_width_mm, rubble.laying.cell_height_mm)
