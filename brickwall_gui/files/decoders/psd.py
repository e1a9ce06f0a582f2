"""The flattened picture at the end of a Photoshop document (PSD or PSB), at 8, 16 or 32 bits."""

import struct
from io import SEEK_CUR, BytesIO
from typing import BinaryIO

import numpy as np
from imagecodecs import packbits_decode
from PIL import Image

from brickwall_gui.files.decoders import common
from brickwall_gui.files.decoders.colour_spaces import LINEAR
from brickwall_gui.files.decoders.raster import (
    Raster,
    Samples,
    Unreadable,
    check_size,
    lab_to_srgb,
    to_levels,
    to_samples,
)

_GREY, _RGB, _CMYK, _MULTICHANNEL, _DUOTONE, _LAB = 1, 3, 4, 7, 8, 9
_CHANNELS = {_GREY: 1, _RGB: 3, _CMYK: 4, _MULTICHANNEL: 1, _DUOTONE: 1, _LAB: 3}
_TYPES = {8: "u1", 16: ">u2", 32: ">f4"}
_PROFILE, _CHANNEL_IDS, _VERSION_INFO = 1039, 1053, 1057  # image resources
_RAW, _RUN_LENGTHS = 0, 1


def read(file: BinaryIO) -> Image.Image | Raster:
    version, stored, rows, columns, depth, mode = _unpack(file, "4xH6xHIIHH")
    check_size(columns, rows)
    if mode not in _CHANNELS:  # a bitmap, or indexed colours
        return common.read(file, ("PSD",))
    file.seek(_unpack(file, "I")[0], SEEK_CUR)
    resources = _resources(file.read(_unpack(file, "I")[0]))
    if resources.get(_VERSION_INFO, b"")[4:5] == b"\0":
        raise Unreadable("holds layers but no flattened picture; save it with Maximize Compatibility")
    layers = _skip_layers(file, "Q" if version == 2 else "I")
    # An extra channel is transparency if the layer count is negative. Deep files keep that count
    # elsewhere, but there a saved selection has an id and transparency has none.
    is_selection = any(resources.get(_CHANNEL_IDS, b"")[:4])
    channels = _CHANNELS[mode]
    has_alpha = stored > channels and (layers < 0 or (layers == 0 and not is_selection))

    shape, kind = (channels + has_alpha, rows, columns), np.dtype(_TYPES[depth])
    [compression] = _unpack(file, "H")
    if compression == _RUN_LENGTHS:
        lengths = np.frombuffer(file.read(stored * rows * 2 * version), f">u{2 * version}")
        data = packbits_decode(file.read(int(lengths[: shape[0] * rows].sum())))
    elif compression == _RAW:
        data = file.read(shape[0] * rows * columns * kind.itemsize)
    else:
        raise Unreadable("its flattened picture is zipped, which Photoshop never does; save it as PNG")
    samples = to_samples(np.moveaxis(np.frombuffer(data, kind).reshape(shape), 0, -1))
    return _raster(samples, mode, has_alpha, resources.get(_PROFILE))


def _raster(samples: Samples, mode: int, has_alpha: bool, profile: bytes | None) -> Raster:
    colour, alpha = samples[..., : _CHANNELS[mode]], samples[..., -1] if has_alpha else None
    if mode == _LAB:
        a_and_b = colour[..., 1:] / np.float32(256 ** (colour.itemsize - 1)) - 128
        return Raster(lab_to_srgb(to_levels(colour[..., 0]), a_and_b), alpha)
    # Photoshop blends the flattened picture with white. Some other programs do not.
    is_blended = alpha is not None and (to_levels(colour).min(axis=2) + to_levels(alpha)).min() > 0.98
    if mode == _CMYK:  # stored as the absence of ink
        inks = Raster(~colour, alpha, profile)
        return inks.unmatted(0) if is_blended else inks
    # 32-bit documents are linear, whatever curve their profile names.
    linear = colour.dtype.kind == "f"
    raster = Raster(colour, alpha, None, LINEAR) if linear else Raster(colour, alpha, profile)
    return raster.unmatted(1) if is_blended else raster


def _resources(section: bytes) -> dict[int, bytes]:
    found, block = {}, BytesIO(section)
    while block.tell() + 12 <= len(section):
        key, name_length = _unpack(block, "4xHB")
        block.seek(name_length | 1, SEEK_CUR)  # names and data are padded to even lengths
        [length] = _unpack(block, "I")
        found[key] = block.read(length + length % 2)[:length]
    return found


def _skip_layers(file: BinaryIO, length_code: str) -> int:
    """Pass the layer section, and return its signed count of layers."""
    [length] = _unpack(file, length_code)
    end = file.tell() + length
    count = _unpack(file, "h")[0] if length and _unpack(file, length_code)[0] else 0
    file.seek(end)
    return count


def _unpack(file: BinaryIO, codes: str) -> tuple[int, ...]:
    return struct.unpack(f">{codes}", file.read(struct.calcsize(f">{codes}")))
