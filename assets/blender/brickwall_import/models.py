"""The mesh in a model as Brickwall writes it. Needs no Blender.

Blender's own importer changes the mode and the selection, so it cannot run while the artist works. It would
also pack a second copy of each map.
"""

import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .exports import Unreadable

_CODES = {5126: "f", 5125: "I", 5123: "H"}  # glTF's types of number, as `struct` spells them
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3}


class Model(NamedTuple):
    """In metres, with Z up. Each vertex has a point, a normal and a UV."""

    points: list[tuple[float, float, float]]
    normals: list[tuple[float, float, float]]
    uvs: list[tuple[float, float]]
    triangles: list[tuple[int, int, int]]


def read_model(path: Path) -> Model:
    try:
        with path.open("rb") as file:
            (length,) = struct.unpack("<12xI4x", file.read(20))
            document = json.loads(file.read(length))
            binary = file.tell() + 8  # after that chunk's length and type

            def rows(number: int, width: int) -> Iterator[tuple]:
                accessor = document["accessors"][number]
                code, count = _CODES[accessor["componentType"]], accessor["count"] * _WIDTHS[accessor["type"]]
                file.seek(binary + document["bufferViews"][accessor["bufferView"]]["byteOffset"])
                return struct.iter_unpack(f"<{width}{code}", file.read(count * struct.calcsize(code)))

            if document["asset"].get("generator") != "Brickwall":
                raise Unreadable(f"{path.name} was not written by Brickwall: import it as glTF")
            ((primitive,),) = (mesh["primitives"] for mesh in document["meshes"])
            attributes = primitive["attributes"]
            # glTF's Y is up, and its V runs downward.
            return Model(
                [(x, -z, y) for x, y, z in rows(attributes["POSITION"], 3)],
                [(x, -z, y) for x, y, z in rows(attributes["NORMAL"], 3)],
                [(u, 1 - v) for u, v in rows(attributes["TEXCOORD_0"], 2)],
                list(rows(primitive["indices"], 3)),
            )
    except (struct.error, ValueError, KeyError) as error:
        raise Unreadable(f"{path.name} is damaged") from error
