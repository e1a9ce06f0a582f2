"""The window's menus and toolbars, built from the table of commands."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.editor.widgets import fields, theme
from brickwall_gui.editor.widgets.command import Command, Menus

_MAIN_BAR = (("new", "open", "save", "export"), ("undo", "redo", "reroll"))
_VIEW_BAR = ("fit", "actual", "grid", "repeat", "solid")


class Chrome:
    def __init__(self, window: QMainWindow, table: Menus, make_way: Callable[[Command], None]) -> None:
        self._window, self._make_way = window, make_way
        self._commands = {
            command.name: command for groups in table.values() for group in groups for command in group
        }
        self.actions = {name: self._action(command) for name, command in self._commands.items()}
        self.menus: dict[str, QMenu] = {}
        for title, groups in table.items():
            parent, _, last = title.rpartition("/")
            menu = self.menus[title] = (self.menus[parent] if parent else window.menuBar()).addMenu(last)
            for group in groups:
                menu.addActions([self.actions[command.name] for command in group])
                menu.addSeparator()

        self.views = fields.combo([(label, view) for view, label in VIEWS.items()], "View")
        self.views.setToolTip("What the canvas shows")
        self.views.activated.connect(lambda: self.actions[f"view-{self.views.currentData()}"].trigger())
        main = self.add_bar(QToolBar("Main"), Qt.ToolBarArea.TopToolBarArea)
        for names in _MAIN_BAR:
            main.addActions([self.actions[name] for name in names])
            main.addSeparator()
        main.addWidget(self.views)
        main.addActions([self.actions[name] for name in _VIEW_BAR])
        main.addSeparator()
        tools = self.add_bar(QToolBar("Tools"), Qt.ToolBarArea.LeftToolBarArea)
        tools.addActions([action for name, action in self.actions.items() if name.startswith("tool-")])

    def add_bar(self, bar: QToolBar, area: Qt.ToolBarArea) -> QToolBar:
        bar.setObjectName(bar.windowTitle())
        bar.setMovable(False)
        bar.setIconSize(QSize(theme.ICON_SIZE, theme.ICON_SIZE))
        bar.toggleViewAction().setVisible(False)
        self._window.addToolBar(area, bar)
        return bar

    def draw_icons(self) -> None:
        for name, command in self._commands.items():
            if command.icon:
                self.actions[name].setIcon(
                    theme.icon(
                        command.icon, checkable=bool(command.checked), may_be_disabled=bool(command.enabled)
                    )
                )

    def refresh(self) -> None:
        for name, command in self._commands.items():
            if command.enabled:
                self.actions[name].setEnabled(bool(command.enabled()))
            if command.checked:
                self.actions[name].setChecked(command.checked())
        self.views.setCurrentIndex([self.actions[f"view-{view}"].isChecked() for view in VIEWS].index(True))

    def shortcuts(self) -> list[tuple[str, str]]:
        """The label and keys of each command that has a shortcut."""
        return [(_plain(command.label), command.keys) for command in self._commands.values() if command.keys]

    def _action(self, command: Command) -> QAction:
        action = QAction(command.label, self._window, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(
            f"<b>{_plain(command.label)}</b> &nbsp; {keys}<br>{command.hint}".removesuffix("<br>")
        )
        action.setIconVisibleInMenu(command.checked is None)
        action.triggered.connect(partial(self._run, command))
        if command.entries:
            action.setMenu(menu := QMenu(self._window))
            menu.aboutToShow.connect(partial(self._list, menu, command.entries))
        return action

    def _list(self, menu: QMenu, entries: Callable[[], Sequence[Command]]) -> None:
        menu.clear()
        for command in entries():
            action = menu.addAction(command.label, partial(self._run, command))
            action.setEnabled(command.enabled is None or bool(command.enabled()))

    def _run(self, command: Command, _checked: bool = False) -> None:
        self._make_way(command)
        if command.enabled is None or command.enabled():  # ending a gesture may have changed that
            command.run()
        self.refresh()


def bar_button(action: QAction | None = None) -> QToolButton:
    """Like those that a toolbar makes for its actions, but it can be hidden without hiding the menu entry."""
    button = QToolButton(autoRaise=True)
    button.setIconSize(QSize(theme.ICON_SIZE, theme.ICON_SIZE))
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if action:
        button.setDefaultAction(action)
    return button


def _plain(label: str) -> str:
    return label.replace("&", "").removesuffix("…")
