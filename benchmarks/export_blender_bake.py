"""The yardstick for exports: Blender bakes its Brick Texture, with noise and bump, to three PNGs.

Runs inside Blender: blender --background --python export_blender_bake.py -- FOLDER SIZE
"""

import sys
from pathlib import Path
from typing import Any


def _brick_material(bpy: Any) -> Any:
    material = bpy.data.materials.new("bricks")
    material.use_nodes = True
    nodes, link = material.node_tree.nodes, material.node_tree.links.new
    shader = nodes["Principled BSDF"]
    bricks, noise, colour, height, bump = (
        nodes.new(f"ShaderNode{kind}") for kind in ("TexBrick", "TexNoise", "MixRGB", "Math", "Bump")
    )
    noise.inputs["Scale"].default_value = 60
    colour.blend_type, height.operation = "MULTIPLY", "SUBTRACT"
    link(bricks.outputs["Color"], colour.inputs[1])
    link(noise.outputs["Fac"], colour.inputs[2])
    link(noise.outputs["Fac"], height.inputs[0])
    link(bricks.outputs["Fac"], height.inputs[1])
    link(height.outputs[0], bump.inputs["Height"])
    link(colour.outputs[0], shader.inputs["Base Color"])
    link(noise.outputs["Fac"], shader.inputs["Roughness"])
    link(bump.outputs[0], shader.inputs["Normal"])
    return material


def _bake(folder: Path, size: int) -> None:
    import bpy  # type: ignore[import-not-found]

    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    scene.render.engine, scene.cycles.device, scene.cycles.samples = "CYCLES", "CPU", 1
    scene.cycles.use_denoising = False
    bpy.ops.mesh.primitive_plane_add()
    material = _brick_material(bpy)
    bpy.context.object.data.materials.append(material)
    target = material.node_tree.nodes.active = material.node_tree.nodes.new("ShaderNodeTexImage")
    for kind in ("DIFFUSE", "NORMAL", "ROUGHNESS"):
        image = target.image = bpy.data.images.new(kind, size, size, is_data=kind != "DIFFUSE")
        bpy.ops.object.bake(type=kind, pass_filter={"COLOR"})
        image.filepath_raw, image.file_format = str(folder / f"blender_{kind.lower()}.png"), "PNG"
        image.save()


if __name__ == "__main__":
    _bake(Path(sys.argv[-2]), int(sys.argv[-1]))
