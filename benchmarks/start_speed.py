"""From launching the process to a sharp smiley with all panels, against an empty PySide6 window.

Uses the display if there is one, else Qt's offscreen platform.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time

import brickwall_gui
import solver

ROUNDS = 15

_EMPTY_WINDOW = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
class Empty(QMainWindow):
    def paintEvent(self, event):
        os._exit(0)
application = QApplication([])
window = Empty()
window.show()
application.exec()
"""
_EDITOR = """
import os
from brickwall_gui.cli import load_editor, main
load_editor()
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
def until_drawn(application, run=QApplication.exec):
    [canvas] = [window.canvas for window in application.topLevelWidgets() if hasattr(window, "canvas")]
    poll = QTimer(interval=2)
    poll.timeout.connect(lambda: canvas.picture.sharp and (canvas.repaint(), os._exit(0)))
    poll.start()
    run()
QApplication.exec = until_drawn
main([])
"""


def seconds(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    for package in (brickwall_gui, solver):
        compileall.compile_dir(package.__path__[0], quiet=1)  # as an installer does
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRICKWALL_HOME"] = folder
        rounds = [(seconds(_EMPTY_WINDOW), seconds(_EDITOR)) for _ in range(ROUNDS)]
    empty, sharp = map(min, zip(*rounds, strict=True))  # other work on the machine only ever adds time
    print(f"start to a sharp smiley, with all panels: {sharp * 1000:.0f} ms")
    print(f"  {sharp / empty:.1f} times an empty window's {empty * 1000:.0f} ms (target: 4.9 or less)")


if __name__ == "__main__":
    main()
