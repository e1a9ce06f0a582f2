"""Dabs, drags and sliders in the real window, on the house, on rubble and on a scan, at three zooms."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from math import cos, sin
from pathlib import Path

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtWidgets import QApplication

from benchmarks.editor_speed import FRAME_MS, Bench, timed
from brickwall_gui.cli import main as brickwall
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import add_coat, new_coat
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.pieces.piece import Bar, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import example_wall, plain_wall

COURSE_PIXELS = (4, 12, 40)
MOVES, LONE_MOVES = 40, 3


def scenes(folder: Path) -> Iterator[tuple[str, Wall]]:
    yield "house", example_wall("house")
    yield "rubble", plain_wall((32, 96), builtin_materials()["rubble"])
    source, scan = str(folder / "source.brickwall"), str(folder / "scan.brickmaterial")
    brickwall(["new", source, "--cells", "10x30", "--bond", "running", "--seamless", "xy"])
    brickwall(["export", source, "--out", str(folder / "maps"), "--size", "1024"])
    brickwall(["scan", str(folder / "maps"), "--out", scan, "--width", "2250"])
    yield "scan", plain_wall((32, 96), MATERIALS.find(scan))


def measure(bench: Bench, step: Callable[[int], object]) -> str:
    """Frames until a step at 60 Hz shows (95th percentile), and until a lone step is final (the slowest)."""
    shown = bench.animate(step, MOVES)
    final = []
    for number in range(MOVES, MOVES + LONE_MOVES):
        bench.sharpen()
        drafted = timed(partial(bench.frame, partial(step, number)))
        if bench.canvas.picture.drafting:  # a slider's draft comes from a worker
            drafted += timed(bench.until_drafted)
            shown = max(shown, drafted)
        final.append(drafted + timed(bench.sharpen))
    return f"{shown / FRAME_MS:5.1f} /{max(final) / FRAME_MS:5.1f}"


def drag(bench: Bench, start: QPointF) -> str:
    def place(number: int) -> QPointF:
        return start + QPointF(150 * sin(number / 19), 90 - 90 * cos(number / 13))

    bench.mouse(QEvent.Type.MouseButtonPress, start)
    bench.rest()
    figures = measure(bench, lambda number: bench.mouse(QEvent.Type.MouseMove, place(number + 1)))
    bench.mouse(QEvent.Type.MouseButtonRelease, place(MOVES + LONE_MOVES), Qt.MouseButton.NoButton)
    return figures


def gestures(bench: Bench) -> Iterator[str]:
    window, session = bench.window, bench.window.session
    middle, own = bench.canvas.rect().toRectF().center(), session.wall.settings.materials[0]
    (width, height), other = session.wall.size_mm, builtin_materials()["limestone"]

    window.brushes.set(tool="brush", mode=Mode.AUTOMATIC, material=other)
    yield drag(bench, middle)
    session.undo()

    session.apply("Coat", lambda draft: add_coat(draft, new_coat([], "moss")))
    window.chrome.actions["tool-coat"].trigger()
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

    window.brushes.set(tool="brush", material=own)
    slider = window.panels.materials.controls.sliders["dirt"].slider
    slider.setSliderDown(True)
    yield measure(bench, lambda number: slider.setValue(10 + number))
    slider.setSliderDown(False)
    session.undo()


def main() -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BRICKWALL_HOME"] = folder
        QApplication(["brickwall", "-style", "fusion"])
        print(f"{'frames until shown / final':<28}{'brush':>14}{'coat brush':>14}{'piece':>14}{'slider':>14}")
        for name, wall in scenes(Path(folder)):
            bench = Bench(wall)
            for course_pixels in COURSE_PIXELS:
                bench.zoom_to(course_pixels)
                row = "".join(f"{figures:>14}" for figures in gestures(bench))
                print(f"{f'{name}, {course_pixels} px a course':<28}{row}", flush=True)
            bench.close()


if __name__ == "__main__":
    main()
