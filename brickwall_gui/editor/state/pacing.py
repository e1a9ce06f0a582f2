"""Keeping menus and panels up to date without doing so at every step of a drag."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from brickwall_gui.editor.state.session import Session

_PAUSE_MS = 120


class Paced(QObject):
    """`request` refreshes at once, but after a gesture's first step only when it pauses or ends."""

    def __init__(self, session: Session, refresh: Callable[[], None], parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._refresh = session, refresh
        self._in_gesture = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(refresh)

    def request(self) -> None:
        before, self._in_gesture = self._in_gesture, self._session.document.gesture_changed_wall
        if before and self._in_gesture:
            self._pause.start()
        else:
            self._pause.stop()
            self._refresh()
