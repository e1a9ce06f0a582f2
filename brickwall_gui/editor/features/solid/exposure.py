"""The 3D view's picture, which starts as a quick frame and fades into the mean of many samples."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage

from brickwall_gui.editor.features.solid.daylight import Sample


class Exposure:
    def __init__(self, quick: QImage, samples: int, before: "Exposure | None" = None) -> None:
        """`before` is the same view before an edit. Where the edit does not show, its pixels stay."""
        self.image, self._quick = quick, quick
        self._samples, self._taken = samples, 0
        if before and before.image is not before._quick and before.image.size() == quick.size():
            same = _pixels(quick) == _pixels(before._quick)
            self.image = self._image(np.where(same, _pixels(before.image), _pixels(quick)))
        self._start = self.image
        self._sum: NDArray[np.int16] | None = None  # of the samples' differences from the start

    @property
    def next_sample(self) -> Sample | None:
        return Sample(self._taken, self._samples) if self._taken < self._samples else None

    def add(self, sample: QImage) -> None:
        start = _pixels(self._start).view(np.uint8)
        difference = np.subtract(_pixels(sample).view(np.uint8), start, dtype=np.int16)
        self._sum = difference if self._sum is None else self._sum + difference
        self._taken += 1
        self.image = self._image(((self._sum + self._samples // 2) // self._samples + start).astype(np.uint8))

    def _image(self, pixels: NDArray[np.uint8] | NDArray[np.uint32]) -> QImage:
        return QImage(pixels.data, self._quick.width(), self._quick.height(), self._quick.format()).copy()


def _pixels(image: QImage) -> NDArray[np.uint32]:
    return np.frombuffer(image.constBits(), np.uint32)
