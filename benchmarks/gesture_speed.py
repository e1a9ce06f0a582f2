"""Dabs, drags and sliders in the real window, on the house, on rubble and on a scan, at three zooms.

With --quick it takes about a minute: fewer steps of each gesture.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from math import ceil, cos, sin
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.editor_speed import FRAME_MS, Bench
from brickwall_gui.cli import main as brickwall
from brickwall_gui.editor.features.masonry.materials import MaterialPanel
from brickwall_gui.editor.view.picture import THREADS
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.render import render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import add_coat, new_coat
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.pieces.piece import Bar, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import example_wall, plain_wall

COURSE_PIXELS = (4, 12, 40)
MOVES, LONE_MOVES = (15, 1) if "--quick" in sys.argv else (60, 3)
PAUSE_SECONDS = 0.1


def scenes(folder: Path) -> Iterator[tuple[str, Wall]]:
    yield "house", example_wall("house")
    yield "rubble", plain_wall((32, 96), builtin_materials()["rubble"])
    source, scan = str(folder / "source.brickwall"), str(folder / "scan.brickmaterial")
    brickwall(["new", source, "--cells", "10x30", "--bond", "running", "--seamless", "xy"])
    brickwall(["export", source, "--out", str(folder / "maps"), "--size", "1024"])
    brickwall(["scan", str(folder / "maps"), "--out", scan, "--width", "2250"])
    yield "scan", plain_wall((32, 96), MATERIALS.find(scan))


def run_until(bench: Bench, done: Callable[[], object], seconds: float = 600) -> None:
    """Run the event loop, asking after each paint. Polling would take the interpreter from the workers."""
    loop, end = QEventLoop(), perf_counter() + seconds

    def ask() -> None:
        if done() or perf_counter() >= end:
            loop.quit()

    timer = QTimer(timerType=Qt.TimerType.PreciseTimer, interval=ceil(1000 * min(max(seconds, 0), 0.05)))
    for signal in (timer.timeout, bench.canvas.painted):
        signal.connect(ask)
    timer.start()
    loop.exec()
    timer.stop()
    bench.canvas.painted.disconnect(ask)


def until_final(bench: Bench) -> None:
    run_until(bench, lambda: bench.canvas.picture.sharp)


def screenful(bench: Bench, step: Callable[[int], object]) -> str:
    """A step that changes all in sight, until it is final, against shading that window once on one thread.

    First the time, against that shared among the cores; then the CPU time, which a busy machine spoils less.
    """
    view, canvas, once = bench.canvas.viewport, [], []
    (x, y), (width, height) = view.origin, view.size
    window = max(-x, 0), max(-y, 0), min(width, view.width - x), min(height, view.height - y)
    for number in range(LONE_MOVES + 1):
        bench.rest(PAUSE_SECONDS)
        start = perf_counter(), process_time()
        bench.frame(partial(step, number))
        until_final(bench)
        middle = perf_counter(), process_time()
        render(view.wall, view.size, window)
        canvas.append(np.subtract(middle, start))
        once.append(np.subtract((perf_counter(), process_time()), middle))
    time, cpu_time = np.min(canvas, axis=0) / np.min(once, axis=0)
    return f"{time * THREADS:5.2f} /{cpu_time:5.2f}"


def measure(bench: Bench, step: Callable[[int], object]) -> str:
    """Frames until a step at 60 Hz shows (95th percentile), and until a lone step is final (the slowest).

    Only the steps that change the wall count.
    """
    session, numbers = bench.window.session, count()
    unseen: list[float] = []  # when each began
    shown: list[float] = []
    final: list[float] = []
    start = 0.0

    def note(change: object) -> None:
        unseen.append(start)

    def note_shown() -> None:
        while len(unseen) > bench.canvas.picture.behind:
            shown.append(perf_counter() - unseen.pop(0))

    session.changed.connect(note)
    for number in islice(numbers, MOVES):
        start = perf_counter()
        bench.frame(partial(step, number))
        run_until(bench, note_shown, start + FRAME_MS / 1000 - perf_counter())
    while unseen:
        run_until(bench, note_shown, FRAME_MS / 1000)
    while len(final) < LONE_MOVES:
        bench.rest(PAUSE_SECONDS)
        unseen.clear()
        start = perf_counter()
        bench.frame(partial(step, next(numbers)))
        until_final(bench)
        final += [perf_counter() - start] * bool(unseen)
    session.changed.disconnect(note)
    return f"{np.percentile(shown, 95) * 1000 / FRAME_MS:5.1f} /{max(final) * 1000 / FRAME_MS:5.1f}"


def drag(bench: Bench, start: QPointF) -> str:
    places = [start]

    def move(number: int) -> None:
        """Round and outwards, so that a brush keeps finding bare wall."""
        turn = number / 19
        places.append(start + QPointF(sin(turn), -cos(turn)) * min(9 * number, 120 + 16 * turn))
        bench.mouse(QEvent.Type.MouseMove, places[-1])

    bench.mouse(QEvent.Type.MouseButtonPress, start)
    bench.rest(PAUSE_SECONDS)
    figures = measure(bench, move)
    bench.mouse(QEvent.Type.MouseButtonRelease, places[-1], Qt.MouseButton.NoButton)
    return figures


def gestures(bench: Bench) -> Iterator[str]:
    window, session = bench.window, bench.window.session
    middle, own = bench.canvas.rect().toRectF().center(), session.wall.settings.materials[0]
    (width, height), other = session.wall.size_mm, builtin_materials()["limestone"]

    window.brushes.set(tool="brush", mode=Mode.AUTOMATIC, material=other)
    yield drag(bench, middle)
    session.undo()

    session.apply("Coat", lambda draft: add_coat(draft, new_coat([], "moss")))
    window.brushes.take_up_coat("moss")
    yield drag(bench, middle)
    session.undo()
    session.undo()

    bar = Bar(material=other.name)
    opening = Piece(box=(width / 2 - 450, height / 2 - 600, 900, 1200), lintel=bar, sill=bar, seed=99)

    def add_window(draft: Draft) -> None:
        set_pieces(draft, (*draft.wall.settings.pieces, opening), [other])

    session.apply("Window", add_window)
    window.chrome.actions["tool-pick"].trigger()
    yield drag(bench, middle)
    session.undo()
    session.undo()

    window.brushes.set(tool="brush", coating=False, material=own)
    slider = window.part(MaterialPanel).controls.sliders["dirt"].slider
    slider.setSliderDown(True)
    yield measure(bench, lambda number: slider.setValue(10 + number % 80))
    yield screenful(bench, lambda number: slider.setValue(95 - number))
    slider.setSliderDown(False)
    session.undo()


def main() -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRICKWALL_HOME"] = folder
        QApplication(["brickwall", "-style", "fusion"])
        print("Frames until shown (target: 2, a slider 6) / until final.")
        print(f"Screenful: time against shading it once on {THREADS} cores (target: 1.5) / CPU time.")
        titles = "brush", "coat brush", "piece", "slider", "screenful"
        print(" " * 28 + "".join(f"{title:>14}" for title in titles))
        for name, wall in scenes(Path(folder)):
            bench = Bench(wall)
            for course_pixels in COURSE_PIXELS:
                bench.zoom_to(course_pixels)
                row = "".join(f"{figures:>14}" for figures in gestures(bench))
                print(f"{f'{name}, {course_pixels} px a course':<28}{row}", flush=True)
            bench.close()


if __name__ == "__main__":
    main()
