"""Solid models open, closed and facing outward, in trimesh or, if this runs inside it, in Blender.

python check_models.py FOLDER
blender --background --python-exit-code 1 --python check_models.py -- FOLDER
"""

import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np


def volume_in_trimesh(path):
    import trimesh

    [mesh] = trimesh.load(path).geometry.values()
    assert mesh.visual.material.normalTexture is not None, "it has no normal map"
    mesh.merge_vertices(merge_tex=True, merge_norm=True)
    assert mesh.is_watertight and mesh.is_winding_consistent, "it is not closed"
    return mesh.volume


def volume_in_blender(path):
    import bmesh
    import bpy

    np.bool = bool  # the importer of Debian 12's Blender is older than its numpy
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.images])
    assert bpy.ops.import_scene.gltf(filepath=str(path)) == {"FINISHED"}
    assert sum(image.size[0] > 0 for image in bpy.data.images) == 3, "it lacks a texture"
    [thing] = bpy.data.objects
    mesh = bmesh.new()
    mesh.from_mesh(thing.data)
    bmesh.ops.remove_doubles(mesh, verts=mesh.verts, dist=1e-6)
    assert all(edge.is_contiguous for edge in mesh.edges), "it is not closed"
    return mesh.calc_volume(signed=True)


volume_of = volume_in_blender if find_spec("bpy") else volume_in_trimesh
models = sorted(Path(sys.argv[-1]).rglob("*_model.glb"))
assert models, "there are no models"
for model in models:
    print(f"{model}: ", end="", flush=True)
    volume = volume_of(model)
    assert volume > 0, "it faces inward"
    print(f"closed round {volume:.2f} cubic metres")
