"""PNG files written in strips. Pillow needs the whole image and one thread; here strips pack side by side."""

import struct
import zlib
from collections.abc import Mapping
from typing import BinaryIO, NamedTuple

import numpy as np
from isal import isal_zlib

from brickwall_gui.sampling.arrays import Image
from brickwall_gui.wall.output import Compression

_COLOUR_TYPES = {1: 0, 3: 2, 4: 6}  # by number of channels
_SUB = 1  # the filter types run on from here: Sub, Up, Average, Paeth
_ADLER_BASE = 65521


class Strip(NamedTuple):
    """Rows of an image, packed without reference to any other rows."""

    chunk: bytes
    checksum: int  # Adler-32 of the filtered rows
    length: int  # of the filtered rows
    channels: int
    bits: int


def pack_strip(image: Image, compression: Compression) -> Strip:
    channels = 1 if image.ndim == 2 else image.shape[2]
    rows = image.astype(image.dtype.newbyteorder(">"), copy=False).reshape(len(image), -1).view(np.uint8)
    pixel_bytes = channels * image.itemsize
    filtered = _filter_by_left(rows, pixel_bytes)
    if compression == "fast":
        fast = isal_zlib.compressobj(2, wbits=-15)
        data = fast.compress(filtered.data) + fast.flush(isal_zlib.Z_FULL_FLUSH)
    else:
        _choose_filters(filtered, rows, pixel_bytes)
        small = zlib.compressobj(6, wbits=-15, memLevel=9, strategy=zlib.Z_FILTERED)
        data = small.compress(filtered.data) + small.flush(zlib.Z_FULL_FLUSH)
    return Strip(
        _chunk(b"IDAT", data), isal_zlib.adler32(filtered.data), filtered.nbytes, channels, 8 * image.itemsize
    )


def _filter_by_left(rows: Image, pixel_bytes: int) -> Image:
    """Rows under the Sub filter, each after its filter type. On grain it is nearly as good as any."""
    filtered = np.empty((len(rows), 1 + rows.shape[1]), np.uint8)
    filtered[:, 0] = _SUB
    filtered[:, 1:] = rows
    filtered[:, 1 + pixel_bytes :] -= rows[:, :-pixel_bytes]
    return filtered


def _choose_filters(filtered: Image, rows: Image, pixel_bytes: int) -> None:
    """Give each row the filter that leaves the smallest numbers. The first keeps Sub: it has no row above."""
    padded = np.pad(rows, ((0, 0), (pixel_bytes, 0)))
    for target, row, previous in zip(filtered[1:], padded[1:], padded, strict=False):
        left, above, corner = (
            part.astype(np.int16)
            for part in (row[:-pixel_bytes], previous[pixel_bytes:], previous[:-pixel_bytes])
        )
        off_left, off_above, off_corner = (
            abs(above - corner),
            abs(left - corner),
            abs(left + above - 2 * corner),
        )
        paeth = np.where(off_above <= off_corner, above, corner)
        paeth = np.where((off_left <= off_above) & (off_left <= off_corner), left, paeth)
        residues = (row[pixel_bytes:] - np.array([left, above, (left + above) >> 1, paeth])).astype(np.int8)
        best = abs(residues).view(np.uint8).sum(1).argmin()
        target[0], target[1:] = _SUB + best, residues[best].view(np.uint8)


def _chunk(kind: bytes, data: bytes) -> bytes:
    checksum = isal_zlib.crc32(data, isal_zlib.crc32(kind))
    return b"".join([struct.pack(">I", len(data)), kind, data, struct.pack(">I", checksum)])


class PngWriter:
    """Takes an image's strips from the top down."""

    def __init__(self, file: BinaryIO, size: tuple[int, int], *, srgb: bool, text: Mapping[str, str]) -> None:
        self._file, self._size, self._srgb, self._text = file, size, srgb, text
        self._started = False
        self._sum, self._sum_of_sums = 1, 0

    def add(self, strip: Strip) -> None:
        if not self._started:
            self._start(strip)
        self._file.write(strip.chunk)
        # The strip's checksum started from 1; carry on from the sums so far.
        self._sum_of_sums += (strip.checksum >> 16) + strip.length * (self._sum - 1)
        self._sum += (strip.checksum & 0xFFFF) - 1

    def finish(self) -> None:
        last_block = b"\x03\x00"
        checksum = struct.pack(">HH", self._sum_of_sums % _ADLER_BASE, self._sum % _ADLER_BASE)
        self._file.write(_chunk(b"IDAT", last_block + checksum) + _chunk(b"IEND", b""))

    def _start(self, strip: Strip) -> None:
        self._started = True
        header = struct.pack(">IIBBBBB", *self._size, strip.bits, _COLOUR_TYPES[strip.channels], 0, 0, 0)
        chunks = [_chunk(b"IHDR", header)]
        if self._srgb:
            chunks.append(_chunk(b"sRGB", b"\0"))
        chunks += [_chunk(b"tEXt", f"{key}\0{value}".encode("latin-1")) for key, value in self._text.items()]
        zlib_header = b"\x78\x01"
        self._file.write(b"".join([b"\x89PNG\r\n\x1a\n", *chunks, _chunk(b"IDAT", zlib_header)]))
