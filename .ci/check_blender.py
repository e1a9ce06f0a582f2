"""Run inside Blender, in a scratch folder: the add-on's walls render as the exported maps say they should.

blender --background --python-exit-code 1 --python check_blender.py
"""

import json
import math
import subprocess
from pathlib import Path

import bpy
import numpy as np

ADDON = "brickwall_import"
NAME = "mür 壁_a"
WIDTH, HEIGHT = 256, 128  # of the maps and the renders
WALL = {"wall": [2000, 1000], "material": "old-brick", "pieces": [{"box": [300, 200, 400, 300]}]}
scene = bpy.context.scene


def export(folder, *options, recipe=WALL):
    """The start of the files' paths."""
    Path("recipe.json").write_text(json.dumps(recipe))
    project = f"{NAME}.brickwall"
    subprocess.run(["brickwall", "new", project, "--recipe", "recipe.json"], check=True)
    size = f"{WIDTH}x{HEIGHT}"
    subprocess.run(["brickwall", "export", project, "--out", folder, "--size", size, *options], check=True)
    return Path(folder, NAME).resolve()


def clear():
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.materials, *bpy.data.meshes])


def imported(file, **options):
    clear()
    assert bpy.ops.import_scene.brickwall(filepath=str(file), **options) == {"FINISHED"}
    return bpy.context.active_object


def refresh():
    """What the add-on's timer does, when Blender has a window."""
    __import__(ADDON).following.refresh()


def pixels(path):
    """The stored values, as floats from the bottom row up."""
    image = bpy.data.images.load(str(path))
    image.colorspace_settings.is_data, image.alpha_mode = True, "CHANNEL_PACKED"
    values = np.array(image.pixels).reshape(HEIGHT, WIDTH, 4)
    bpy.data.images.remove(image)
    return values


def added(name, data, **placing):
    thing = bpy.data.objects.new(name, data)
    scene.collection.objects.link(thing)
    for key, value in placing.items():
        setattr(thing, key, value)
    return thing


def render(width=2.0, sun=0.0):
    """From the front, `width` metres across. Under a white sky, or else a `sun` that grazes from above."""
    lens, lamp = bpy.data.cameras.new("lens"), bpy.data.lights.new("sun", "SUN")
    lens.type, lens.ortho_scale, lamp.energy = "ORTHO", width, sun
    middle = width / 2, -5, width / 4
    scene.camera = added("camera", lens, location=middle, rotation_euler=(math.pi / 2, 0, 0))
    light = added("sun", lamp, rotation_euler=(0.4, 0.3, 0))
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (*[float(not sun)] * 3, 1)
    bpy.ops.render.render(write_still=True)
    bpy.data.batch_remove([scene.camera, light])
    return pixels(scene.render.filepath)


def show_depth(wall):
    """Put nodes of the artist's own into the material: it glows with how far each point stands out."""
    tree = wall.active_material.node_tree
    place, sums, glow = (
        tree.nodes.new(f"ShaderNode{kind}") for kind in ("NewGeometry", "VectorMath", "Emission")
    )
    sums.operation = "MULTIPLY_ADD"
    sums.inputs[1].default_value, sums.inputs[2].default_value = (0, -1, 0), (1, 1, 1)
    tree.links.new(place.outputs["Position"], sums.inputs[0])
    tree.links.new(sums.outputs[0], glow.inputs["Color"])
    tree.links.new(glow.outputs[0], tree.get_output_node("CYCLES").inputs["Surface"])


def depth_error_mm(start, width):
    """How far the displaced wall lies from the heights in its map, by the median."""
    text = Path(f"{start}_height.png").read_bytes().partition(b"Brickwall\0")[2].decode("latin-1")
    black, white = json.JSONDecoder().raw_decode(text)[0]["height_mm"]
    expected = black + (white - black) * pixels(f"{start}_height.png")[..., 0]
    return np.median(abs((render(width)[..., 1] - 1) * 1000 - expected))


def check(what, figure, most):
    print(f"Blender {bpy.app.version_string}: {what}: {figure:.4f}, at most {most}")
    assert figure <= most, what


def check_colour_scale_and_holes():
    start = export("plain", "--maps", "basecolor,id")
    wall = imported(f"{start}_id.png")
    assert np.allclose(wall.dimensions, (2, 0, 1), atol=1e-4), wall.dimensions
    shader = wall.active_material.node_tree.nodes["Brickwall Surface"].inputs
    (shader.get("Specular") or shader["Specular IOR Level"]).default_value = 0  # leaves the colour alone
    picture, colour = render(), pixels(f"{start}_basecolor.png")
    assert colour[..., 3].min() == 0
    check("alpha's error", abs(picture[..., 3] - colour[..., 3]).mean(), 0.01)
    solid = colour[..., 3] == 1
    linear = ((colour[solid, :3] + 0.055) / 1.055) ** 2.4
    check("colour's error", abs(picture[solid, :3].mean(0) - linear.mean(0)).max(), 0.01)


def check_presets_look_alike():
    usual = export("blender")
    imported(f"{usual}_normal.png")
    expected = render(sun=6)
    for preset, packed in ("godot", "orm"), ("unity", "maskmap"), ("unreal", "orm"):
        start = export(preset, "--preset", preset)
        for name in "roughness", "ao":
            Path(f"{start}_{name}.png").unlink()
        imported(f"{start}_{packed}.png")
        check(f"{preset} against blender", abs(render(sun=6) - expected).mean(), 0.001)
    Path(f"{usual}_height.png").unlink()
    imported(f"{usual}_normal.png")
    check("what the heights add to the normal map", abs(render(sun=6) - expected).mean(), 0)


def check_displacement_follows_exports():
    start = export("deep", "--size", "16")
    wall = imported(f"{start}_ao.png", relief="DISPLACEMENT")
    export("deep")
    refresh()
    assert "NORMAL_MAP" not in {node.type for node in wall.active_material.node_tree.nodes}
    show_depth(wall)
    check("displacement's error in mm", depth_error_mm(start, 2), 0.3)
    export("deep", "--preset", "unreal", recipe={"wall": [3000, 1500], "material": "rubble"})
    nodes = wall.active_material.node_tree.nodes
    nodes.new("ShaderNodeTexImage").name = "Brickwall height"  # named as a copy would be
    refresh()
    assert "Brickwall height.001" in nodes
    check("the same after a larger, deeper export", depth_error_mm(start, 3), 0.6)


def check_the_solid_is_taken_and_followed():
    start = export("solid", "--model", "--preset", "unreal", recipe=WALL | {"thickness": 300})
    imported(f"{start}_ao.png", target="FLAT")
    expected = render(sun=6)
    wall = imported(f"{start}_ao.png", relief="DISPLACEMENT")
    assert "DISPLACEMENT" not in {node.type for node in wall.active_material.node_tree.nodes}
    assert np.allclose(wall.dimensions, (2, 0.3, 1), atol=1e-3), wall.dimensions
    assert len(wall.data.loops) == 2 * len(wall.data.edges), "the mesh is not closed"
    check("the solid's face against the flat wall", abs(render(sun=6) - expected).mean(), 0.005)
    export("solid", "--model", recipe=WALL | {"thickness": 500})
    refresh()
    bpy.context.view_layer.update()
    check("its thickness's error after an export", abs(wall.dimensions.y - 0.5), 0.001)


def check_own_objects_get_the_real_size():
    start = export("own", "--maps", "basecolor")
    imported(f"{start}_basecolor.png")
    expected = render()
    clear()
    bpy.ops.mesh.primitive_plane_add(location=(1, 0, 0), rotation=(math.pi / 2, 0, 0))
    bpy.context.active_object.scale = 7, 3, 1
    bpy.ops.import_scene.brickwall(filepath=f"{start}_basecolor.png", target="SELECTED")
    check("a stretched plane against the flat wall", abs(render() - expected).mean(), 0.005)


assert ADDON in bpy.context.preferences.addons, "installing did not enable the add-on"
scene.render.engine, scene.render.film_transparent = "CYCLES", True
scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
scene.render.image_settings.file_format, scene.render.filepath = "OPEN_EXR", str(Path("render.exr").resolve())
scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.filter_width = 8, False, 0.01
check_colour_scale_and_holes()
check_presets_look_alike()
check_displacement_follows_exports()
check_the_solid_is_taken_and_followed()
check_own_objects_get_the_real_size()
