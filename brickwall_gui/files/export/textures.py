"""One set of a wall's maps as PNGs: strips are shaded on every core, then the images encoded side by side."""

import os
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from contextlib import ExitStack, nullcontext
from functools import partial
from pathlib import Path
from typing import BinaryIO

import numpy as np

from brickwall_gui.files.export import presets
from brickwall_gui.files.export.notes import png_text
from brickwall_gui.files.export.png import Raster
from brickwall_gui.files.export.sizes import export_size
from brickwall_gui.render import BLOCK, render
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings

Progress = Callable[[float], None]
_Task = Callable[[Progress], None]

_MAX_THREADS = 8  # more only wait for Python's lock
# These two bound memory on any number of cores.
_STRIP_BUDGET = 24 << 20  # pixels in the strips being shaded
_COPY_BUDGET = 128 << 20  # pixels in the images that Pillow holds in memory, unless one alone has more
_PROGRESS_SECONDS = 0.05
_SHADING_SHARE = {"fast": 0.5, "small": 0.15}  # of the time
_SRGB = ("basecolor", "lit", presets.OPAQUE_COLOUR)


def write_textures(
    wall: Wall, settings: ExportSettings, files: Mapping[str, BinaryIO], scratch: Path, report: Progress
) -> float:
    """Write each named image to its file. Raw pixels wait in nameless files in the folder `scratch`.

    Returns the share of the height map that a fixed range clips.
    """
    clipped: list[int] = []
    width, height = size = export_size(wall, settings)
    share = _SHADING_SHARE[settings.compression]
    notes = {name: png_text(wall, settings, name) for name in files}
    copies = threading.Semaphore(max(1, _COPY_BUDGET // (width * height)))

    def encode(name: str, progress: Progress) -> None:
        raster, text = rasters[name], notes[name]
        with copies if raster.needs_copy else nullcontext():
            progress(0)
            raster.save(files[name], settings.compression, progress, srgb=name in _SRGB, text=text)

    def report_encoding(done: float) -> None:
        for raster in rasters.values():
            raster.release_pages()
        report(share + (1 - share) * done)

    with ExitStack() as cleanup:
        rasters = {
            name: Raster(cleanup.enter_context(tempfile.TemporaryFile(dir=scratch)), size) for name in files
        }
        strips = [
            (partial(_shade, wall, settings, rasters, clipped, top), 1) for top in range(0, height, BLOCK[1])
        ]
        _run(strips, _thread_count(_STRIP_BUDGET // (width * BLOCK[1])), lambda done: report(share * done))
        images = [(partial(encode, name), raster.pixel_bytes) for name, raster in rasters.items()]
        _run(images, _thread_count(len(images)), report_encoding)
    return sum(clipped) / (width * height)


def _shade(
    wall: Wall,
    settings: ExportSettings,
    rasters: Mapping[str, Raster],
    clipped: list[int],
    top: int,
    progress: Progress,
) -> None:
    width, height = size = export_size(wall, settings)
    needed, green_up = presets.maps_needed(rasters), presets.PRESETS[settings.preset].green_up
    blocks = []
    for left in range(0, width, BLOCK[0]):
        progress(left / width)
        window = left, top, min(left + BLOCK[0], width), min(top + BLOCK[1], height)
        blocks.append(render(wall, size, window, needed, green_up=green_up))
        if wall.fixed_height_range_mm and (heights := blocks[-1].get("height")) is not None:
            clipped.append(int(np.isin(heights, (0, np.iinfo(heights.dtype).max)).sum()))
    for name, raster in rasters.items():
        raster.put(top, np.concatenate([presets.compose(name, maps) for maps in blocks], 1))


def _thread_count(most: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, _MAX_THREADS, most))


def _run(costed_tasks: Iterable[tuple[_Task, int]], threads: int, report: Progress) -> None:
    """Run tasks on threads, the costliest first so that all end together. `report` is called on this one.

    When it or a task raises, the other tasks stop at their next word of progress.
    """
    tasks, costs = zip(*sorted(costed_tasks, key=lambda pair: -pair[1]), strict=True)
    done = [0.0] * len(tasks)
    stopped = threading.Event()

    def perform(index: int) -> None:
        def progress(share: float) -> None:
            if stopped.is_set():
                raise CancelledError
            done[index] = share

        tasks[index](progress)
        done[index] = 1.0

    with ThreadPoolExecutor(threads, "export") as pool:
        try:
            running = {pool.submit(perform, index) for index in range(len(tasks))}
            while running:
                ended, running = wait(running, _PROGRESS_SECONDS, FIRST_EXCEPTION)
                for future in ended:
                    future.result()
                report(float(np.average(done, weights=costs)))
        finally:
            stopped.set()
