"""What is in sight at first, and what is one click away."""

import time
from itertools import product
from threading import Event

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QImage
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QStyleOptionViewItem,
    QToolBar,
    QToolButton,
)

from brickwall_gui.editor.features.project import new_wall
from brickwall_gui.editor.state.brush import AREA_TOOLS, NamedPicture
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.files.library import PATTERNS
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.starters import ROOMY_CELLS, plain_wall
from tests.editor.artist import PATIENCE_MS, export_to, reject


def bar_buttons(window):
    return [button for bar in window.findChildren(QToolBar) for button in bar.findChildren(QToolButton)]


def on_the_bars(window):
    shown = {button.defaultAction() for button in bar_buttons(window) if button.isVisible()}
    return {name for name, action in window.chrome.actions.items() if action in shown}


def test_every_tool_and_all_that_can_be_in_hand_is_in_sight(artist):
    wanted = {name for name in artist.window.chrome.actions if name.startswith(("tool-", "mode-"))}
    artist.window.resize(1366, 700)
    artist.qtbot.waitUntil(lambda: wanted <= on_the_bars(artist.window))


def test_the_options_bar_has_only_what_affects_the_tool(artist, qtbot):
    for keys, shown in (("1", {"exact"}), ("3", {"exact", "toothed"}), ("X", {"exact"}), ("C", set())):
        artist.keys(keys)
        qtbot.waitUntil(lambda shown=shown: on_the_bars(artist.window) & {"exact", "toothed"} == shown)


def test_at_1366_pixels_all_options_fit_and_no_tool_moves_the_wall_or_a_tab(artist, qtbot):
    window, bar = artist.window, artist.window.brush_bar
    window.resize(1366, 700)
    qtbot.waitUntil(lambda: bar.width() == 1366)
    window.brushes.set(picture=NamedPicture("Logo", Picture(np.full((2, 2, 1), 255, np.uint8))))
    place = window.ruled.geometry()
    for in_hand, name in product("3C", window.chrome.actions):
        if name.startswith("tool-"):
            artist.keys("B", in_hand)
            artist.run(name)
            for _ in range(2):  # the rows are laid out, and then the bar
                QApplication.processEvents()
            assert bar.sizeHint().width() <= bar.width(), name
            assert ("mirror-y" in on_the_bars(window)) >= (artist.brush.tool in AREA_TOOLS), name
            assert window.ruled.geometry() == place, name
            assert not (artist.bonds.visibleRegion().isEmpty() or artist.materials.visibleRegion().isEmpty())


def test_what_is_in_hand_is_said_in_words(artist):
    said = []
    for keys in "123C":
        artist.keys(keys)
        said.append(artist.window.hand_bar.words.text())
    assert said == ["Red clay, automatic", "Red clay, Running bond", "Hole", "Moss"]


def test_no_shipped_name_is_cut_short(artist):
    artist.bonds.more.click()
    for gallery in (artist.bonds.gallery, artist.materials.gallery):
        for row in range(gallery.count()):
            option, index = QStyleOptionViewItem(), gallery.model().index(row, 0)
            option.font = gallery.font()
            gallery.itemDelegate().initStyleOption(option, index)
            room = gallery.visualRect(index).width() - 6
            assert QFontMetrics(option.font).horizontalAdvance(option.text) <= room, option.text


def test_new_offers_the_artists_own_bonds(artist):
    mine = replace(builtin_patterns()["monk"], name="Mine")
    artist.window.library.keep(PATTERNS, mine)
    artist.keys("Ctrl+N", answers=[lambda dialog: (dialog.bond.setCurrentText("Mine"), dialog.accept())])
    assert (artist.wall.hand == plain_wall(ROOMY_CELLS, bond=mine).hand).all()


def test_the_export_dialog_unfolds_settings_that_are_not_the_usual_ones(artist):
    shown = []

    def look(dialog):
        shown.append(dialog.svg.isVisible())
        reject(dialog)

    artist.keys("Ctrl+E", answers=[look])
    artist.session.remember_export(replace(artist.wall.settings.export, svg=True))
    artist.keys("Ctrl+E", answers=[look])
    assert shown == [False, True]


def test_a_layout_saved_before_there_were_pieces_leaves_their_tab_in_place(hire):
    old = QMainWindow()
    old.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, QDockWidget(old, objectName="Bonds"))
    Preferences().set("docks", old.saveState())
    window = hire().window
    assert [dock.objectName() for dock in window.tabifiedDockWidgets(window.docks.named["Bonds"])] == [
        "Pieces",
        "Coats",
    ]


def test_no_thumbnail_is_still_being_drawn_when_its_dialog_is_deleted(artist, monkeypatch):
    begun, ended = Event(), Event()

    def slow(*_):
        begun.set()
        time.sleep(0.2)
        ended.set()
        return QImage()

    monkeypatch.setattr(new_wall, "_thumbnail", slow)
    artist.keys(
        "Ctrl+N",
        answers=[lambda dialog: (artist.qtbot.waitUntil(begun.is_set, timeout=PATIENCE_MS), reject(dialog))],
    )
    assert ended.is_set()


def test_a_new_project_is_exported_for_the_engine_of_the_last_one(hire, tmp_path):
    def for_godot(dialog):
        dialog.preset.setCurrentIndex(dialog.preset.findData("godot"))
        export_to(tmp_path, 16)(dialog)

    hire().keys("Ctrl+E", answers=[for_godot])
    offered = []
    hire().keys("Ctrl+E", answers=[lambda dialog: (offered.append(dialog.settings()), dialog.reject())])
    assert offered[0].preset == "godot"


def test_the_rarer_bonds_wait_behind_a_button(artist):
    panel = artist.bonds

    def shown():
        return sum(not panel.gallery.isRowHidden(row) for row in range(panel.gallery.count()))

    assert shown() == 10
    panel.more.click()
    assert shown() == panel.gallery.count() > 20
