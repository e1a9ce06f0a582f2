"""A feature reaches every part of the window from one line in the list."""

from PySide6.QtCore import QEvent, QMimeData, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel

from brickwall_gui.editor import window as window_module
from brickwall_gui.editor.plugs import Dock, Feature, ToolEntry
from brickwall_gui.editor.tools.base import Tool
from brickwall_gui.editor.widgets.command import Command
from tests.editor.artist import LEFT, PLAIN


def test_a_feature_supplies_commands_tools_docks_marks_and_drops(hire, monkeypatch, qtbot):
    heard, marked = [], []
    options, panel, bar = QLabel("options"), QLabel("panel"), QLabel("bar")

    class Probe(Tool):
        label = "Probe"

        def wants(self, key):
            return key.code == Qt.Key.Key_Delete

        def type_key(self, key):
            heard.append("delete")

        def double_click(self, pointer):
            heard.append(pointer.cell)
            return True

    def dropped(contents, point):
        return (lambda: heard.append(tuple(map(int, point)))) if contents.text() == "ours" else None

    def feature(context):
        return Feature(
            menus={"&Probe": [[Command("ping", "Ping", "Ctrl+F11", lambda: heard.append("ping"))]]},
            overrides=[
                Command("copy", "", "", lambda: heard.append("copy"), enabled=lambda: "ping" in heard)
            ],
            tools=[ToolEntry("probe", Probe(context.bench), "F11", options)],
            docks=[Dock("Probe", panel, "F12")],
            marks=[marked.append],
            bars=[bar],
            drops=[dropped],
        )

    icon = window_module.theme.icon
    monkeypatch.setattr(window_module.theme, "icon", lambda name, **kinds: icon("brush", **kinds))
    monkeypatch.setattr(window_module, "FEATURES", [*window_module.FEATURES, feature])
    artist = hire()
    window = artist.window
    assert [menu.text() for menu in window.menuBar().actions()][-2:] == ["&Probe", "&Help"]
    assert marked and bar.isVisible() and not options.isVisible()
    artist.keys("Ctrl+C", "Ctrl+F11", "Ctrl+C", "Ctrl+A", "F11", "Del", "F12")
    qtbot.waitUntil(options.isVisible)
    assert not panel.visibleRegion().isEmpty() and artist.wall.region.all()
    artist.move((3.5, 4.5))
    artist._mouse(QEvent.Type.MouseButtonDblClick, LEFT, PLAIN)
    contents, place = QMimeData(), artist.canvas.mapTo(window, artist.place((6.5, 7.5)))
    contents.setText("ours")
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, kind(place, Qt.DropAction.CopyAction, contents, LEFT, PLAIN))
    qtbot.waitUntil(lambda: heard == ["ping", "copy", "delete", (3, 4), (6, 7)])
