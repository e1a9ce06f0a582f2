"""A decoded picture at the depth of its file, for all that an 8-bit Pillow image cannot hold."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.files.decoders.colour_spaces import ColourSpace, to_srgb_curve
from brickwall_gui.limits import MAX_PIXELS

Samples = NDArray[Any]  # uint8 or uint16 over their whole range, or floats whose white is 1
Levels = NDArray[np.float32]

TOO_LARGE = f"larger than the limit of {MAX_PIXELS} pixels a side"
_MODES = {1: "L", 3: "RGB", 4: "CMYK"}
_D50_WHITE = np.array([0.96422, 1, 0.82521], np.float32)
_D50_XYZ_TO_SRGB = np.array(
    [[3.13386, -1.61687, -0.49061], [-0.97877, 1.91614, 0.03345], [0.07195, -0.22899, 1.40524]], np.float32
)


class Unreadable(Exception):
    """A picture that is sound but cannot be used. The message is the cause, without the file's name."""


@dataclass(frozen=True)
class Raster:
    colour: Samples  # rows, columns, and 1 grey, 3 RGB or 4 CMYK channels; never multiplied by alpha
    alpha: Samples | None = None  # rows, columns
    profile: bytes | None = None  # ICC
    space: ColourSpace | None = None  # counts where there is no profile; None is sRGB

    @classmethod
    def of(cls, samples: Samples, profile: bytes | None = None, space: ColourSpace | None = None) -> "Raster":
        """From grey or RGB samples, with or without a last channel of alpha."""
        samples = np.atleast_3d(samples)
        if samples.shape[2] in (2, 4):
            return cls(samples[..., :-1], samples[..., -1], profile, space)
        return cls(samples, None, profile, space)

    def upright(self, orientation: int) -> "Raster":
        """Turned as an EXIF orientation says."""

        def turn(samples: Samples) -> Samples:
            samples = samples.swapaxes(0, 1) if orientation in (5, 6, 7, 8) else samples
            samples = samples[:, ::-1] if orientation in (2, 3, 6, 7) else samples
            return samples[::-1] if orientation in (3, 4, 7, 8) else samples

        return replace(self, colour=turn(self.colour), alpha=None if self.alpha is None else turn(self.alpha))

    def unmatted(self, matte: float) -> "Raster":
        """The true colours of a picture that was blended with black (0) or white (1) by its alpha."""
        if self.alpha is None:
            return self
        alpha, colour = to_levels(self.alpha)[..., None], to_levels(self.colour)
        np.divide(colour - matte * (1 - alpha), alpha, out=colour, where=alpha > 0)
        return replace(self, colour=colour)

    def image(self) -> Image.Image:
        """The stored values at 8 bits, in mode L, LA, RGB or RGBA, or CMYK without alpha."""
        rows, columns, channels = self.colour.shape
        image = Image.frombytes(_MODES[channels], (columns, rows), _to_bytes(self.colour).tobytes())
        if self.alpha is not None:
            image = image.convert("RGB") if image.mode == "CMYK" else image
            image.putalpha(Image.fromarray(_to_bytes(self.alpha)))
        return image

    def in_srgb(self) -> "Raster":
        """The colours that the picture shows, converted before any depth is lost."""
        colour = self._through_profile()
        if colour is None and self.colour.shape[2] == 4:
            colour = np.asarray(Raster(self.colour).image().convert("RGB"))
        elif colour is None:
            colour = self.space.to_srgb(to_levels(self.colour)) if self.space else self.colour
        return Raster(colour, self.alpha)

    def _through_profile(self) -> Samples | None:
        if not self.profile:
            return None
        from imagecodecs import CmsError, cms_profile, cms_transform

        colour = self.colour
        if colour.dtype.kind == "f":
            colour = np.rint(colour.clip(0, 1).astype(np.float32) * 0xFFFF).astype(np.uint16)
        space = {1: "gray", 3: "rgb", 4: "cmyk"}[colour.shape[2]]
        try:
            return cms_transform(
                np.ascontiguousarray(colour[..., 0] if space == "gray" else colour),
                self.profile,
                cms_profile("srgb"),
                colorspace=space,
                outcolorspace="rgb",
                # Shortcuts through a coarse table spoil the dark tones of linear pictures.
                flags=None if colour.dtype == np.uint8 else 0x100,  # cmsFLAGS_NOOPTIMIZE
            )
        except (CmsError, ValueError):  # an unreadable profile counts as none
            return None


def check_size(width: int, height: int) -> None:
    if max(width, height) > MAX_PIXELS:
        raise Unreadable(f"{width}x{height} is {TOO_LARGE}")
    if min(width, height) < 1:
        raise Unreadable("the image has no pixels")


def to_samples(values: NDArray[Any], bits: int | None = None) -> Samples:
    """Numbers of any type as samples. `bits` is how many of an integer's bits are used."""
    if values.dtype.kind == "f":
        values = np.nan_to_num(values.astype(np.float32), copy=False, posinf=1, neginf=0)
        # White is 1, unless most of what is lit lies far above: then it is a 0 to 255 image, not HDR.
        return values / 255 if np.count_nonzero(values > 16) > np.count_nonzero(values > 0) / 2 else values
    bits = bits or 8 * values.itemsize
    if bits > 16 and values.min() >= 0 and values.max() <= 0xFFFF:  # 16-bit values in wider integers
        return values.astype(np.uint16)
    if values.dtype.kind == "u" and bits in (8, 16):
        return values.astype(f"u{bits // 8}", copy=False)
    return np.asarray(values.clip(0) / (2 ** (bits - (values.dtype.kind == "i")) - 1), np.float32)


def to_levels(samples: Samples) -> Levels:
    """A copy in which white is 1."""
    white = 1 if samples.dtype.kind == "f" else np.iinfo(samples.dtype).max
    return np.divide(samples, white, dtype=np.float32)


def lab_to_srgb(lightness: NDArray[Any], a_and_b: NDArray[Any]) -> Levels:
    """CIE Lab under D50, with lightness from 0 to 1 and a and b from -128 to 127."""
    y = (100 * lightness + 16) / 116
    roots = np.stack([y + a_and_b[..., 0] / 500, y, y - a_and_b[..., 1] / 200], axis=-1, dtype=np.float32)
    xyz = np.where(roots > 6 / 29, roots**3, (roots - 4 / 29) * (108 / 841)) * _D50_WHITE
    return to_srgb_curve(xyz @ _D50_XYZ_TO_SRGB.T)


def _to_bytes(samples: Samples) -> NDArray[np.uint8]:
    if samples.dtype.kind == "f":
        return np.asarray(samples.clip(0, 1) * np.float32(255) + 0.5, np.uint8)
    return np.asarray(samples >> 8 if samples.itemsize == 2 else samples, np.uint8)
