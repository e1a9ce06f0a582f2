"""How quickly the real window answers. Uses the display if there is one, else Qt's offscreen platform."""

import gc
import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from math import cos, sin
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.features.masonry.materials import MaterialPanel
from brickwall_gui.editor.features.project.filing import Filing
from brickwall_gui.editor.window import Window
from brickwall_gui.files import project
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.starters import example_wall

FRAME_MS = 1000 / 60
_LEFT, _NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def best(measure: Callable[[], float]) -> float:
    """Other work on the machine only ever adds time."""
    return min(measure() for _ in range(3))


def report(name: str, ms: float, yardstick: str, yardstick_ms: float, target: float | None = None) -> None:
    ratio = ms / yardstick_ms
    verdict = "" if target is None else f"  target {target:g}: {'met' if ratio <= target else 'MISSED'}"
    print(f"{name:<52}{ms:8.1f} ms {ratio:6.2f} x {yardstick}{verdict}", flush=True)


class Bench:
    """A 1600x900 window on a wall."""

    def __init__(self, wall: Wall) -> None:
        self.window = Window(wall)
        self.canvas = self.window.canvas
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1600, 900)

    def show(self) -> None:
        """Alone, since a window that is covered by another is not painted."""
        for other in QApplication.topLevelWidgets():
            if isinstance(other, Window):
                other.setVisible(other is self.window)
        self.rest()

    def rest(self, seconds: float = 0.6) -> None:
        """Until the picture is final and the background has nothing left to do."""
        self.sharpen()
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            QApplication.processEvents()
            time.sleep(0.001)

    def sharpen(self) -> None:
        self.wait_while(lambda: self.window.session.busy or not self.canvas.picture.sharp)

    def until_drafted(self) -> None:
        self.wait_while(lambda: self.canvas.picture.behind)

    def wait_while(self, waiting: Callable[[], object]) -> None:
        while waiting():
            time.sleep(0.0005)
            self.frame(QApplication.processEvents)

    def zoom_to(self, course_pixels: float) -> None:
        self.show()
        self.canvas.fit()
        self.canvas.zoom_by(course_pixels / self.canvas.viewport.cell_pixels[1])
        self.rest()

    def mouse(self, kind: QEvent.Type, place: QPointF, held: Qt.MouseButton = _LEFT) -> None:
        button = _NONE if kind == QEvent.Type.MouseMove else _LEFT
        QApplication.sendEvent(
            self.canvas, QMouseEvent(kind, place, place, button, held, Qt.KeyboardModifier.NoModifier)
        )

    def frame(self, action: Callable[[], object]) -> None:
        action()
        QApplication.sendPostedEvents(self.window, QEvent.Type.UpdateRequest)

    def strokes(self) -> float:
        """95th percentile, over the moves that change the wall, from the event to the painted canvas."""
        times, changes = [], []

        def note(change: object) -> None:
            changes.append(change)

        self.window.session.changed.connect(note)
        middle = self.canvas.rect().toRectF().center()
        for number, (material, bond) in enumerate(
            [("old-brick", "flemish"), ("cobbles", ""), ("slate", "monk")]
        ):
            self.window.brushes.set(
                material=builtin_materials()[material],
                mode=Mode.HAND if bond else Mode.AUTOMATIC,
                bond=builtin_patterns()[bond or "running"],
            )
            path = [middle + QPointF(420 * cos(n / 40), 130 * sin(n / 17 + number)) for n in range(150)]
            self.mouse(QEvent.Type.MouseButtonPress, path[0])
            for place in path:
                changes.clear()
                ms = timed(partial(self.frame, partial(self.mouse, QEvent.Type.MouseMove, place)))
                self.sharpen()
                times += [ms] if changes else []
                QApplication.processEvents()
            self.mouse(QEvent.Type.MouseButtonRelease, path[-1], _NONE)
        for _ in range(3):
            self.window.session.undo()
        self.window.session.changed.disconnect(note)
        self.rest()
        return float(np.percentile(times, 95))

    def animate(self, step: Callable[[int], object], frames: int = 90) -> float:
        """95th percentile of frames asked for at 60 Hz, while the workers sharpen in between."""
        times = []
        for number in range(frames):
            due = time.perf_counter() + FRAME_MS / 1000
            times.append(timed(partial(self.frame, partial(step, number))))
            while time.perf_counter() < due:
                QApplication.processEvents()
                time.sleep(0.0005)
        return float(np.percentile(times, 95))

    def draft(self, action: Callable[[int], object]) -> tuple[float, float]:
        """Medians: until the change shows, and until it is sharp."""
        shown, sharp = [], []
        for number in range(5):
            self.rest()
            shown.append(timed(partial(self.frame, partial(action, number))) + timed(self.until_drafted))
            sharp.append(shown[-1] + timed(self.sharpen))
        return float(np.median(shown)), float(np.median(sharp))

    def close(self) -> None:
        self.window.session.document.mark_saved()
        self.window.close()


def brush(small: Bench, large: Bench) -> None:
    for course_pixels in (3.0, 12.0):
        ms = []
        for bench in (small, large):
            bench.zoom_to(course_pixels)
            ms.append(best(bench.strokes))
        report(f"brush, 128x128, {course_pixels:g} px a course", ms[0], "a frame", FRAME_MS, 1)
        report(f"brush, 1024x1024, {course_pixels:g} px a course", ms[1], "128x128", ms[0], 1.5)
        if course_pixels == 3.0:
            large.zoom_to(0.35)
            report("brush, 1024x1024, whole wall in view", best(large.strokes), "128x128", ms[0], 1.5)


def view(bench: Bench) -> None:
    size, canvas = "{}x{}".format(*bench.window.session.wall.region.shape), bench.canvas
    pans, zooms = [], []
    for course_pixels in (0.4, 3, 30, 300):
        bench.zoom_to(course_pixels)
        pans.append(best(partial(bench.animate, lambda n: canvas.pan(30 * cos(n / 25), 14 * sin(n / 11)))))
        zooms.append(
            best(partial(bench.animate, lambda n: canvas.zoom_by(1.04 if n // 15 % 2 else 1 / 1.04)))
        )
    report(f"pan, {size}, worst of four zooms", max(pans), "a frame", FRAME_MS, 1)
    report(f"zoom, {size}, worst of four zooms", max(zooms), "a frame", FRAME_MS, 1)
    canvas.fit()
    slider = bench.window.part(MaterialPanel).controls.sliders["moss"].slider
    for name, action in (
        ("material slider", lambda n: slider.setValue(20 + 10 * n)),
        ("full re-roll", lambda _: bench.window.context.run("reroll")),
    ):
        shown, sharp = bench.draft(action)
        report(f"{name}, {size}, draft (sharp: {sharp:.0f} ms)", shown, "50 ms", 50, 1)


def files(bench: Bench, folder: Path) -> None:
    path, window = folder / "large.brickwall", bench.window
    project.save(window.session.wall, path)
    window.session.document.mark_saved()
    report(
        "open, 1024x1024",
        timed(partial(bench.frame, partial(window.part(Filing).open, path))),
        "a second",
        1000,
        1,
    )
    report("save, 1024x1024", timed(window.part(Filing).save), "a second", 1000, 1)


def memory(bench: Bench) -> None:
    statm = Path("/proc/self/statm")
    if not statm.exists():
        return
    chance, resident = random.Random(0), {}
    bench.zoom_to(3)
    for number in range(1, 10_001):
        bench.window.brushes.set(
            mode=chance.choice(list(Mode)), bond=chance.choice(bench.window.library.patterns)
        )
        place = QPointF(
            chance.uniform(0, bench.canvas.width()), bench.canvas.height() / 2 + chance.uniform(-150, 150)
        )
        bench.mouse(QEvent.Type.MouseButtonPress, place)
        bench.mouse(QEvent.Type.MouseButtonRelease, place + QPointF(20, 8), _NONE)
        QApplication.processEvents()
        if number in (2000, 10_000):
            gc.collect()
            resident[number] = int(statm.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    ratio = resident[10_000] / resident[2000]
    print(f"{'memory after 10,000 strokes':<52}{resident[10_000]:7.0f} MiB {ratio:6.2f} x after 2,000")


def main() -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRICKWALL_HOME"] = folder
        application = QApplication(["brickwall", "-style", "fusion"])
        print(f"Qt platform: {application.platformName()}")
        small, large = (Bench(example_wall("smiley", (side, side))) for side in (128, 1024))
        brush(small, large)
        view(small)
        view(large)
        files(large, Path(folder))
        large.close()
        memory(small)
        small.close()


if __name__ == "__main__":
    main()
