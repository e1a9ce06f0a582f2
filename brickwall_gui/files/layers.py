"""A wall's layers as a project stores them: one PNG each."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import images
from brickwall_gui.wall.model import Wall


def encode_layers(wall: Wall, folder: str = "") -> dict[str, bytes]:
    return {f"{folder}layers/{name}.png": encode_layer(layer) for name, layer in wall.layers.items()}


def decode_layers(wall: Wall, member: Callable[[str], bytes], source: str, folder: str = "") -> None:
    """Fill a wall's layers in place."""
    for layer_name, layer in wall.layers.items():
        name = f"{folder}layers/{layer_name}.png"
        _decode(member(name), layer, f"{source}: damaged: {name}")


def encode_layer(layer: NDArray[Any]) -> bytes:
    """Colours are stored plus one, so that FREE is 0."""
    stored = (layer + 1 if layer.dtype == np.int8 else layer).astype(np.uint8)
    buffer = BytesIO()
    Image.fromarray(stored).save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


def _decode(data: bytes, layer: NDArray[Any], source: str) -> None:
    with images.decoding(data, source, "PNG") as image:
        if image.size != (layer.shape[1], layer.shape[0]) or image.mode != (
            "L" if layer.ndim == 2 else "RGBA"
        ):
            raise BadInput(f"{source}: its size or channels do not match the wall")
        stored = np.asarray(image)
    if stored.max() > (1 if layer.dtype == np.bool_ else 127):
        raise BadInput(f"{source}: holds a value out of range")
    layer[:] = stored.view(np.int8) - 1 if layer.dtype == np.int8 else stored
