"""Shortcuts on keyboards that lack their characters: such a key counts by its place on a US keyboard."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

_ROWS = {2: "1234567890-=", 16: "QWERTYUIOP[]", 30: "ASDFGHJKL", 44: "ZXCVBNM"}  # by first scan code
_SCAN_CODES = {first + step: sign for first, row in _ROWS.items() for step, sign in enumerate(row)}
_MAC_CODES = {
    code: sign for code, sign in enumerate("ASDFHGZXCV BQWERYT123465=97-80]OU[IP LJ K    NM") if sign != " "
}
_XKB_OFFSET = 8
_LAST_LATIN = 0x24F
_FIRST_SPECIAL = Qt.Key.Key_Escape.value  # from here on, Qt's key codes are no characters


def by_place(event: QKeyEvent, platform: str = sys.platform) -> QKeySequence | None:
    """The shortcut that a key stands for, if that is not the one printed on it."""
    if platform == "darwin":
        sign = _MAC_CODES.get(event.nativeVirtualKey())
    else:
        sign = _SCAN_CODES.get(event.nativeScanCode() - (0 if platform == "win32" else _XKB_OFFSET))
    key = event.key()
    if sign is None or key == ord(sign) or Qt.Key.Key_A <= key <= Qt.Key.Key_Z:
        return None
    # A Latin layout has every letter somewhere, so only another script's letters go by place.
    if sign.isalpha() and not _LAST_LATIN < key < _FIRST_SPECIAL:
        return None
    return QKeySequence(event.modifiers().value | ord(sign))
