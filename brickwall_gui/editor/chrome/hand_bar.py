"""The bar that says what is in hand, and changes it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from brickwall_gui.editor.chrome.bars import Chrome, bar_button
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields
from brickwall_gui.wall.coats.coat import KINDS

_NAMED = ("mode-automatic", "mode-bond", "mode-hole", "mode-coat")
_UNNAMED = ("mode-recolour", "mode-reroll", "mode-freeze")
_WORDS_PIXELS = 200


class HandBar(QToolBar):
    def __init__(self, context: Context, chrome: Chrome) -> None:
        super().__init__("In hand")
        self._brushes, self._session = context.brushes, context.session
        self._named = [bar_button(chrome.actions[name]) for name in _NAMED]
        self.kinds = QMenu(self)
        for name, kind in KINDS.items():
            self.kinds.addAction(kind.label, partial(context.brushes.take_up_coat, name))
        self._named[-1].setMenu(self.kinds)
        self._named[-1].setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.words = fields.heading("")
        self.words.setTextFormat(Qt.TextFormat.PlainText)
        self.words.setAccessibleName("In hand")
        self.words.setContentsMargins(0, 0, 0, 0)
        self.words.setFixedWidth(_WORDS_PIXELS)
        self._row = fields.row(
            " In hand:", self.words, *self._named, *(bar_button(chrome.actions[name]) for name in _UNNAMED)
        )
        self.addWidget(self._row)
        self.addSeparator()
        self.addAction(chrome.actions["everywhere"])
        for signal in (context.brushes.changed, context.session.state_changed):
            signal.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a narrow screen the buttons give up their names, so that none falls off the bar."""
        super().resizeEvent(event)
        layout = self.layout()
        if not layout or event.size().width() == event.oldSize().width():
            return
        for style in (Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly):
            for button in self._named:
                button.setToolButtonStyle(style)
            self._row.adjustSize()
            layout.invalidate()
            if layout.sizeHint().width() <= self.width():
                break

    def _refresh(self) -> None:
        words = self._brushes.now.in_hand(self._session.wall)
        self.words.setText(
            self.words.fontMetrics().elidedText(words, Qt.TextElideMode.ElideMiddle, _WORDS_PIXELS)
        )
