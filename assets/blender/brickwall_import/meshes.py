"""The meshes that carry a wall's material: a flat wall, the solid model, or the artist's own."""

import json
import math
import struct
import zlib
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Mesh, Object
from mathutils import Matrix, Vector

from .exports import Export, Unreadable
from .materials import METRE_UVS

_GRID_FACES = 2000  # in a flat wall that is to be displaced, before its modifier divides them
_MOST_RENDERED_FACES, _MOST_VIEWED_FACES = 2_200_000, 150_000
_MODIFIER = "Brickwall relief"
_UPRIGHT = 0.95  # a face whose normal has less Z than this is a wall, and any other a floor
_GLB_TYPES = {5126: "<f4", 5125: "<u4", 5123: "<u2"}
_GLB_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3}


def make_flat(mesh: Mesh, export: Export, metre: float, *, gridded: bool) -> None:
    """An upright rectangle of the wall's size that stands on the origin and faces the front view."""
    width, height = export.note.size
    side = math.sqrt(width * height / _GRID_FACES)
    across, up = (max(1, round(length / side)) if gridded else 1 for length in (width, height))
    uvs = np.dstack(np.meshgrid(np.linspace(0, 1, across + 1), np.linspace(0, 1, up + 1))).reshape(-1, 2)
    corners = np.arange(len(uvs)).reshape(up + 1, across + 1)[:-1, :-1].reshape(-1, 1)
    faces = corners + np.array([0, 1, across + 2, across + 1])
    points = np.column_stack([(uvs[:, 0] - 0.5) * width, np.zeros(len(uvs)), uvs[:, 1] * height])
    _fill(mesh, points * metre, faces, uvs[faces])
    mesh["brickwall"] = {"size": export.note.size}


def make_solid(mesh: Mesh, export: Export, metre: float) -> None:
    """The export's model, with the vertices that glTF splits at edges joined again."""
    points, normals, uvs, triangles = _read_glb(export.model)
    points, joined = np.unique(points, axis=0, return_inverse=True)
    faces = joined.ravel()[triangles]
    whole = (faces != np.roll(faces, 1, axis=1)).all(1)
    _fill(mesh, points * metre, faces[whole], uvs[triangles[whole]])
    if bpy.app.version < (4, 1):
        mesh.use_auto_smooth = True  # or it ignores these normals
    mesh.normals_split_custom_set(normals[triangles[whole]].reshape(-1, 3).tolist())
    mesh["brickwall"] = {"shape": _fingerprint(mesh)}


def follow(mesh: Mesh, export: Export, metre: float) -> None:
    """Stretch a flat wall to its new size. Read a solid again, unless the artist has reshaped it."""
    made = mesh["brickwall"]
    if "size" in made:
        across, up = np.divide(export.note.size, made["size"])
        mesh.transform(Matrix.Diagonal((across, 1, up, 1)), shape_keys=True)
        mesh.update()
        made["size"] = export.note.size
    elif export.model and made["shape"] == _fingerprint(mesh):
        make_solid(mesh, export, metre)


def subdivide(wall: Object, export: Export, metre: float) -> None:
    """Divide the faces down to the pixels of the height map, as displacement moves only vertices."""
    modifier = wall.modifiers.get(_MODIFIER) or wall.modifiers.new(_MODIFIER, "SUBSURF")
    modifier.subdivision_type, modifier.use_limit_surface = "SIMPLE", False
    note, faces = export.maps["height"].note, wall.data.polygons
    area = sum(face.area for face in faces) * abs(wall.matrix_world.determinant()) ** (2 / 3) / metre**2
    pixels = note.pixels * area / math.prod(note.size)

    def levels(most: float) -> int:
        """Each makes four faces of one."""
        return int(math.log(max(1, min(4 * pixels, most) / max(1, len(faces))), 4))

    modifier.render_levels, modifier.levels = levels(_MOST_RENDERED_FACES), levels(_MOST_VIEWED_FACES)


def unwrap_in_metres(wall: Object, metre: float) -> None:
    """Add a UV map in which courses lie level at their real size, and run on round corners and curves."""
    mesh = wall.data
    layer = mesh.uv_layers.get(METRE_UVS) or mesh.uv_layers.new(name=METRE_UVS)
    if layer is None:
        raise Unreadable(f"{wall.name} has no room for another UV map")
    points = [wall.matrix_world @ vertex.co / metre for vertex in mesh.vertices]
    to_world = wall.matrix_world.to_3x3().inverted_safe().transposed()
    normals = [(to_world @ face.normal).normalized() for face in mesh.polygons]
    walls_at: dict[tuple[int, int], list[int]] = {}  # the upright faces at each edge
    for face in mesh.polygons:
        for edge in face.edge_keys if abs(normals[face.index].z) < _UPRIGHT else ():
            walls_at.setdefault(edge, []).append(face.index)

    # Spread from face to face. Each takes over its neighbour's U at a vertex that they share.
    done: set[int] = set()
    for first in mesh.polygons:
        waiting: list[tuple[int, int | None, float]] = [(first.index, None, 0)]
        while waiting:
            index, shared, shared_u = waiting.pop()
            if index in done:
                continue
            done.add(index)
            face, normal = mesh.polygons[index], normals[index]
            upright = abs(normal.z) < _UPRIGHT
            along = Vector((-normal.y, normal.x, 0)).normalized() if upright else Vector((1, 0, 0))
            up = normal.cross(along)
            shift = 0 if shared is None else shared_u - points[shared].dot(along)
            for corner, vertex in zip(face.loop_indices, face.vertices, strict=True):
                layer.data[corner].uv = points[vertex].dot(along) + shift, points[vertex].dot(up)
            for edge in face.edge_keys if upright else ():
                waiting += [(other, edge[0], points[edge[0]].dot(along) + shift) for other in walls_at[edge]]


def _fill(mesh: Mesh, points: np.ndarray, faces: np.ndarray, corner_uvs: np.ndarray) -> None:
    mesh.clear_geometry()
    mesh.from_pydata(points.tolist(), [], faces.tolist())
    mesh.uv_layers.new().data.foreach_set("uv", corner_uvs.astype(np.float32).ravel())
    mesh.polygons.foreach_set("use_smooth", [True] * len(faces))
    mesh.update()


def _fingerprint(mesh: Mesh) -> str:
    points = np.empty(3 * len(mesh.vertices), np.float32)
    mesh.vertices.foreach_get("co", points)
    return f"{len(mesh.polygons)} {zlib.crc32(points.tobytes())}"


def _read_glb(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The points, normals, UVs and triangles of a model as Brickwall writes it, in Blender's axes.

    Blender's own importer changes the mode and the selection, so it cannot run while the artist works. It
    would also pack a second copy of each map.
    """
    try:
        with path.open("rb") as file:
            (length,) = struct.unpack("<12xI4x", file.read(20))
            document = json.loads(file.read(length))
            binary = file.tell() + 8

            def read(number: int) -> np.ndarray:
                accessor = document["accessors"][number]
                kind, width = np.dtype(_GLB_TYPES[accessor["componentType"]]), _GLB_WIDTHS[accessor["type"]]
                file.seek(binary + document["bufferViews"][accessor["bufferView"]]["byteOffset"])
                data = file.read(accessor["count"] * width * kind.itemsize)
                return np.frombuffer(data, kind).reshape(accessor["count"], width)

            if document["asset"].get("generator") != "Brickwall":
                raise Unreadable(f"{path.name} was not written by Brickwall: import it as glTF")
            ((primitive,),) = (each["primitives"] for each in document["meshes"])
            points, normals, uvs = (
                read(primitive["attributes"][key]) for key in ("POSITION", "NORMAL", "TEXCOORD_0")
            )
            triangles = read(primitive["indices"]).reshape(-1, 3)
    except (struct.error, ValueError, KeyError) as error:
        raise Unreadable(f"{path.name} is damaged") from error
    z_up = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])  # glTF's Y is up, and its V runs downward
    return points @ z_up, normals @ z_up, uvs * (1, -1) + (0, 1), triangles
