"""Starting the editor, and keeping it alive through unexpected errors."""

import os
import re
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QLibraryInfo, QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.features.project.filing import Filing
from brickwall_gui.editor.features.project.recovery import Recovery
from brickwall_gui.editor.widgets.prompts import warn
from brickwall_gui.editor.window import Window
from brickwall_gui.errors import BadInput, one_line
from brickwall_gui.files import project
from brickwall_gui.resources import ASSETS
from brickwall_gui.system_libraries import explain_loading
from brickwall_gui.wall.starters import example_wall

_RETRY_MS = 200


def run(path: Path | None, *, windowed: bool = False) -> int:
    """`windowed` means without a terminal: a project that cannot be opened is then reported in a dialog."""
    problem = found = wall = None
    if path:
        try:
            wall, found = project.load_with_digest(path)
        except BadInput as error:
            if not windowed:
                raise
            path, problem = None, one_line(str(error))
    application = _application()
    window = Window(wall or example_wall("smiley"))
    if sys.platform == "darwin":  # nowhere else is the event sent, and a filter sees every other one too
        application.installEventFilter(FileOpener(window))
    if path:
        window.session.mark_saved(path.absolute(), found)
        window.preferences.note_recent(path.absolute())
    window.ready.connect(lambda: _greet(window, problem))
    sys.excepthook = ErrorGuard(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would only see Ctrl+C at the next event
    window.show()
    status = application.exec()
    if application.clipboard().ownsClipboard():
        application.clipboard().clear()  # Qt would ask Python for its contents after Python has gone
    return status


class FileOpener(QObject):
    """Opens the project that macOS hands over, once the window is ready and no dialog is up."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        path = Path(event.file())
        if path.suffix.lower() == project.SUFFIX:  # the command line's other words come this way too
            QTimer.singleShot(0, self, lambda: self._open(path))
        return True

    def _open(self, path: Path) -> None:
        if not self._window.started or QApplication.activeModalWidget():
            QTimer.singleShot(_RETRY_MS, self, lambda: self._open(path))
        elif path != self._window.session.path:
            self._window.make_way()
            self._window.part(Filing).open(path)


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
        self._window.part(Recovery).write()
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
        """Qt aborts when it cannot reach the display."""
        remarks.append(message)
        if kind == QtMsgType.QtFatalMsg:
            print(f"brickwall: the editor cannot start: {_cause(remarks)}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(explain)
    # Fusion follows our palettes on every system. Asked for this way, it spares PySide wrapping QStyle.
    application = QApplication(["brickwall", "-style", "fusion"])
    qInstallMessageHandler(None)
    application.setApplicationName("Brickwall")
    application.setDesktopFileName("brickwall")
    return application


def _cause(remarks: list[str]) -> str:
    """Why Qt gave up. It blames libxcb-cursor0 whichever library is missing, so ask the loader."""
    from ctypes import CDLL

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms")
    for name in re.findall(r'Could not load the Qt platform plugin "(\w+)"', " ".join(remarks)):
        for plugin in plugins.glob(f"libq{name}*.so"):
            try:
                CDLL(str(plugin))
            except OSError as error:  # a bundle wraps the loader's error in its own
                return one_line(explain_loading(error.__cause__ or error))
    return one_line(remarks[0])


def _greet(window: Window, problem: str | None) -> None:
    QApplication.setWindowIcon(QIcon(str(ASSETS / "icons" / "brickwall.svg")))
    if problem:
        warn(window, problem)
    if problems := window.library.problems():
        warn(window, "\n\n".join(["Some files in your library cannot be used.", *problems[:8]]))
    window.part(Recovery).offer(window, window.part(Filing).may_discard)
