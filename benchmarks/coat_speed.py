"""What coats cost: a dab, a picture of each kind, and memory on the largest wall. In CPU time, one thread."""

import time
from collections.abc import Callable
from functools import partial
from statistics import quantiles

from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.render import render
from brickwall_gui.render.damage import damaged_windows
from brickwall_gui.render.surface import close_surface
from brickwall_gui.render.zoom import surface_of
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall import selection
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, KindName
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.coats.weather import weather
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.document import Document, record
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.starters import plain_wall

FRAME_MS = 1000 / 60
COURSE_PIXELS = 8  # a 32 x 96 wall then fits a laptop's screen
BRUSH_MM = 900


def cpu_ms(work: Callable[[], object], times: int) -> float:
    """The least of several: other work on the machine only ever adds time."""
    costs = []
    for _ in range(times):
        start = time.process_time()
        work()
        costs.append((time.process_time() - start) * 1000)
    return min(costs)


def report(name: str, ms: float, yardstick: str, yardstick_ms: float) -> None:
    print(f"{name:<48}{ms:8.1f} ms {ms / yardstick_ms:6.2f} x {yardstick}", flush=True)


def compare(name: str, work: Callable[[], object], yardstick: str, other: Callable[[], object]) -> None:
    """In turns, so that both meet the same load."""
    pairs = [(cpu_ms(work, 1), cpu_ms(other, 1)) for _ in range(11)]
    report(name, min(own for own, _ in pairs), yardstick, min(its for _, its in pairs))


def with_coat(wall: Wall, kind: KindName) -> Wall:
    wall = wall.copy()
    add_coat(Draft(wall), new_coat([], kind))
    return wall


def stroke(bare: Wall, kind: KindName) -> None:
    """Dabs along five metres, each edited and then shaded as the canvas's workers do it."""
    size = 3 * COURSE_PIXELS * bare.width, COURSE_PIXELS * bare.height

    def dab(document: Document, x: int) -> None:
        figure = figures.stroke((x, 3000), (x + 50, 3010), (BRUSH_MM / 2,) * 2, (1, 1), 0.8)
        change = document.extend(partial(paint_coat, seed=0, figure=figure, amount=0.8, base=SparseTexture()))
        for window in damaged_windows(document.wall, size, Damage.of(document.wall, change)):
            render(document.wall, size, window)

    runs = []
    for _ in range(3):
        document = Document(with_coat(bare, kind))
        runs.append([cpu_ms(partial(dab, document, x), 1) for x in range(1000, 6000, 50)])
    document.commit(kind)
    slow_ms = quantiles(map(min, *runs), n=20)[-1]
    report(f"{kind} dab, {bare.width}x{bare.height}, 95th percentile", slow_ms, "a frame", FRAME_MS)
    if kind == "moss":
        kept, undo = document.wall.coats[0].texture.nbytes >> 10, document.undo_bytes >> 10
        print(f"    the stroke takes {kept} KiB, and its undo {undo} KiB")


def shading(wall: Wall) -> None:
    size, window = (2048, 2048), (512, 1792, 1024, 2048)
    frame = Frame.of(wall, size, window)
    with_none = partial(surface_of, wall, frame)
    compare(
        "a block's surface with no coats", with_none, "the stones alone", partial(close_surface, wall, frame)
    )

    def block(name: str, coated: Wall) -> None:
        compare(name, partial(render, coated, size, window), "bare", partial(render, wall, size, window))

    elsewhere = with_coat(wall, "moss")
    paint_coat(Draft(elsewhere), 0, figures.ellipse((0, 0, 900, 900), 0.5))
    block("a lit block, with a coat elsewhere", elsewhere)
    for kind in KINDS:
        coated = with_coat(wall, kind)
        paint_coat(Draft(coated), 0, figures.rectangle((0, 0, *wall.size_mm)), 0.7)
        block(f"a lit block under {kind}", coated)
    weathered = wall.copy()
    report("Weather This Wall", cpu_ms(lambda: weather(Draft(weathered), 0.7), 2), "a frame", FRAME_MS)
    block("a lit block at the weathered foot", weathered)
    move = partial(selection.move, box=(4, 60, 14, 90), step=(3, -5), patterns=[])
    compare(
        "moving 10x30 weathered cells",
        lambda: record(move, weathered.copy()),
        "bare",
        lambda: record(move, wall.copy()),
    )


if __name__ == "__main__":
    usual, largest = plain_wall((32, 96)), plain_wall((MAX_CELLS, MAX_CELLS))
    shading(usual)
    for each in KINDS:
        stroke(usual, each)
    stroke(largest, "moss")
    print(f"weathering the largest wall: {cpu_ms(lambda: weather(Draft(largest), 0.7), 1):.0f} ms", end=", ")
    print(f"{sum(coat.texture.nbytes for coat in largest.coats) >> 10} KiB")
