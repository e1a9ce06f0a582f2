"""Colour spaces that a file gives by numbers or codes, in place of an ICC profile."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.ExifTags import IFD, Base, Interop

Levels = NDArray[np.float32]
Curve = Callable[[Levels], Levels]  # from stored levels to amounts of light
Chromaticities = tuple[float, ...]  # x and y of red, green, blue and white

_D65, _C, _DCI, _EQUAL = (0.3127, 0.329), (0.31, 0.316), (0.314, 0.351), (1 / 3, 1 / 3)
_P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06)
SRGB = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, *_D65)
XYZ = (1, 0, 0, 1, 0, 0, *_EQUAL)
_ADOBE_RGB = (0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *_D65)
_BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
_HDR_WHITE_NITS = 203  # of paper, by ITU-R BT.2408
_EXIF_ADOBE_RGB, _EXIF_SRGB = 2, 1


def from_srgb_curve(levels: Levels) -> Levels:
    return np.where(levels > 0.04045, ((levels.clip(0) + 0.055) / 1.055) ** 2.4, levels / 12.92)


def to_srgb_curve(light: Levels) -> Levels:
    light = light.clip(0, 1)
    return np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)


def power_curve(gamma: float) -> Curve:
    return lambda levels: levels.clip(0) ** gamma


def _perceptual_quantiser(levels: Levels) -> Levels:
    """SMPTE ST 2084, which reaches 10,000 nits."""
    root = levels.clip(0, 1) ** (1 / 78.84375)
    share = ((root - 0.8359375).clip(0) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578125)
    return np.asarray(share * (10_000 / _HDR_WHITE_NITS), np.float32)


def _hybrid_log_gamma(levels: Levels) -> Levels:
    """ITU-R BT.2100 scene light, in which paper has the level 0.75."""
    bright = (np.exp((levels - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.asarray(np.where(levels > 0.5, bright, levels**2 / 3) / 0.26496, np.float32)


@dataclass(frozen=True)
class ColourSpace:
    chromaticities: Chromaticities = SRGB
    curve: Curve | None = None  # None if the levels are amounts of light

    def to_srgb(self, levels: Levels) -> Levels:
        """Grey or RGB levels as sRGB's, with white kept white. Colours beyond its gamut are clipped."""
        light = self.curve(levels) if self.curve else levels
        if light.shape[2] == 3 and self.chromaticities != SRGB:
            light = light @ _matrix_to_srgb(self.chromaticities).T.astype(np.float32)
        return to_srgb_curve(light)


LINEAR = ColourSpace()

# ITU-T H.273. The curves of television are left out, as browsers show them with sRGB's.
_CICP_PRIMARIES: dict[int, Chromaticities] = {
    4: (0.67, 0.33, 0.21, 0.71, 0.14, 0.08, *_C),
    5: (0.64, 0.33, 0.29, 0.6, 0.15, 0.06, *_D65),
    6: (0.63, 0.34, 0.31, 0.595, 0.155, 0.07, *_D65),
    7: (0.63, 0.34, 0.31, 0.595, 0.155, 0.07, *_D65),
    8: (0.681, 0.319, 0.243, 0.692, 0.145, 0.049, *_C),
    9: (0.708, 0.292, 0.17, 0.797, 0.131, 0.046, *_D65),
    10: XYZ,
    11: (*_P3, *_DCI),
    12: (*_P3, *_D65),
    22: (0.63, 0.34, 0.295, 0.605, 0.155, 0.077, *_D65),
}
_CICP_CURVES: dict[int, Curve | None] = {
    4: power_curve(2.2),
    5: power_curve(2.8),
    8: None,
    16: _perceptual_quantiser,
    17: power_curve(2.6),
    18: _hybrid_log_gamma,
}


def described(numbers: Sequence[float | bytes] | None, curve: Curve | None) -> ColourSpace | None:
    """The space of these chromaticities; None if it is sRGB. Ones that span no colours count as sRGB's."""
    chromaticities: Chromaticities = SRGB
    with suppress(ValueError, TypeError):  # numpy's LinAlgError is a ValueError
        given = tuple(map(float, numbers or SRGB))
        if not np.allclose(given, SRGB, atol=0.002) and np.isfinite(_matrix_to_srgb(given)).all():
            chromaticities = given
    return None if (chromaticities, curve) == (SRGB, from_srgb_curve) else ColourSpace(chromaticities, curve)


def by_gamma(numbers: Sequence[float | bytes] | None, gamma: float | None) -> ColourSpace | None:
    """As `described`. Beside sRGB's chromaticities, a gamma of 2.2 is how older files say sRGB."""
    space = described(numbers, from_srgb_curve)
    if not gamma or not 0.1 < gamma < 10 or (space is None and abs(gamma - 2.2) < 0.03):
        return space
    return described(numbers, power_curve(gamma))


def by_cicp(primaries: int, transfer: int) -> ColourSpace | None:
    """From the codes of an nclx box or a cICP chunk."""
    return described(_CICP_PRIMARIES.get(primaries), _CICP_CURVES.get(transfer, from_srgb_curve))


def by_exif(exif: Image.Exif) -> ColourSpace | None:
    """Cameras mark Adobe RGB by the interoperability index R03, and embed no profile."""
    with suppress(Exception):  # damaged metadata is no reason to refuse the pixels
        camera = exif.get_ifd(IFD.Exif)
        if camera.get(Base.ColorSpace) == _EXIF_SRGB:
            return None
        index = IFD.Interop in camera and exif.get_ifd(IFD.Interop).get(Interop.InteropIndex)
        if camera.get(Base.ColorSpace) == _EXIF_ADOBE_RGB or index == "R03":
            return ColourSpace(_ADOBE_RGB, power_curve(563 / 256))
        if Base.PrimaryChromaticities in exif:
            numbers = (*exif[Base.PrimaryChromaticities], *exif.get(Base.WhitePoint, _D65))
            return by_gamma(numbers, float(camera.get(Base.Gamma, 0)))
    return None


def _matrix_to_srgb(chromaticities: Chromaticities) -> NDArray[np.float64]:
    """Between linear RGBs, by way of the cone responses relative to each one's white."""
    return np.asarray(np.linalg.solve(_matrix_to_cones(SRGB), _matrix_to_cones(chromaticities)), np.float64)


def _matrix_to_cones(chromaticities: Chromaticities) -> NDArray[np.float64]:
    x, y = np.reshape(chromaticities, (4, 2)).T
    cones = _BRADFORD @ np.array([x, y, 1 - x - y])
    primaries, white = cones[:, :3], cones[:, 3]
    return np.asarray(primaries * np.linalg.solve(primaries, white) / white[:, None])
