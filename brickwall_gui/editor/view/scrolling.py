"""Telling two fingers on a trackpad, which pan, from a mouse wheel, which zooms."""

import sys

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QInputDevice, QWheelEvent

WHEEL_NOTCH = 120
_FINEST_WHEEL_STEP = 15
_SWIPE_PAUSE_MS = 250
_PIXELS_PER_NOTCH = 60


class Scrolling:
    def __init__(self) -> None:
        self._swiped_at: int | None = None

    def pan(self, event: QWheelEvent) -> QPointF | None:
        """How far the event pans, or None if it zooms."""
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:  # also how Windows reports a pinch
            return None
        # One step of a swipe can look just like a notch.
        swiping = self._swiped_at is not None and 0 < event.timestamp() - self._swiped_at < _SWIPE_PAUSE_MS
        if not (swiping or _by_fingers(event)):
            return None
        self._swiped_at = event.timestamp()
        if event.pixelDelta().isNull():
            return QPointF(event.angleDelta()) * (_PIXELS_PER_NOTCH / WHEEL_NOTCH)
        return QPointF(event.pixelDelta())


def _by_fingers(event: QWheelEvent) -> bool:
    turn = event.angleDelta()
    if event.phase() != Qt.ScrollPhase.NoScrollPhase or turn.x():
        return True
    if event.deviceType() == QInputDevice.DeviceType.TouchPad:
        return turn.y() % WHEEL_NOTCH != 0
    return sys.platform == "win32" and turn.y() % _FINEST_WHEEL_STEP != 0  # there all devices are mice
