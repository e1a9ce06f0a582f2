"""The main window: it puts the parts together and keeps title, hints and menus in step."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QMenu

from brickwall_gui.editor.chrome import theme
from brickwall_gui.editor.chrome.bars import Chrome
from brickwall_gui.editor.commands import actions
from brickwall_gui.editor.panels.brush_bar import BrushBar
from brickwall_gui.editor.panels.conflicts import ConflictBar
from brickwall_gui.editor.panels.docks import Panels
from brickwall_gui.editor.panels.status import Status
from brickwall_gui.editor.state.brush import Brush, BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.workers import close_all
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.toolbox import Toolbox
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.patterns import builtin_patterns

if TYPE_CHECKING:
    from brickwall_gui.editor.commands.editing import Editing
    from brickwall_gui.editor.commands.filing import Filing
    from brickwall_gui.editor.state.recovery import Recovery

_FIRST_SIZE = QSize(1600, 900)
_FRAME = QSize(16, 48)  # about what a window manager adds


class Window(QMainWindow):
    """What the first frame does not need is imported and built on first use, which shortens the start."""

    ready = Signal()  # the wall is drawn and the panels are there

    def __init__(self, wall: Wall) -> None:
        super().__init__()
        self._started = False
        self.preferences = Preferences()
        self.theme = self.preferences.text("theme", "system")
        theme.apply_theme(self.theme)
        self.library = Library(self)
        self.session = Session(wall, self)
        self.brushes = BrushHolder(Brush(_central_material(wall), builtin_patterns()["running"]), self)
        viewport = Viewport(wall)
        self.toolbox = Toolbox(
            Workbench(self.session, self.brushes, viewport, lambda: self.library.patterns), self
        )
        self.canvas = WallView(self.session, viewport, self.toolbox)
        self.conflict_bar = ConflictBar(self.session, self.canvas)
        self.status = Status(self.session)
        self.setCentralWidget(self.canvas)
        self.setStatusBar(self.status)
        self.panels = Panels(self, self.session, self.brushes, self.library)
        self.chrome = Chrome(self, actions.menus(self), self.toolbox.finish)
        self.brush_bar = BrushBar(self.brushes, self.chrome.actions)
        self.chrome.add_bar(self.brush_bar, Qt.ToolBarArea.TopToolBarArea)
        self.recent = QMenu("Open &Recent", self)
        self.chrome.menus["&File"].insertMenu(self.chrome.menus["&File"].actions()[2], self.recent)
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._refresh()
        self.canvas.setFocus()

    @cached_property
    def filing(self) -> "Filing":
        from brickwall_gui.editor.commands.filing import Filing

        return Filing(self, self.session, self.preferences)

    @cached_property
    def editing(self) -> "Editing":
        from brickwall_gui.editor.commands.editing import Editing

        return Editing(self, self.session, self.brushes, self.toolbox, self.library)

    @cached_property
    def recovery(self) -> "Recovery":
        from brickwall_gui.editor.state.recovery import Recovery

        return Recovery(self.session, self)

    def export(self, *, again: bool) -> None:
        from brickwall_gui.editor.commands.exporting import export

        if news := export(self, self.session, self.preferences, again=again):
            self.status.tell(news)

    def paste(self) -> None:
        if not self.editing.paste():
            self.status.tell("The clipboard holds no selection or picture.")
        elif self.toolbox.pasting:
            self.status.tell("Click to place what you pasted. Esc cancels.")

    def recover(self) -> None:
        if not self.recovery.offer(self, self.filing.may_discard):
            self.status.tell("There is no unsaved work to recover.")

    def set_theme(self, name: str) -> None:
        self.theme = name
        self.preferences.set("theme", name)
        self._apply_theme()

    def show_shortcuts(self) -> None:
        from brickwall_gui.editor.dialogs.shortcuts import show_shortcuts

        show_shortcuts(self, self.chrome.shortcuts())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.toolbox.finish()
        if not self.filing.may_discard():
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        self.preferences.set("docks", self.saveState())
        self.recovery.close()
        close_all(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasImage() or any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if take := self.editing.dropped(event.mimeData(), self.filing.open):
            QTimer.singleShot(0, self, take)  # the program that it came from must not wait for our dialogs

    def _connect(self) -> None:
        for signal in (self.session.state_changed, self.brushes.changed, self.toolbox.selection_changed):
            signal.connect(self._refresh)
        self.session.opened.connect(lambda: self.brushes.set(material=_central_material(self.session.wall)))
        self.session.refused.connect(self.status.tell)
        self.toolbox.hovered.connect(self.status.show_cell)
        self.canvas.view_changed.connect(self._show_zoom)
        self.canvas.painted.connect(self._finish_start, Qt.ConnectionType.QueuedConnection)
        self.recent.aboutToShow.connect(self._list_recent)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _finish_start(self) -> None:
        if self._started:
            return
        self._started = True
        self.canvas.painted.disconnect(self._finish_start)
        self.chrome.draw_icons()
        self.recovery.failed.connect(self.status.tell)
        self.panels.fill(self.editing.reroll_wall, self.editing.resize)
        self.toolbox.hovered.connect(self.panels.bonds.tiles.show_cell)
        self.ready.emit()

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self.preferences.blob("geometry")):
            room = self.screen().availableSize() - _FRAME
            self.resize(room.boundedTo(_FIRST_SIZE))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.restoreState(self.preferences.blob("docks"))

    def _apply_theme(self) -> None:
        theme.apply_theme(self.theme)
        self.chrome.draw_icons()

    def _refresh(self) -> None:
        document = self.session.document
        # Qt takes [*] for the place of the modified mark, and two of them for those three signs.
        self.setWindowTitle(f"{self.session.name.replace('[*]', '[*][*]')} – Brickwall [*]")
        if self.isWindowModified() != document.modified:  # each call is a trip to the window system
            self.setWindowModified(document.modified)
        self.chrome.refresh()
        self.chrome.actions["undo"].setText(f"&Undo {document.undo_label or ''}".strip())
        self.chrome.actions["redo"].setText(f"&Redo {document.redo_label or ''}".strip())
        self.status.hint("Laying bricks…" if self.session.busy else self.toolbox.tool.hint)
        self._show_zoom()

    def _show_zoom(self) -> None:
        self.status.zoom.setText(f"{self.canvas.zoom_percent:.0f} %")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self.preferences.recent:
            self.recent.addAction(str(path).replace("&", "&&"), partial(self.filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("No recent projects").setEnabled(False)


def _central_material(wall: Wall) -> Material:
    return wall.settings.materials[int(wall.material[wall.height // 2, wall.width // 2])]
