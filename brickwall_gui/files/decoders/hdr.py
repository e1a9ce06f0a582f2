"""OpenEXR and Radiance pictures, whose floats are amounts of light."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from io import BytesIO, StringIO
from pathlib import Path
from typing import BinaryIO

import numpy as np

from brickwall_gui.files.decoders.colour_spaces import XYZ, by_gamma, described
from brickwall_gui.files.decoders.raster import Raster, Unreadable, check_size

# The order of a Radiance picture's axes, as EXIF numbers it.
_ORIENTATIONS = (b"-Y+X", b"-Y-X", b"+Y-X", b"+Y+X", b"+X-Y", b"-X-Y", b"-X+Y", b"+X+Y")
_RADIANCE_SIZE = re.compile(rb"\n\r?\n([-+][XY]) +(\d+) +([-+][XY]) +(\d+) *\r?\n")


def read_exr(file: BinaryIO) -> Raster:
    """The plain RGB or grey channels; in a file of render passes, the combined pass or else the first."""
    try:
        import OpenEXR
    except ImportError:
        raise Unreadable(
            "the reader for EXR is not installed; save it as TIFF or PNG, or `pip install OpenEXR`"
        ) from None

    data = file.read()
    with _silence():
        headers = OpenEXR.File(BytesIO(data), header_only=True)
    for part in headers.parts:
        if part.header.get("type") in (OpenEXR.deepscanline, OpenEXR.deeptile):
            raise Unreadable("is a deep EXR, which Brickwall does not read; flatten it")
        (left, top), (right, bottom) = part.header["dataWindow"]
        check_size(int(right) - int(left) + 1, int(bottom) - int(top) + 1)
    layers: dict[str, dict[str, np.ndarray[tuple[int, ...], np.dtype[np.float32]]]] = {}
    with _silence():
        whole = OpenEXR.File(BytesIO(data), separate_channels=True)
    for part in whole.parts:
        for name, channel in part.channels.items():
            layer, _, letter = name.rpartition(".")
            layers.setdefault(layer, {})[letter.upper()] = channel.pixels
    if not layers:
        raise ValueError("no channel can be decoded")
    planes = layers[min(layers, key=lambda layer: (layer != "", not layer.endswith("Combined")))]
    if "RY" in planes:
        raise Unreadable("keeps its colour as luminance and chroma; save it as RGB")
    letters = next((names for names in ("RGB", "XYZ", "Y") if set(names) <= set(planes)), [min(planes)])
    colour = np.nan_to_num(
        np.dstack([planes[name] for name in letters]).astype(np.float32), posinf=1, neginf=0
    )
    space = described(headers.parts[0].header.get("chromaticities"), None)
    return Raster(colour, None if "A" in letters else planes.get("A"), space=space).unmatted(0)


def read_radiance(file: BinaryIO) -> Raster:
    from imagecodecs import rgbe_decode

    data = file.read()
    if not (size := _RADIANCE_SIZE.search(data)):
        raise ValueError("no size in the header")
    header, lines, length = data[: size.start()], int(size[2]), int(size[4])
    orientation = 1 + _ORIENTATIONS.index(size[1] + size[3])
    check_size(length, lines)
    said = dict(re.findall(rb"^(\w+)=(.*)", header, re.MULTILINE))
    gamma = 1.0
    with suppress(ValueError, ZeroDivisionError):  # ImageMagick gives the inverse
        gamma = max(given := float(said.get(b"GAMMA", 1)), 1 / given)
    space = by_gamma(XYZ if b"_xyze" in header else said.get(b"PRIMARIES", b"").split(), gamma)
    # The decoder knows only the usual header.
    usual = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % (lines, length)
    return Raster(rgbe_decode(usual + data[size.end() :]), space=space).upright(orientation)


@contextmanager
def _silence() -> Iterator[None]:
    """OpenEXR prints its own account of a damaged file, beside the one line that reports it."""
    with ExitStack() as stack, redirect_stdout(StringIO()), Path(os.devnull).open("wb") as nowhere:
        with suppress(OSError):  # a program without a console has no standard error
            kept = os.dup(2)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, 2)
            os.dup2(nowhere.fileno(), 2)
        yield
