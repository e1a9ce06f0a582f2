"""Veils: small translucent pictures that carry a change of look onto sharp pixels without blurring them.

A veil is worked out from two coarse pictures, from before and after the change. It is clear where they agree,
and the more they differ, the more it hides of the old detail.
"""

import numpy as np
from PySide6.QtGui import QImage

from brickwall_gui.sampling.arrays import Floats, Image

_HIDING = 1.5  # times the least opacity that would do


def veil(before: Image, after: Image) -> QImage:
    """What, laid over one map or view, gives the other. It spares the holes of the later one."""
    old, new = _planes(before), _planes(after)
    step = new[:3] - old[:3]
    if len(new) == 4:
        step *= new[3] * (1 / 255)
    least = np.maximum(step / (255.01 - old[:3]), -step / (old[:3] + 0.01)).max(0)
    opacity = np.ceil(np.minimum(least * _HIDING, 1) * 255)
    step += old[:3] * (opacity * (1 / 255))
    pixels = np.empty((*opacity.shape, 4), np.uint8)
    for channel, plane in enumerate((*np.minimum(step + 0.5, opacity), opacity)):
        pixels[..., channel] = plane
    height, width = opacity.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _planes(values: Image) -> Floats:
    """Three or four, from 0 to 255."""
    if values.ndim == 2:
        values = np.stack([values >> 8 if values.dtype == np.uint16 else values] * 3, axis=-1)
    return values.transpose(2, 0, 1).astype(np.float32, order="C")
