"""The tabs over the canvas, and the line under them that says which panels an edit goes to."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QTabBar, QToolButton, QVBoxLayout, QWidget

from brickwall_gui.editor.features.kits.managing import Managing
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.pacing import Paced
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command

COMMON = "All panels"


class PanelTabs(QWidget):
    """It shows only for a kit. The first tab is the common wall."""

    def __init__(
        self, context: Context, managing: Managing, adding: Sequence[Command], changing: Sequence[Command]
    ) -> None:
        super().__init__(context.parent)
        self._managing, self._broken = managing, set[str]()
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Panels")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tabs.currentChanged.connect(lambda index: managing.open(index - 1 if index > 0 else None))
        self.tabs.tabBarDoubleClicked.connect(lambda index: managing.rename() if index > 0 else None)
        self.tabs.customContextMenuRequested.connect(self._show_menu)
        self.add = self._menu_button("Add Panel", adding, context)
        self.change = self._menu_button("This Panel", changing, context)
        self.scope = fields.note()
        self.scope.setWordWrap(False)
        self.scope.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.toggle = QToolButton()
        self.toggle.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.toggle.clicked.connect(lambda: context.run("in-all-panels"))
        keeping_room = self.toggle.sizePolicy()
        keeping_room.setRetainSizeWhenHidden(True)  # or the canvas would jump under a stroke
        self.toggle.setSizePolicy(keeping_room)
        self._lay_out()
        paced = Paced(context.session, self._refresh, self)
        for signal in (context.session.changed, context.session.opened, context.session.state_changed):
            signal.connect(lambda *_: paced.request())
        context.picked.changed.connect(paced.request)
        context.brushes.changed.connect(paced.request)
        self._refresh()

    def mark_broken(self, names: Collection[str]) -> None:
        self._broken = set(names)
        self._refresh()

    def _menu_button(self, label: str, commands: Sequence[Command], context: Context) -> QToolButton:
        button = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText(f"{label}  ")  # room for the arrow
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setMenu(menu := QMenu(button))
        for command in commands:
            menu.addAction(command.label, partial(_run, context, command.name))
        return button

    def _lay_out(self) -> None:
        rows, first, second = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        rows.setContentsMargins(4, 2, 4, 0)
        rows.setSpacing(0)
        for widget in (self.tabs, self.add, self.change):
            first.addWidget(widget)
        first.addStretch()
        second.addWidget(self.scope, 1)
        second.addWidget(self.toggle)
        rows.addLayout(first)
        rows.addLayout(second)

    def _show_menu(self, place: QPoint) -> None:
        if (index := self.tabs.tabAt(place)) > 0:
            self.tabs.setCurrentIndex(index)
            self.change.menu().popup(self.tabs.mapToGlobal(place))

    def _refresh(self) -> None:
        kit = self._managing.kit
        self.setVisible(kit is not None)
        if kit is None:
            return
        labels = [
            COMMON,
            *("⚠ " * (name in self._broken) + name.replace("&", "&&") for name, _ in kit.panels),
        ]
        self.tabs.blockSignals(True)
        while self.tabs.count() > len(labels):
            self.tabs.removeTab(len(labels))
        for index, label in enumerate(labels):
            if index == self.tabs.count():
                self.tabs.addTab(label)
            elif self.tabs.tabText(index) != label:
                self.tabs.setTabText(index, label)
        self.tabs.setCurrentIndex(0 if kit.open is None else kit.open + 1)
        self.tabs.blockSignals(False)
        self.change.setEnabled(kit.open is not None)
        self._show_scope()

    def _show_scope(self) -> None:
        name, chosen = self._managing.open_name, self._managing.chosen
        common = self._managing.chosen_is_common
        what = f"“{chosen[0][1].name}”" if len(chosen) == 1 and chosen[0][1].name else "What is picked"
        if not name:
            words = "Whatever you do here goes to every panel."
        elif chosen:
            words = (
                f"{what} is in all panels, and changes in all."
                if common
                else f"{what} is in this panel only."
            )
        else:
            words = "What you paint stays in this panel. Weather, and whatever spans the wall, goes to all."
        self.scope.setText(words)
        self.toggle.setText("Keep in This Panel Only" if common else "Put in All Panels")
        self.toggle.setVisible(bool(name and chosen))


def _run(context: Context, name: str, _checked: bool = False) -> None:
    context.run(name)
