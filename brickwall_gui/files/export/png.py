"""PNG files of any size, encoded by Pillow from pixels that wait on disk."""

import io
import mmap
import threading
from collections.abc import Callable, Mapping
from typing import Any, BinaryIO, cast

import numpy as np
from PIL import Image as Pillow
from PIL.PngImagePlugin import PngInfo

from brickwall_gui.sampling.arrays import Image
from brickwall_gui.sampling.frame import Size
from brickwall_gui.wall.output import Compression

_MODES = {1: "L", 2: "I;16", 3: "RGB", 4: "RGBA"}  # by the bytes in a pixel
_Z_RLE = 3  # zlib looks only for runs, which on grain is both faster and smaller than its level 1
_OPTIONS: dict[Compression, dict[str, Any]] = {
    "fast": {"compress_level": 1, "compress_type": _Z_RLE},
    "small": {"compress_level": 6},
}
_ROWS_PER_SAMPLE = 128
_BAND_ROWS = 128


class Raster:
    """An image's raw pixels in a scratch file. Pillow encodes only whole images, but can map them."""

    def __init__(self, scratch: BinaryIO, size: Size) -> None:
        self._scratch, self._size = scratch, size
        self._writing = threading.Lock()
        self._mapped: mmap.mmap | None = None
        self.pixel_bytes = 0

    @property
    def needs_copy(self) -> bool:
        """Pillow pads RGB to four bytes a pixel, so it holds those in memory while it encodes them."""
        return _MODES[self.pixel_bytes] == "RGB"

    def put(self, top: int, rows: Image) -> None:
        """Store whole rows, in any order and from any thread."""
        rows = np.ascontiguousarray(rows, rows.dtype.newbyteorder("<"))
        with self._writing:
            self.pixel_bytes = rows[0].nbytes // self._size[0]
            self._scratch.seek(top * rows[0].nbytes)
            self._scratch.write(rows.data)

    def save(
        self,
        file: BinaryIO,
        compression: Compression,
        progress: Callable[[float], None],
        *,
        srgb: bool,
        text: Mapping[str, str],
    ) -> None:
        """Write the PNG, once every row is stored. `progress` gets about 0..1, and cancels by raising."""
        chunks = PngInfo()
        if srgb:
            chunks.add(b"sRGB", b"\0")
        for key, value in text.items():
            chunks.add_text(key, value)
        self._scratch.flush()
        image = self._copied() if self.needs_copy else self._mapped_image()
        meter = _Meter(file, _likely_length(image, compression), progress)
        image.save(cast(BinaryIO, meter), "PNG", pnginfo=chunks, **_OPTIONS[compression])
        self._mapped = None

    def _mapped_image(self) -> Pillow.Image:
        self._mapped, mode = (
            mmap.mmap(self._scratch.fileno(), 0, access=mmap.ACCESS_READ),
            _MODES[self.pixel_bytes],
        )
        return Pillow.frombuffer(mode, self._size, cast(bytes, self._mapped), "raw", mode, 0, 1)

    def _copied(self) -> Pillow.Image:
        """A band at a time: copied from a map, the pixels would be in memory twice."""
        image, (width, height) = Pillow.new("RGB", self._size, None), self._size
        self._scratch.seek(0)
        for top in range(0, height, _BAND_ROWS):
            rows = min(_BAND_ROWS, height - top)
            image.paste(
                Pillow.frombytes("RGB", (width, rows), self._scratch.read(3 * width * rows)), (0, top)
            )
        return image

    def release_pages(self) -> None:
        """Give back the memory of the pixels read so far. Any thread may call it during `save`."""
        if (mapped := self._mapped) is not None and hasattr(mmap, "MADV_DONTNEED"):
            mapped.madvise(mmap.MADV_DONTNEED)


def _likely_length(image: Pillow.Image, compression: Compression) -> float:
    """The bytes in an image's PNG, judged from a few of its rows. Pillow reports no progress itself."""
    rows = 1 + image.height // _ROWS_PER_SAMPLE
    sample = io.BytesIO()
    image.resize((image.width, rows), Pillow.Resampling.NEAREST).save(sample, "PNG", **_OPTIONS[compression])
    return sample.tell() * image.height / rows


class _Meter:
    """A file that reports what share of its likely length has been written."""

    def __init__(self, file: BinaryIO, length: float, progress: Callable[[float], None]) -> None:
        self._file, self._length, self._progress = file, length, progress

    def write(self, data: bytes) -> int:
        self._progress(min(self._file.tell() / self._length, 1))
        return self._file.write(data)
