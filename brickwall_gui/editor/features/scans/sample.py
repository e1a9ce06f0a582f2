"""A patch of wall laid with the stones of a survey."""

import math
from concurrent.futures import Future
from functools import partial

from msgspec.structs import asdict
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QLabel

from brickwall_gui.editor.view.thumbnails import thumbnail
from brickwall_gui.editor.widgets.progress import Cancelled, Progress
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.scanning import measures
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.wall.materials.material import own_bond
from brickwall_gui.wall.starters import plain_wall

SIZE = QSize(300, 200)
_STONES = 60  # are enough for it, and quick to cut
_ACROSS = 8  # square stones


class Sample(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(SIZE)
        self.setAccessibleName("A wall of these stones")
        self._workers, self._progress = Workers(self), Progress()

    def show_survey(self, survey: Survey, width_mm: float) -> None:
        self.stop()
        if survey.kept.any():
            draw = partial(_drawn, survey, width_mm, self.devicePixelRatioF(), self._progress.report)
            self._workers.submit(draw, partial(self._show, self._progress))
        else:
            self.clear()

    def stop(self) -> None:
        self._progress.stop.set()
        self._progress = Progress()

    def _show(self, progress: Progress, future: Future[QImage]) -> None:
        if progress is self._progress and not isinstance(future.exception(), Cancelled):
            picture = QPixmap.fromImage(future.result())
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            self.setPixmap(picture)


def _drawn(survey: Survey, width_mm: float, pixel_ratio: float, report: Report) -> QImage:
    report(0)
    material = make_material(survey, "Sample", width_mm, report, _STONES)
    laying = measures.laying(survey, width_mm)
    shape = math.sqrt(laying.cell_width_mm / laying.cell_height_mm)
    cells = math.ceil(_ACROSS / shape), math.ceil(_ACROSS * shape * SIZE.height() / SIZE.width())
    wall = plain_wall(cells, material, own_bond(material), **asdict(laying))
    size = SIZE * pixel_ratio
    return thumbnail(wall, size.width(), size.height())
