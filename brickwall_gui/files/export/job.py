"""An export from start to end: plan the files, shade and pack strips on every core, write them in order."""

import os
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

import msgspec
import numpy as np

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic
from brickwall_gui.files.export import glb, png, presets, svg
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.render import BLOCK, height_range_mm, picture_size, render
from brickwall_gui.sampling.arrays import Image
from brickwall_gui.sampling.frame import PixelBox
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings

Progress = Callable[[float], None]

_MAX_THREADS = 8  # more only wait for Python's lock
_STRIP_BUDGET = 24 << 20  # pixels in the strips being worked on, which bounds memory on any number of cores
_PROGRESS_SECONDS = 0.05
_SRGB = ("basecolor", "lit")


def planned_files(folder: Path, stem: str, settings: ExportSettings) -> list[Path]:
    """The files that `export_wall` writes."""
    return list(_plan(folder, stem, settings).values())


def _plan(folder: Path, stem: str, settings: ExportSettings) -> dict[str, Path]:
    plan = {name: folder / f"{stem}_{name}.png" for name in presets.image_names(settings)}
    if presets.PRESETS[settings.preset].model:
        plan["glb"] = folder / f"{stem}.glb"
    if settings.svg:
        plan["svg"] = folder / f"{stem}.svg"
    return plan


def export_wall(
    wall: Wall, folder: Path, stem: str, settings: ExportSettings, progress: Progress | None = None
) -> list[Path]:
    """Write all the planned files, or none. `progress` gets 0..1 on this thread, and cancels by raising."""
    _check(stem, settings)
    plan = _plan(folder, stem, settings)
    if not plan:
        raise BadInput("maps: nothing to export; choose at least one")
    atomic.make_folder(folder)

    report = progress or (lambda _: None)
    with atomic.replacing(list(plan.values())) as drafts, ExitStack() as cleanup:
        files = dict(zip(plan, drafts, strict=True))
        model, drawing = files.pop("glb", None), files.pop("svg", None)
        # A model holds its own copies of its textures, also of those that were not asked for.
        textures = {
            name: cleanup.enter_context(tempfile.TemporaryFile(dir=folder)) for name in glb.TEXTURES if model
        }
        images: list[tuple[str, BinaryIO]] = [*files.items(), *textures.items()]
        share = 0.0 if not images else 0.8 if drawing else 1.0
        if images:
            _write_images(wall, settings, images, lambda done: report(share * done))
        if model:
            glb.write_glb(model, wall, stem, list(textures.values()), lambda: report(share))
        if drawing:
            svg.write_svg(drawing, wall, stem, lambda done: report(share + (1 - share) * done))
        report(1.0)
    return list(plan.values())


def _check(stem: str, settings: ExportSettings) -> None:
    sides = (settings.size,) if isinstance(settings.size, int) else settings.size
    if not all(1 <= side <= MAX_PIXELS for side in sides):
        raise BadInput(f"size {'x'.join(map(str, sides))}: each side must be from 1 to {MAX_PIXELS} pixels")
    if not stem or "\0" in stem or Path(f"{stem}.png").name != f"{stem}.png":
        raise BadInput(f"{stem!r}: cannot be part of a file's name")
    chosen = msgspec.structs.replace(settings, maps=tuple(dict.fromkeys(settings.maps)), folder="")
    jsontext.convert(msgspec.to_builtins(chosen), ExportSettings, "export settings")


def _thread_count(strip_pixels: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, _MAX_THREADS, _STRIP_BUDGET // strip_pixels))


def _write_images(
    wall: Wall, settings: ExportSettings, images: list[tuple[str, BinaryIO]], report: Progress
) -> None:
    width, height = size = picture_size(wall, settings.size)
    notes = {"height": {"Comment": f"Black to white is {height_range_mm(wall):g} mm"}}
    writers = [
        (name, png.PngWriter(file, size, srgb=name in _SRGB, text=notes.get(name, {})))
        for name, file in images
    ]
    packer = _Packer(wall, settings, list(dict.fromkeys(name for name, _ in images)))
    waiting = deque(range(0, height, BLOCK[1]))
    running: deque[Future[Mapping[str, png.Strip]]] = deque()
    threads = _thread_count(width * BLOCK[1])
    with ThreadPoolExecutor(threads, "export") as pool:
        try:
            while waiting or running:
                while waiting and len(running) <= threads:
                    running.append(pool.submit(packer.pack, waiting.popleft()))
                report(packer.pixels_done / (width * height))
                if wait([running[0]], _PROGRESS_SECONDS).done:
                    strips = running.popleft().result()
                    for name, writer in writers:
                        writer.add(strips[name])
        finally:
            packer.stopped.set()
    for _, writer in writers:
        writer.finish()


class _Packer:
    """Turns strips of the wall into packed PNG rows, on any thread."""

    def __init__(self, wall: Wall, settings: ExportSettings, names: list[str]) -> None:
        self._wall, self._settings, self._names = wall, settings, names
        self._size = picture_size(wall, settings.size)
        self._blocks_done: list[int] = []
        self.stopped = threading.Event()

    @property
    def pixels_done(self) -> int:
        return sum(self._blocks_done)

    def pack(self, top: int) -> Mapping[str, png.Strip]:
        width, height = self._size
        bottom = min(top + BLOCK[1], height)
        blocks = [
            self._shade((left, top, min(left + BLOCK[0], width), bottom))
            for left in range(0, width, BLOCK[0])
        ]
        strips = {}
        for name in self._names:
            self._stop_if_asked()
            rows = np.concatenate([block.pop(name) for block in blocks], 1)
            strips[name] = png.pack_strip(rows, self._settings.compression)
        return strips

    def _shade(self, window: PixelBox) -> dict[str, Image]:
        self._stop_if_asked()
        green_up = presets.PRESETS[self._settings.preset].green_up
        maps = render(self._wall, self._size, window, presets.maps_needed(self._names), green_up=green_up)
        self._blocks_done.append((window[2] - window[0]) * (window[3] - window[1]))
        return {name: presets.compose(name, maps) for name in self._names}

    def _stop_if_asked(self) -> None:
        if self.stopped.is_set():
            raise CancelledError
