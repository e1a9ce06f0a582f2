"""The chunks of a PNG, for what Pillow passes over or chokes on."""

import struct
from collections.abc import Iterator
from io import SEEK_CUR, BytesIO
from typing import BinaryIO

from PIL import Image

from brickwall_gui.files.decoders.colour_spaces import ColourSpace, by_cicp, by_gamma

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_NEEDED = (b"IHDR", b"PLTE", b"IDAT", b"IEND", b"tRNS", b"iCCP", b"cICP", b"sRGB", b"gAMA", b"cHRM", b"eXIf")
_FRAME_BYTES = 12  # a chunk's length, name and checksum


def without_remarks(file: BinaryIO) -> BinaryIO:
    """A copy with only the chunks that say what the picture shows."""
    kept = (file.read(length) for name, length in _chunks(file) if name in _NEEDED)
    return BytesIO(SIGNATURE + b"".join(kept))


def cicp_codes(file: BinaryIO) -> tuple[int, int] | None:
    for name, _ in _chunks(file):
        if name == b"cICP":
            return struct.unpack("8xBB", file.read(10))
        if name == b"IDAT":
            break
    return None


def colour_space(image: Image.Image, codes: tuple[int, int] | None) -> ColourSpace | None:
    """By the chunks other than a profile, in the standard's order of rank."""
    if codes or "srgb" in image.info:
        return by_cicp(*codes) if codes else None
    white_first, gamma = image.info.get("chromaticity"), image.info.get("gamma")
    return by_gamma(white_first and (*white_first[2:], *white_first[:2]), gamma and 1 / gamma)


def _chunks(file: BinaryIO) -> Iterator[tuple[bytes, int]]:
    """Each chunk's name and whole length, with the file at its start."""
    start = file.seek(len(SIGNATURE))
    while len(head := file.read(8)) == 8:
        length = int.from_bytes(head[:4]) + _FRAME_BYTES
        file.seek(-8, SEEK_CUR)
        yield head[4:], length
        start = file.seek(start + length)
