"""What is in sight at first, and what is one click away."""

import time
from threading import Event

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QImage
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStyleOptionViewItem, QToolBar, QToolButton

from brickwall_gui.editor.features.project import new_wall
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.files.library import PATTERNS
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.starters import ROOMY_CELLS, plain_wall
from tests.editor.artist import PATIENCE_MS, export_to, reject


def bar_buttons(window):
    return [button for bar in window.findChildren(QToolBar) for button in bar.findChildren(QToolButton)]


def on_the_bars(window):
    shown = {button.defaultAction() for button in bar_buttons(window) if button.isVisible()}
    return {name for name, action in window.chrome.actions.items() if action in shown}


def test_a_rare_command_is_in_a_menu_of_the_bars_and_stands_on_them_while_it_is_on(artist, qtbot):
    window, rare = artist.window, {"tool-joint", "mode-freeze", "mirror-y", "square", "grid"}
    offered = {
        action for button in bar_buttons(window) if button.menu() for action in button.menu().actions()
    }
    assert not rare & on_the_bars(window)
    for name in sorted(rare):
        assert window.chrome.actions[name] in offered
        window.chrome.actions[name].trigger()
    qtbot.waitUntil(lambda: rare <= on_the_bars(window))
    artist.keys("B", "1", "Shift+M", "Shift+Q", "G")
    qtbot.waitUntil(lambda: not rare & on_the_bars(window))


def test_the_top_bar_has_only_what_affects_the_tool(artist, qtbot):
    def shows(*names):
        watched = {"mode-hole", "toothed"}
        qtbot.waitUntil(lambda: on_the_bars(artist.window) & watched == set(names))

    shows("mode-hole")
    artist.keys("3")
    shows("mode-hole", "toothed")
    artist.keys("C")
    shows()


def test_at_1366_pixels_one_row_holds_every_tools_options(artist, qtbot):
    window, bar = artist.window, artist.window.brush_bar
    window.resize(1366, 700)
    qtbot.waitUntil(lambda: bar.x() > 0)
    artist.keys("3", "Shift+M", "G")
    for name, action in window.chrome.actions.items():
        if name.startswith("tool-"):
            action.trigger()
            qtbot.waitUntil(lambda: bar.sizeHint().width() <= bar.width())


def test_materials_come_back_when_the_coat_brush_is_put_down(artist, qtbot):
    materials = artist.materials
    artist.keys("C")
    qtbot.waitUntil(lambda: materials.visibleRegion().isEmpty())
    artist.keys("B")
    qtbot.waitUntil(lambda: not materials.visibleRegion().isEmpty())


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
        "Pieces"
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
