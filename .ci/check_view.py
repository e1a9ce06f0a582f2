"""The 3D view against Blender's path tracer, on the exported model, with the same camera and daylight.

python .ci/check_view.py [FOLDER]    # needs a display; the folder keeps the pairs of pictures
"""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtWidgets import QApplication
from scipy import ndimage

from brickwall_gui.editor.features.solid.view import SolidView
from brickwall_gui.editor.window import Window
from brickwall_gui.wall.starters import example_wall

SIZE = 480, 340
LEAST_CORRELATION = 0.9
BRIGHTNESS_RANGE = 0.88, 1.12

# An example, then for each picture a yaw, a pitch, and from close a point to look at and its distance.
VIEWS = {
    "cottage": {"whole": (30, 10), "corner": (-40, 8, (0, 1.5, 0), 2.5)},
    "house": {"arch": (35, -5, (3.75, 2.3, 0), 3.0)},
}

_IN_BLENDER = """
import bpy, json, sys
from mathutils import Matrix, Vector
model, jobs = sys.argv[-2], json.loads(sys.argv[-1])
bpy.ops.wm.read_factory_settings(use_empty=True)
import numpy
numpy.bool = bool  # the importer of Blender 3.4 is older than Debian's numpy
bpy.ops.import_scene.gltf(filepath=model)
scene = bpy.context.scene
z_up = lambda v: Vector((v[0], -v[2], v[1]))
bpy.ops.mesh.primitive_plane_add(size=400)
ground = bpy.data.materials.new("ground")
ground.diffuse_color, ground.roughness, ground.specular_intensity = (0.34, 0.315, 0.27, 1), 1, 0
bpy.context.object.data.materials.append(ground)
scene.world = bpy.data.worlds.new("sky")
scene.world.color = 0.40, 0.46, 0.56
bpy.ops.object.light_add(type="SUN")
sun = bpy.context.object
sun.data.color, sun.data.energy, sun.data.angle = (1, 1.20 / 1.30, 1.04 / 1.30), 1.30 * 3.14159, 0.045
bpy.ops.object.camera_add()
camera = scene.camera = bpy.context.object
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 24, False
scene.view_settings.view_transform = "Standard"
for job in jobs:
    scene.render.resolution_x, scene.render.resolution_y = job["size"]
    sun.rotation_euler = z_up(job["sun"]).to_track_quat("Z", "Y").to_euler()
    turn = Matrix(list(map(z_up, job["axes"]))).transposed().to_4x4()
    camera.matrix_world = Matrix.Translation(z_up(job["eye"])) @ turn
    camera.data.lens = camera.data.sensor_width / 2 / job["spread"]
    scene.render.filepath = job["file"]
    bpy.ops.render.render(write_still=True)
"""


def drawn(view: SolidView, yaw: float, pitch: float, *close: object) -> tuple[Image.Image, np.ndarray, dict]:
    """The view's picture, where in it the model is, and what Blender needs in order to take the same."""
    while not view.shot():
        QApplication.processEvents()
    view.camera = replace(view.camera, yaw=yaw, pitch=pitch)
    view.fit()
    if close:
        view.look_from(replace(view.camera, target=close[0], distance=close[1]))
    while not view.finished:
        QApplication.processEvents()
        time.sleep(0.005)
    shot, camera = view.shot(), view.camera
    [model], (width, height) = shot.scene.models, (side // 10 for side in SIZE)
    places = (np.indices((height, width))[::-1].reshape(2, -1).T + 0.5) / (width, height) * (2, -2) + (-1, 1)
    met = np.reshape(
        [model.mesh.hit(camera.eye, camera.ray(place)) is not None for place in places], (height, width)
    )
    job = {"size": SIZE, "sun": list(shot.sun), "eye": list(camera.eye), "axes": camera.axes.tolist()}
    picture = Image.fromqpixmap(view.grab()).convert("RGB")
    return (
        picture,
        ndimage.binary_erosion(met).repeat(10, 0).repeat(10, 1),
        job | {"spread": camera.spread[0]},
    )


def check(example: str, folder: Path) -> bool:
    project = folder / f"{example}.brickwall"
    for words in (
        ["new", project, "--example", example],
        ["export", project, "--model", "--size", "4096", "--out", folder],
    ):
        subprocess.run([sys.executable, "-m", "brickwall_gui", *words], check=True, capture_output=True)
    window = Window(example_wall(example))
    window.canvas.picture.hidden = True
    view = SolidView(window.session, window.toolbox)
    view.resize(*SIZE)
    view.show()
    ours = {folder / f"{example}-{name}.png": drawn(view, *place) for name, place in VIEWS[example].items()}
    view.close()
    view.close_down()
    window.close()
    jobs = json.dumps([job | {"file": str(file)} for file, (_, _, job) in ours.items()])
    blender = ["blender", "--background", "--python-exit-code", "1", "--python-expr", _IN_BLENDER, "--"]
    subprocess.run([*blender, folder / f"{example}_model.glb", jobs], check=True, stdout=subprocess.DEVNULL)
    passed = True
    for file, (picture, on_model, _) in ours.items():
        pair = picture, Image.open(file).convert("RGB")
        # A pixel's blur takes out the path tracer's noise.
        view_greys, greys = (
            ndimage.gaussian_filter(np.asarray(each.convert("L"), float), 1)[on_model] for each in pair
        )
        correlation, brightness = np.corrcoef(view_greys, greys)[0, 1], view_greys.mean() / greys.mean()
        print(f"{file.stem}: correlation with Blender {correlation:.3f}, brightness {brightness:.2f} of its")
        Image.fromarray(np.hstack(pair)).save(file)
        passed &= (
            correlation >= LEAST_CORRELATION and BRIGHTNESS_RANGE[0] <= brightness <= BRIGHTNESS_RANGE[1]
        )
    return passed


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as scratch:
        results = [check(example, Path(sys.argv[1] if sys.argv[1:] else scratch)) for example in VIEWS]
    sys.exit(not all(results))
