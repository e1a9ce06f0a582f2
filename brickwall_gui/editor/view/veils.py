"""Veils: small translucent pictures that carry a change of look onto sharp pixels without blurring them.

A veil is worked out from two coarse pictures, from before and after the change. It is clear where they agree,
and the more they differ, the more it hides of the old detail.
"""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage

_HIDING = 2.0  # times the least opacity that would do


def veil(before: QImage, after: QImage) -> QImage:
    """What, laid over one opaque image, gives the other."""
    old, new = _planes(before), _planes(after)
    step = new - old
    least = np.maximum(step / (255.01 - old), -step / (old + 0.01)).max(0)
    opacity = np.ceil(np.minimum(least * _HIDING, 1) * 255)
    step += old * (opacity * (1 / 255))
    pixels = np.empty((*opacity.shape, 4), np.uint8)
    for channel, plane in enumerate((*np.minimum(step + 0.5, opacity), opacity)):
        pixels[..., channel] = plane
    image = QImage(pixels.data, after.width(), after.height(), QImage.Format.Format_RGBA8888_Premultiplied)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _planes(image: QImage) -> NDArray[np.float32]:
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return pixels.transpose(2, 0, 1)[:3].astype(np.float32, order="C")
