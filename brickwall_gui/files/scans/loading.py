"""Decoding the files of a download as the maps of a scan."""

from collections.abc import Mapping
from io import BytesIO
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from brickwall_gui.errors import BadInput
from brickwall_gui.files import images
from brickwall_gui.files.scans.sets import Download
from brickwall_gui.scanning.maps import LEAST_PIXELS, Maps, Report, make_maps
from brickwall_gui.wall.materials.scans import MAX_SCAN_PIXELS

MAPS = ("colour", "normal", "height", "occlusion", "roughness")
CHANNELS = ("red", "green", "blue", "alpha")


class Source(NamedTuple):
    """Where one map is."""

    file: str
    channel: int | None = None  # of `CHANNELS`, or None for the whole picture
    inverted: bool = False  # gloss for roughness, depth for height, green down in a normal map


Sources = Mapping[str, Source]  # by the names in `MAPS`; "colour" is always there


class Decoder:
    """Decodes each file once for telling what it is and for using it."""

    def __init__(self, download: Download, report: Report) -> None:
        self.download, self._report = download, report
        self.full_sizes: dict[str, tuple[int, int]] = {}  # of the colours so far, before scaling down
        self._colours: dict[str, Image.Image] = {}
        self._stored: dict[str, Image.Image] = {}
        self._levels: dict[str, list[Image.Image]] = {}

    def colour(self, file: str) -> Image.Image:
        """The sRGB colours that a picture shows."""
        if file not in self._colours:
            decoded = images.decode_colour_and_size(*self._open(file), MAX_SCAN_PIXELS)
            self._colours[file], self.full_sizes[file] = decoded
        return self._colours[file]

    def stored(self, file: str) -> Image.Image:
        """The values in a picture, at 8 bits."""
        if file not in self._stored:
            if "height" in self.download.pictures[file].content:
                bands = [band.point(lambda level: level * 255).convert("L") for band in self._precise(file)]
                self._stored[file] = Image.merge(("L", "LA", "RGB", "RGBA")[len(bands) - 1], bands)
            else:
                self._stored[file] = _within_limit(images.decode_image(*self._open(file)))
        return self._stored[file]

    def height(self, source: Source) -> Image.Image:
        """At the file's full precision."""
        bands = self._precise(source.file)
        if source.channel == 3:
            band = bands[-1] if len(bands) in (2, 4) else Image.new("F", bands[0].size, 1)
        else:
            band = bands[source.channel or 0] if len(bands) > 2 else bands[0]
        return band.point(lambda level: 1 - level) if source.inverted else band

    def grey(self, source: Source) -> Image.Image:
        picture = self.stored(source.file)
        if source.channel is not None:
            picture = picture.convert("RGBA").getchannel(source.channel)
        return ImageOps.invert(picture.convert("L")) if source.inverted else picture.convert("L")

    def maps(self, name: str, sources: Sources) -> Maps:
        colour = self.colour(file := sources["colour"].file)
        if min(colour.size) < LEAST_PIXELS:
            where = self.download.source(file)
            raise BadInput(f"{where}: too small for a scan, which needs {LEAST_PIXELS} pixels a side")
        pictures = {"colour": colour}
        for role, source in sources.items():
            if role == "normal":
                pictures[role] = self.stored(source.file).convert("RGB")
            elif role != "colour":
                pictures[role] = self.height(source) if role == "height" else self.grey(source)
            pictures[role] = pictures[role].resize(colour.size, Image.Resampling.BICUBIC)
        for cache in (self._colours, self._stored, self._levels):  # integrating needs the memory
            cache.clear()
        return make_maps(name, pictures, green_up=not ("normal" in sources and sources["normal"].inverted))

    def _precise(self, file: str) -> list[Image.Image]:
        if file not in self._levels:
            levels = np.nan_to_num(images.decode_levels(*self._open(file)), copy=False, posinf=0, neginf=0)
            if levels.shape[2] == 3 and not np.ptp(levels[::8, ::8], axis=2).any():  # grey, saved as RGB
                levels = levels[..., :1]
            self._levels[file] = [_within_limit(Image.fromarray(band)) for band in np.moveaxis(levels, 2, 0)]
        return self._levels[file]

    def _open(self, file: str) -> tuple[BytesIO, str]:
        done = len({*self._colours, *self._stored, *self._levels})
        self._report(min(done / len(MAPS), 1))
        return BytesIO(self.download.read(file)), self.download.source(file)


def _within_limit(picture: Image.Image) -> Image.Image:
    if max(picture.size) <= MAX_SCAN_PIXELS:
        return picture
    bands = picture.split()  # one by one, or a packed alpha would weigh the others
    for band in bands:
        band.thumbnail((MAX_SCAN_PIXELS, MAX_SCAN_PIXELS))
    return Image.merge(picture.mode, bands)
