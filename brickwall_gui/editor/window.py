"""The main window: it puts the parts together and keeps title, hints and menus in step."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QTabWidget, QWidget

from brickwall_gui.editor.chrome import actions
from brickwall_gui.editor.chrome.bars import Chrome
from brickwall_gui.editor.chrome.brush_bar import BrushBar
from brickwall_gui.editor.chrome.hand_bar import HandBar
from brickwall_gui.editor.chrome.inspector import Inspector
from brickwall_gui.editor.chrome.keyboard import Keyboard
from brickwall_gui.editor.features import FEATURES
from brickwall_gui.editor.features.help.shortcuts import show_shortcuts
from brickwall_gui.editor.features.masonry.conflicts import ConflictBar
from brickwall_gui.editor.features.masonry.docks import Panels
from brickwall_gui.editor.features.masonry.editing import Editing
from brickwall_gui.editor.features.project.filing import Filing
from brickwall_gui.editor.features.project.recovery import Recovery
from brickwall_gui.editor.features.project.resize import ask_resize
from brickwall_gui.editor.plugs import Context, Dock, Feature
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
_INSPECTOR_SHARE = 0.64  # of the height; the materials stay in sight above it
_FRAME = QSize(16, 48)  # about what a window manager adds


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
            lambda: self.devicePixelRatioF() / viewport.scale,
        )
        self.toolbox = Toolbox(bench, self)
        self.canvas = WallView(self.session, viewport, self.toolbox)
        self.conflict_bar = ConflictBar(self.session, self.canvas)
        self.status = Status(self.session)
        self.ruled = Ruled(self.canvas, self.toolbox, self.units)
        self.setCentralWidget(self.ruled)
        self.ruled.show_rulers(self.preferences.text("rulers") != "hidden")
        self.setStatusBar(self.status)
        self.filing = Filing(self, self.session, self.preferences, self.library)
        self.editing = Editing(self, self.session, self.brushes, self.toolbox, self.library)
        resize = partial(ask_resize, self, self.session)
        self.panels = Panels(self, self.session, self.brushes, self.library, self.units, self.editing, resize)
        self.recovery = Recovery(self.session, self)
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
            self.editing,
            self.canvas,
            self.status,
        )
        self._features = [make(self.context) for make in FEATURES]
        self._tools = [entry for feature in self._features for entry in feature.tools]
        dock_commands = [self._add_dock(dock) for feature in self._features for dock in feature.docks]
        for feature in self._features:
            self._plug_in(feature)
        self.inspector = self._add_inspector()
        self.chrome = Chrome(
            self, self._menus(dock_commands), lambda command: self._make_way(command.mid_stroke)
        )
        self.keyboard = Keyboard(self.canvas, self.chrome.actions.values())
        self.hand_bar = HandBar(self.context, self.chrome)
        options = {entry.name: entry.options for entry in self._tools if entry.options}
        self.brush_bar = BrushBar(self.context, self.chrome, options)
        for bar in (self.hand_bar, self.brush_bar):
            self.chrome.add_bar(bar, Qt.ToolBarArea.TopToolBarArea)
        self.insertToolBarBreak(self.brush_bar)
        self.chrome.draw_icons()
        self.recent = QMenu("Open &Recent", self)
        self.chrome.menus["&File"].insertMenu(self.chrome.menus["&File"].actions()[2], self.recent)
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._show_inspector()
        self._refresh()
        self._show_hint()
        self.canvas.setFocus()

    def set_theme(self, name: str) -> None:
        self.theme = name
        self.preferences.set("theme", name)
        self._apply_theme()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._make_way()
        if not self.filing.may_discard():
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        self.preferences.set("docks", self.saveState(_LAYOUT))
        self.recovery.close()
        close_all(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self._drop_action(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._make_way()
        if take := self._drop_action(event):
            QTimer.singleShot(0, self, take)  # the program that it came from must not wait for our dialogs

    def _drop_action(self, event: QDropEvent) -> Callable[[], object] | None:
        point = self.canvas.to_cells(self.canvas.mapFrom(self, event.position()))
        for feature in self._features:
            for handler in feature.drops:
                if take := handler(event.mimeData(), point):
                    return take
        return self.editing.dropped(event.mimeData(), self.filing.open)

    def _make_way(self, mid_stroke: bool = False) -> None:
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
        for bar in feature.bars:
            self.canvas.overlay(bar)

    def _add_inspector(self) -> Inspector:
        """Under the right-hand tabs, so that no tab has to give way to it."""
        forms = {kind: make for feature in self._features for kind, make in feature.forms.items()}
        self._inspector_dock = dock = QDockWidget("Inspector", self)
        dock.setObjectName("Inspector")
        dock.setWidget(inspector := Inspector(self.context, forms))
        dock.setTitleBarWidget(QWidget())
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock, Qt.Orientation.Vertical)
        self.brushes.changed.connect(self._show_inspector)
        return inspector

    def _show_inspector(self) -> None:
        dock, picking = self._inspector_dock, self.brushes.now.tool == PICK
        if dock.isHidden() == picking:
            dock.setVisible(picking)
            self.resizeDocks([dock], [round(_INSPECTOR_SHARE * self.ruled.height())], Qt.Orientation.Vertical)

    def _add_dock(self, dock: Dock) -> Command:
        """Returns the command that brings it into sight."""
        holder, beside = QDockWidget(dock.title, self), self.panels.docks[dock.beside]
        holder.setObjectName(dock.title)
        holder.setWidget(dock.panel)
        holder.setTitleBarWidget(QWidget())  # its tab names it
        self.addDockWidget(self.dockWidgetArea(beside), holder)
        self.setTabPosition(self.dockWidgetArea(beside), QTabWidget.TabPosition.North)
        self.tabifyDockWidget(beside, holder)
        beside.raise_()

        def go_to() -> None:
            holder.show()
            holder.raise_()
            dock.panel.setFocus()

        return Command(
            f"panel-{dock.title.lower()}", f"{dock.title} Panel", dock.keys, go_to, mid_stroke=True
        )

    def _menus(self, dock_commands: list[Command]) -> Menus:
        view = actions.view_menu(self.canvas, self.panels)
        view[1].append(actions.rulers(self.ruled, self.preferences))
        view[-1] += dock_commands
        own = {
            "&File": actions.file_menu(self.context, self.filing, self.editing, self.recovery),
            "&Edit": actions.edit_menu(self.context, self.editing),
            "&Tools": actions.tools_menu(self.context, self._tools),
            "&Tools/In &Hand": actions.hand_menu(self.context, self.panels),
            "&Tools/&Options": actions.options_menu(self.context, self.panels),
            "&Wall": actions.wall_menu(self.context, self.editing, self.conflict_bar),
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
        return merged([own, *(feature.menus for feature in self._features), last], overrides)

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
        self.session.opened.connect(
            lambda: self.brushes.set(
                material=_central_material(self.session.wall),
                toothed=None,
                coat_seed=None,
                mirror_x=False,
                mirror_y=False,
            )
        )
        self.session.state_changed.connect(self._follow_hole_edges)
        self.session.refused.connect(self.status.tell)
        self.recovery.failed.connect(self.status.tell)
        self.toolbox.hovered.connect(self.status.show_cell)
        self.toolbox.hovered.connect(self.panels.bonds.tiles.show_cell)
        self.canvas.view_changed.connect(self._show_zoom)
        self.canvas.painted.connect(self._finish_start, Qt.ConnectionType.QueuedConnection)
        self.recent.aboutToShow.connect(self._list_recent)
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
        self.status.hint("Laying bricks…" if self.session.busy else self.toolbox.tool.hint)

    def _follow_hole_edges(self) -> None:
        """A choice for all holes also holds for the next one."""
        if self._hole_edges != self.session.wall.settings.hole_edges:
            self._hole_edges = self.session.wall.settings.hole_edges
            self.brushes.set(toothed=None)

    def _show_zoom(self) -> None:
        self.status.zoom.setText(f"{self.canvas.zoom_percent:.0f} %")

    def open_project(self, path: Path) -> None:
        self._make_way()
        self.filing.open(path)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self.preferences.recent:
            self.recent.addAction(str(path).replace("&", "&&"), partial(self.open_project, path))
        if self.recent.isEmpty():
            self.recent.addAction("No recent projects").setEnabled(False)


def _central_material(wall: Wall) -> Material:
    return wall.settings.materials[int(wall.material[wall.height // 2, wall.width // 2])]
