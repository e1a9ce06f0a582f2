"""The main window: it puts the parts together and keeps title, hints and menus in step."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from brickwall_gui.editor.chrome import actions
from brickwall_gui.editor.chrome.bars import Chrome
from brickwall_gui.editor.chrome.brush_bar import BrushBar
from brickwall_gui.editor.chrome.docks import Docks
from brickwall_gui.editor.chrome.hand_bar import HandBar
from brickwall_gui.editor.chrome.inspector import Inspector
from brickwall_gui.editor.chrome.keyboard import Keyboard
from brickwall_gui.editor.chrome.shortcuts import show_shortcuts
from brickwall_gui.editor.features import FEATURES
from brickwall_gui.editor.plugs import DECLINED, Context, Feature
from brickwall_gui.editor.state.brush import PICK, Brush, BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.pacing import Paced
from brickwall_gui.editor.state.picked import Picked
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.toolbox import Toolbox
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.rulers import Ruled
from brickwall_gui.editor.view.stage import Stage
from brickwall_gui.editor.view.status import Status
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets import theme
from brickwall_gui.editor.widgets.command import Command, Menus, merged
from brickwall_gui.editor.widgets.workers import close_all
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall

_FIRST_SIZE = QSize(1600, 900)
_LAYOUT = 3  # raise it with a new dock: a layout saved without that one would leave it out of its tabs
_FRAME = QSize(16, 48)  # about what a window manager adds
_Part = TypeVar("_Part", bound=QObject)


class Window(QMainWindow):
    ready = Signal()  # the window has been painted for the first time

    def __init__(self, wall: Wall) -> None:
        super().__init__()
        self.started = False
        self._hole_edges = wall.settings.hole_edges
        self.preferences = Preferences()
        self.theme = self.preferences.text("theme", "system")
        theme.apply_theme(self.theme)
        self.units = Units(self.preferences, self)
        self.library = Library(self)
        self.session = Session(wall, self)
        self.brushes = BrushHolder(Brush(_central_material(wall), builtin_patterns()["running"]), self)
        viewport = Viewport(wall)
        self.picked = Picked(self.session, self.brushes, self.library, self)
        bench = Workbench(
            self.session,
            self.brushes,
            viewport,
            lambda: self.library.patterns,
            self.picked,
            self.units,
            lambda: self.stage.in_use.pixel_mm,
            lambda: self.stage.in_use.wraps,
        )
        self.toolbox = Toolbox(bench, self)
        self.canvas = WallView(self.session, viewport, self.toolbox)
        self.status = Status(self.session)
        self.ruled = Ruled(self.canvas, self.toolbox, self.units)
        self.stage: Stage = Stage(self.canvas, self.ruled)
        self.setCentralWidget(middle := QWidget())
        self._middle = QVBoxLayout(middle)
        self._middle.setSpacing(0)
        self._middle.setContentsMargins(0, 0, 0, 0)
        self._middle.addWidget(self.stage, 1)
        self.ruled.show_rulers(self.preferences.text("rulers") != "hidden")
        self.setStatusBar(self.status)
        self.context = Context(
            self,
            self.session,
            self.brushes,
            self.library,
            self.preferences,
            self.units,
            bench,
            self.toolbox,
            self.picked,
            self.canvas,
            self.stage,
            self.status,
            lambda name: self.chrome.actions[name].trigger(),
        )
        self._features = [make(self.context) for make in FEATURES]
        self._tools = [entry for feature in self._features for entry in feature.tools]
        for feature in self._features:
            self._plug_in(feature)
        forms = {kind: make for feature in self._features for kind, make in feature.forms.items()}
        self.inspector = Inspector(self.context, forms)
        self.docks = Docks(self, [dock for each in self._features for dock in each.docks], self.inspector)
        self.chrome: Chrome = Chrome(self, self._menus(), lambda command: self.make_way(command.mid_stroke))
        self.chrome.draw_icons()
        self.keyboard = Keyboard(self.stage, self.chrome.actions.values())
        self.hand_bar = HandBar(self.context, self.chrome)
        options = {entry.name: entry.options for entry in self._tools if entry.options}
        self.brush_bar = BrushBar(self.context, self.chrome, options)
        for bar in (self.hand_bar, self.brush_bar):
            self.chrome.add_bar(bar, Qt.ToolBarArea.TopToolBarArea)
        self.insertToolBarBreak(self.brush_bar)
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._show_inspector()
        self._refresh()
        self._show_hint()
        self.canvas.setFocus()

    def part(self, kind: type[_Part]) -> _Part:
        """The one object of a class that a feature has made."""
        [found] = self.findChildren(kind)
        return found

    def set_theme(self, name: str) -> None:
        self.theme = name
        self.preferences.set("theme", name)
        self._apply_theme()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.make_way()
        if not all(feature.may_close() for feature in self._features):
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        self.preferences.set("docks", self.saveState(_LAYOUT))
        for feature in self._features:
            feature.closed()
        close_all(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self._takers(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.make_way()
        takers = self._takers(event)
        # Later: the program that it came from must not wait for our dialogs.
        QTimer.singleShot(0, self, lambda: all(take() is DECLINED for take in takers))

    def _takers(self, event: QDropEvent) -> list[Callable[[], object]]:
        point = self.stage.point_at(event.position())
        handlers = (handler for feature in self._features[::-1] for handler in feature.drops)
        return [take for handler in handlers if (take := handler(event.mimeData(), point))]

    def make_way(self, mid_stroke: bool = False) -> None:
        """Before a command, a drop or closing: what is half typed or half drawn counts."""
        self.keyboard.take_typed()
        if not mid_stroke:
            self.canvas.finish()

    def _plug_in(self, feature: Feature) -> None:
        for entry in feature.tools:
            self.toolbox.add(entry.name, entry.tool)
        self.picked.kinds += [kind for kind in feature.forms if kind not in self.picked.kinds]
        for draw in feature.marks:
            self.canvas.add_marks(draw)
        for header in feature.headers:
            self._middle.insertWidget(self._middle.indexOf(self.stage), header)
        for bar in feature.bars:
            self.canvas.overlay(bar)

    def _show_inspector(self) -> None:
        self.docks.show_inspector(self.brushes.now.tool == PICK)

    def _menus(self) -> Menus:
        view = actions.view_menu(self.canvas, self.stage)
        view[1].append(actions.rulers(self.ruled, self.preferences))
        view.append(self.docks.commands())
        own = {
            "&File": [],
            "&Edit": actions.history_menu(self.context),
            "&Tools": actions.tools_menu(self.context, self._tools),
            "&Tools/In &Hand": actions.hand_menu(self.context),
            "&Tools/&Options": actions.options_menu(self.context),
            "&Wall": [],
            "&View": view,
            "&View/&Show": actions.show_menu(self.canvas),
            "&View/&Units": actions.units_menu(self.units),
            "&View/&Theme": actions.theme_menu(lambda: self.theme, self.set_theme),
        }
        last = {
            "&File": [[Command("quit", "&Quit", "Ctrl+Q", self.close)]],
            "&Help": [
                [
                    Command(
                        "shortcuts", "&Shortcuts", "F1", lambda: show_shortcuts(self, self.chrome.shortcuts())
                    )
                ]
            ],
        }
        overrides = [command for feature in self._features for command in feature.overrides]
        menus = merged([own, *(feature.menus for feature in self._features), last], overrides)
        menus["&Help"] = menus.pop("&Help")  # it stands last
        return menus

    def _connect(self) -> None:
        refresh = Paced(self.session, self._refresh, self)
        for signal in (
            self.session.state_changed,
            self.brushes.changed,
            self.toolbox.selection_changed,
            self.canvas.tool_acted,
        ):
            signal.connect(refresh.request)
            signal.connect(self._show_hint)
        self.session.opened.connect(lambda: self.brushes.start_wall(_central_material(self.session.wall)))
        self.session.state_changed.connect(self._follow_hole_edges)
        self.brushes.changed.connect(self._show_inspector)
        self.session.refused.connect(self.status.tell)
        self.toolbox.hovered.connect(self.status.show_cell)
        self.canvas.view_changed.connect(self._show_zoom)
        self.canvas.painted.connect(self._finish_start, Qt.ConnectionType.QueuedConnection)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _finish_start(self) -> None:
        if self.started:
            return
        self.started = True
        self.canvas.painted.disconnect(self._finish_start)
        self.ready.emit()

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(self.preferences.blob("geometry")):
            room = self.screen().availableSize() - _FRAME
            self.resize(room.boundedTo(_FIRST_SIZE))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.restoreState(self.preferences.blob("docks"), _LAYOUT)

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
        self._show_zoom()

    def _show_hint(self) -> None:
        self.status.hint("Laying bricks…" if self.session.busy else self.toolbox.tool.advice)

    def _follow_hole_edges(self) -> None:
        """A choice for all holes also holds for the next one."""
        if self._hole_edges != self.session.wall.settings.hole_edges:
            self._hole_edges = self.session.wall.settings.hole_edges
            self.brushes.set(toothed=None)

    def _show_zoom(self) -> None:
        self.status.zoom.setText(f"{self.canvas.zoom_percent:.0f} %")


def _central_material(wall: Wall) -> Material:
    return wall.settings.materials[int(wall.material[wall.height // 2, wall.width // 2])]
