"""Saving the 3D view as a picture, larger and smoother than the screen shows it."""

from collections.abc import Iterator
from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QBuffer, QTimer
from PySide6.QtGui import QImage

from brickwall_gui.editor.features.solid.exposure import Exposure
from brickwall_gui.editor.features.solid.view import SolidView
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.progress import Progress, ProgressDialog
from brickwall_gui.files import atomic

LONGER_SIDE = 2048
SAMPLES = 32

JPEG_SUFFIXES, _JPEG_QUALITY = (".jpg", ".jpeg"), 92
_STEP_MS = 5
_SHADING_SHARE = 0.6  # of the wait: the maps come before the samples


def save_picture(view: SolidView, path: Path) -> bool:
    """As a JPEG if the name says so, else as a PNG. False if the artist stopped it."""
    image = _photograph(view)
    if image is None:
        return False
    file = QBuffer()
    if path.suffix.lower() in JPEG_SUFFIXES:
        image.save(file, "JPEG", _JPEG_QUALITY)  # type: ignore[call-overload]  # the stub wants bytes
    else:
        image.save(file, "PNG")  # type: ignore[call-overload]
    atomic.write(path, bytes(file.data().data()))
    return True


def _photograph(view: SolidView) -> QImage | None:
    """OpenGL keeps to the GUI thread, so the work is done in steps between its events."""
    progress, future = Progress(), Future[QImage | None]()
    enlargement = max(LONGER_SIDE / max(view.pixels), 1)

    def steps() -> Iterator[None]:
        view.look_closely(enlargement)
        while not (view.staging.done and (shot := view.shot())):
            progress.share = _SHADING_SHARE * view.staging.maps.share_done
            yield
        shot = shot._replace(size=(round(shot.size[0] * enlargement), round(shot.size[1] * enlargement)))
        exposure = Exposure(view.renderer.draw(shot), SAMPLES)
        while sample := exposure.next_sample:
            progress.share = _SHADING_SHARE + (1 - _SHADING_SHARE) * sample.share
            yield
            exposure.add(view.renderer.draw(shot, sample))
        future.set_result(exposure.image.convertToFormat(QImage.Format.Format_RGB32))

    def step() -> None:
        try:
            if progress.stop.is_set():
                future.set_result(None)
            else:
                next(work, None)
        except Exception as error:  # or the dialog would never close
            future.set_exception(error)
        if future.done():
            timer.stop()

    work, timer = steps(), QTimer(interval=_STEP_MS)
    timer.timeout.connect(step)
    timer.start()
    prompts.run(ProgressDialog(view, "Drawing the picture…", future, progress))
    return future.result()
