"""A step of an orbit in the 3D view, against a bare textured quad that fills the same view.

Needs a display with OpenGL 3.3: `xvfb-run python -m benchmarks view` uses Mesa's software renderer.
Times are CPU times, of all threads, from the drag's event to the painted widget.
"""

import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtOpenGL import QOpenGLShader
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from brickwall_gui.editor.features.solid import gl, sheets
from brickwall_gui.editor.features.solid.daylight import Sample
from brickwall_gui.editor.features.solid.view import SAMPLES, SolidView
from brickwall_gui.editor.window import Window
from brickwall_gui.wall.starters import example_wall

SIZE = 1000, 700
STEPS = 30
_HELD_MS = 600  # longer than the view waits before it sharpens
TEXELS = 2048

_VERTEX = """#version 330 core
layout(location = 0) in vec2 place; out vec2 uv;
void main() { uv = place * 0.5 + 0.5; gl_Position = vec4(place, 0, 1); }"""
_FRAGMENT = """#version 330 core
uniform sampler2D map; in vec2 uv; out vec4 pixel;
void main() { pixel = texture(map, uv); }"""


class Quad(QWidget):
    """One mipmapped texture, brought to the screen the way that the view brings its picture."""

    def __init__(self) -> None:
        super().__init__()
        self.resize(*SIZE)
        self._context = gl.Context()
        with self._context.current():
            self._program = gl.Program("screen", "ground")
            self._program.qt.removeAllShaders()
            self._program.qt.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Vertex, _VERTEX)
            self._program.qt.addShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Fragment, _FRAGMENT)
            self._program.qt.link()
            self._texture, self._frame = gl.Texture(0, (TEXELS, TEXELS)), gl.Framebuffer(SIZE)
            self._texture.write(
                0, 0, np.random.default_rng(0).integers(0, 1 << 32, (TEXELS, TEXELS), np.uint32)
            )
            self._texture.qt.generateMipMaps()
            corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
            self._quad = gl.Triangles(self._program, [0, 1, 2, 0, 2, 3], corners)

    def paintEvent(self, event: QPaintEvent) -> None:
        with self._context.current():
            self._frame.start(self._context.gl)
            self._program.use(map=self._texture)
            self._quad.draw(self._context.gl)
            image = self._frame.image()
        with QPainter(self) as painter:
            painter.drawImage(0, 0, image)

    def free(self) -> None:
        self.close()
        with self._context.current():
            self._quad.free()
            gl.free(self._texture.qt, self._frame.qt, self._program.qt)


def cpu_ms(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def settle(view: SolidView) -> None:
    while not view.finished:
        QApplication.processEvents()
        time.sleep(0.005)


def drag(view: SolidView, kind: QEvent.Type, x: float) -> None:
    place, middle = QPointF(x, 10), Qt.MouseButton.MiddleButton
    QApplication.sendEvent(
        view, QMouseEvent(kind, place, place, middle, middle, Qt.KeyboardModifier.NoModifier)
    )
    view.repaint()


def report(title: str, view: SolidView, quad: Quad) -> None:
    settle(view)
    shot = view.shot()
    assert shot
    sample = median(cpu_ms(partial(view.renderer.draw, shot, Sample(n, SAMPLES))) for n in range(5))
    with patch.object(sheets, "render", wraps=sheets.render) as shading:  # type: ignore[attr-defined]
        drag(view, QEvent.Type.MouseButtonPress, 0)
        steps = [
            (cpu_ms(partial(drag, view, QEvent.Type.MouseMove, 4 * step)), cpu_ms(quad.repaint))
            for step in range(1, STEPS + 1)
        ]
        QTest.qWait(_HELD_MS)
        meanwhile = shading.call_count
        drag(view, QEvent.Type.MouseButtonRelease, 4 * STEPS)
        settle(view)
    orbit, bare = map(median, zip(*steps, strict=True))
    print(f"{title}: {orbit:.0f} ms, {orbit / bare:.1f} times the quad's {bare:.0f} ms (target: 4 or less)")
    print(f"  blocks shaded meanwhile: {meanwhile}, and once let go: {shading.call_count - meanwhile}")
    print(f"  a sample at rest: {sample / bare:.0f} quads")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRICKWALL_HOME"] = folder
        application = QApplication(["brickwall", "-style", "fusion"])
        quad = Quad()
        quad.show()
        for name in ("house", "cottage", "tower"):
            window = Window(example_wall(name))  # for its session and tools
            window.canvas.picture.hidden = True
            view = SolidView(window.session, window.toolbox)
            view.resize(*SIZE)
            view.show()
            report(name, view, quad)
            if name == "house":
                view.zoom_by(8, QPointF(0.4 * SIZE[0], 0.45 * SIZE[1]))
                report(f"{name}, from close", view, quad)
            view.close()
            view.close_down()
            window.close()
        quad.free()
        application.quit()


if __name__ == "__main__":
    if os.name == "posix" and os.uname().sysname == "Linux" and not os.environ.get("DISPLAY"):
        print("skipped: it needs a display")
    else:
        main()
