"""The wall as a binary glTF model in metres, with its textures inside: a flat card, or the solid."""

import json
import os
import struct
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from brickwall_gui.files.export.notes import has_holes
from brickwall_gui.wall.model import Wall

if TYPE_CHECKING:
    from brickwall_gui.solid import Mesh

TEXTURES = ("basecolor", "normal", "orm")

_COMPONENTS = {"<f4": 5126, "<u2": 5123, "<u4": 5125}
_VERTEX_BUFFER, _INDEX_BUFFER = 34962, 34963
_LINEAR, _TRILINEAR, _REPEAT, _CLAMP = 9729, 9987, 10497, 33071
_COPY_BYTES = 8 << 20


def write_glb(
    file: BinaryIO,
    wall: Wall,
    solid: "Mesh | None",
    name: str,
    pngs: Sequence[BinaryIO],
    tick: Callable[[], None],
) -> None:
    """`pngs` are readable files in the order of TEXTURES. `tick` is called between pieces of work."""
    arrays = _arrays_of(solid) if solid else _card(wall)
    lengths = [array.nbytes for array in arrays.values()] + [png.seek(0, os.SEEK_END) for png in pngs]
    offsets = np.cumsum([0] + [length + -length % 4 for length in lengths]).tolist()
    views = [
        {"buffer": 0, "byteOffset": offset, "byteLength": length}
        for offset, length in zip(offsets, lengths, strict=False)
    ]
    for view, key in zip(views, arrays, strict=False):
        view["target"] = _INDEX_BUFFER if key == "indices" else _VERTEX_BUFFER
    document = _document(wall, name, arrays, masked=not solid and has_holes(wall)) | {
        "bufferViews": views,
        "buffers": [{"byteLength": offsets[-1]}],
    }
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)

    file.write(struct.pack("<4sII", b"glTF", 2, 28 + len(text) + offsets[-1]))
    file.write(struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", offsets[-1], b"BIN"))
    file.write(b"".join(array.tobytes() for array in arrays.values()))
    for png in pngs:
        png.seek(0)
        while piece := png.read(_COPY_BYTES):
            file.write(piece)
            tick()
        file.write(bytes(-png.tell() % 4))


def _arrays_of(solid: "Mesh") -> dict[str, np.typing.NDArray[Any]]:
    return {
        "POSITION": solid.positions.astype("<f4"),
        "NORMAL": solid.normals.astype("<f4"),
        "TANGENT": solid.tangents.astype("<f4"),
        "TEXCOORD_0": solid.uvs.astype("<f4"),
        "indices": solid.triangles.astype("<u4").ravel(),
    }


def _card(wall: Wall) -> dict[str, np.typing.NDArray[Any]]:
    """Standing on the origin and facing +Z. Each array fills a multiple of four bytes."""
    width, height = (length / 1000 for length in wall.size_mm)
    corners = [(0, 1), (1, 1), (1, 0), (0, 0)]  # texture coordinates, which run downward
    return {
        "POSITION": np.array([((u - 0.5) * width, (1 - v) * height, 0) for u, v in corners], "<f4"),
        "NORMAL": np.array([(0, 0, 1)] * 4, "<f4"),
        "TANGENT": np.array([(1, 0, 0, 1)] * 4, "<f4"),
        "TEXCOORD_0": np.array(corners, "<f4"),
        "indices": np.array([0, 1, 2, 0, 2, 3], "<u2"),
    }


def _document(
    wall: Wall, name: str, arrays: dict[str, np.typing.NDArray[Any]], *, masked: bool
) -> dict[str, Any]:
    name = name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    accessors: list[dict[str, Any]] = [
        {
            "bufferView": view,
            "count": len(array),
            "componentType": _COMPONENTS[array.dtype.str],
            "type": f"VEC{array.shape[1]}" if array.ndim == 2 else "SCALAR",
        }
        for view, array in enumerate(arrays.values())
    ]
    accessors[0] |= {"min": arrays["POSITION"].min(0).tolist(), "max": arrays["POSITION"].max(0).tolist()}
    attributes = {key: number for number, key in enumerate(arrays)}
    indices = attributes.pop("indices")
    basecolor, normal, orm = ({"index": number} for number in range(len(TEXTURES)))
    material = {
        "name": name,
        "pbrMetallicRoughness": {
            "baseColorTexture": basecolor,
            "metallicRoughnessTexture": orm,
            "metallicFactor": 0,
        },
        "normalTexture": normal,
        "occlusionTexture": orm,
        "alphaMode": "MASK" if masked else "OPAQUE",
    }
    wrap_s, wrap_t = (
        _REPEAT if wraps else _CLAMP for wraps in (wall.settings.seamless_x, wall.settings.seamless_y)
    )
    return {
        "asset": {"version": "2.0", "generator": "Brickwall"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name, "mesh": 0}],
        "meshes": [
            {"name": name, "primitives": [{"attributes": attributes, "indices": indices, "material": 0}]}
        ],
        "accessors": accessors,
        "materials": [material],
        "samplers": [{"magFilter": _LINEAR, "minFilter": _TRILINEAR, "wrapS": wrap_s, "wrapT": wrap_t}],
        "textures": [{"sampler": 0, "source": number} for number in range(len(TEXTURES))],
        "images": [
            {"name": f"{name}_{texture}", "mimeType": "image/png", "bufferView": len(arrays) + number}
            for number, texture in enumerate(TEXTURES)
        ],
    }
