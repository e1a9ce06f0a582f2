"""Starting the editor, and keeping it alive through unexpected errors."""

import os
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.dialogs.prompts import warn
from brickwall_gui.editor.window import Window
from brickwall_gui.errors import BadInput, one_line
from brickwall_gui.files import project
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall.starters import example_wall


def run(path: Path | None) -> int:
    if path:
        found, wall = project.digest(path), project.load(path)
    else:
        found, wall = None, example_wall("smiley")
    application = _application()
    window = Window(wall)
    if path:
        window.session.mark_saved(path.absolute(), found)
        window.preferences.note_recent(path.absolute())
    window.ready.connect(lambda: _greet(window))
    sys.excepthook = ErrorGuard(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would only see Ctrl+C at the next event
    window.show()
    status = application.exec()
    if application.clipboard().ownsClipboard():
        application.clipboard().clear()  # Qt would ask Python for its contents after Python has gone
    return status


class ErrorGuard:
    """An `excepthook` that keeps the document: it writes a recovery copy and says what happened."""

    def __init__(self, window: Window) -> None:
        self._window = window
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details in self._seen:  # an error in painting comes again with every message that is shown
            self._window.status.tell(f"The same error happened again: {error}")
            return
        self._seen.add(details)
        print(details, file=sys.stderr)
        self._window.recovery.write()
        message = (
            f"Something went wrong: {kind.__name__}: {error}\n\nYour wall is still open. Save it to be safe."
        )
        QTimer.singleShot(0, self._window, lambda: warn(self._window, message, details))


def _application() -> QApplication:
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise BadInput("the editor needs a display; new, export, tiling and solve work without one")
    remarks: list[str] = []

    def explain(kind: QtMsgType, _context: object, message: str) -> None:
        """Qt aborts when it cannot reach the display. Its first remark says why."""
        remarks.append(message)
        if kind == QtMsgType.QtFatalMsg:
            print(f"brickwall: the editor cannot start: {one_line(remarks[0])}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(explain)
    # Fusion follows our palettes on every system. Asked for this way, it spares PySide wrapping QStyle.
    application = QApplication(["brickwall", "-style", "fusion"])
    qInstallMessageHandler(None)
    application.setApplicationName("Brickwall")
    return application


def _greet(window: Window) -> None:
    QApplication.setWindowIcon(QIcon(str(ASSETS / "icons" / "brickwall.svg")))
    if problems := window.library.problems():
        warn(window, "\n\n".join(["Some files in your library cannot be used.", *problems[:8]]))
    window.recovery.offer(window, window.filing.may_discard)
