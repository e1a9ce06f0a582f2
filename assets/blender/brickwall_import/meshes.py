"""The meshes that carry a wall's material: a flat wall, the solid model, or the artist's own."""

import math
import zlib
from array import array
from collections import deque
from collections.abc import Sequence

import bpy
from bpy.types import Mesh, Object
from mathutils import Matrix, Vector

from .exports import Export, Unreadable
from .materials import METRE_UVS
from .models import read_model

_GRID_FACES = 2000  # in a flat wall that is to be displaced, before its modifier divides them
_MOST_RENDERED_FACES, _MOST_VIEWED_FACES = 2_200_000, 150_000
_MODIFIER = "Brickwall relief"
_UPRIGHT = 0.95  # a face whose normal has less Z than this is a wall, and any other a floor


def make_flat(mesh: Mesh, export: Export, metre: float, *, gridded: bool) -> None:
    """An upright rectangle of the wall's size. Like a solid, it faces the front and starts at its origin."""
    width, height = export.note.size
    side = math.sqrt(width * height / _GRID_FACES)
    across, up = (max(1, round(length / side)) if gridded else 1 for length in (width, height))
    uvs = [(x / across, y / up) for y in range(up + 1) for x in range(across + 1)]
    corners = (y * (across + 1) + x for y in range(up) for x in range(across))
    faces = [(first, first + 1, first + across + 2, first + across + 1) for first in corners]
    points = [(u * width, 0, v * height) for u, v in uvs]
    _fill(mesh, points, faces, [uvs[vertex] for face in faces for vertex in face], metre)
    mesh["brickwall"] = {"size": export.note.size}


def make_solid(mesh: Mesh, export: Export, metre: float) -> None:
    """The export's model, with the vertices that glTF splits at edges joined again."""
    model, points = read_model(export.model), {}
    joined = [points.setdefault(point, len(points)) for point in model.points]
    triangles = [(a, b, c) for a, b, c in model.triangles if len({joined[a], joined[b], joined[c]}) == 3]
    corners = [vertex for triangle in triangles for vertex in triangle]
    faces = [(joined[a], joined[b], joined[c]) for a, b, c in triangles]
    _fill(mesh, list(points), faces, [model.uvs[vertex] for vertex in corners], metre)
    if bpy.app.version < (4, 1):
        mesh.use_auto_smooth = True  # or it ignores these normals
    mesh.normals_split_custom_set([model.normals[vertex] for vertex in corners])
    mesh["brickwall"] = {"shape": _fingerprint(mesh)}


def follow(mesh: Mesh, export: Export, metre: float) -> None:
    """Stretch a flat wall to its new size. Read a solid again, unless the artist has reshaped it."""
    made = mesh["brickwall"]
    if "size" in made:
        across, up = (new / old for new, old in zip(export.note.size, made["size"], strict=True))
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
    wall["brickwall_pixels"] = note.pixels
    area = sum(face.area for face in faces) * abs(wall.matrix_world.determinant()) ** (2 / 3) / metre**2
    pixels = note.pixels * area / math.prod(note.size)
    quads = max(1, len(wall.data.loops) / 4)

    def levels(most: float) -> int:
        """Each makes four faces of a quad."""
        return int(math.log(max(1, min(4 * pixels, most) / quads), 4))

    modifier.render_levels, modifier.levels = levels(_MOST_RENDERED_FACES), levels(_MOST_VIEWED_FACES)


def follow_resolution(wall: Object, export: Export, metre: float) -> None:
    """Divide again for a height map of another size. Until then, the artist's own levels stay."""
    heights = export.maps.get("height")
    if heights and _MODIFIER in wall.modifiers and wall.get("brickwall_pixels") != heights.note.pixels:
        subdivide(wall, export, metre)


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

    # Spread from the front, so that a ring's ends meet behind. Neighbours agree on U where they touch.
    done: set[int] = set()
    for first in sorted(range(len(normals)), key=lambda index: normals[index].y):
        waiting: deque[tuple[int, int | None, float]] = deque([(first, None, 0)])
        while waiting:
            index, shared, shared_u = waiting.popleft()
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


def _fill(
    mesh: Mesh, points: Sequence[tuple], faces: Sequence[tuple], corner_uvs: Sequence[tuple], metre: float
) -> None:
    mesh.clear_geometry()
    mesh.from_pydata(points, [], faces)
    mesh.transform(Matrix.Scale(metre, 4))
    mesh.uv_layers.new().data.foreach_set("uv", [number for uv in corner_uvs for number in uv])
    mesh.polygons.foreach_set("use_smooth", [True] * len(faces))
    mesh.update()


def _fingerprint(mesh: Mesh) -> str:
    points = array("f", [0]) * (3 * len(mesh.vertices))
    mesh.vertices.foreach_get("co", points)
    return f"{len(mesh.polygons)} {zlib.crc32(points)}"
